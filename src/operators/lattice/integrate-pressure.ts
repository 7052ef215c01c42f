import { map, type OperatorFunction, toArray } from 'rxjs';
import * as z from 'zod';
import { InputError } from '../../errors.js';
import { type Ssep2dParams, signedColumn, ssep2dModel } from '../../models/lattice.js';
import { oneOf, parseFields, wholeNumber } from '../../models/parameters.js';
import type { Result } from '../../models/result.js';
import { type Estimate, exactly, isEstimate, type Profile, withDoubt } from '../../statistics/estimate.js';
import { poolEstimates, sharedDoubt } from '../../statistics/pooling.js';
import {
  gaussRule,
  nodesNeeded,
  PAPER,
  paperLambdas,
  paperRule,
  ruleAt,
  ruleError,
} from '../../statistics/pressure-rules.js';
import { quickPrediction } from '../../theory/predict.js';

/** How ρ_W(λ)/λ is integrated. */
export interface PressureOptions {
  /** `gauss` (the default), or `paper` for λ = 0, 0.05, …, 1 and a fit of seventh order. */
  method?: 'gauss' | 'paper';
  /** How many values of λ `gauss` takes. By default, as many as the density needs. */
  nodes?: number;
}

/** The pressure on the wall, and what it was integrated from. */
export type WallPressure = {
  /** In k_BT per site. `error` includes `quadratureError`, the rule's own share. */
  pressure: (Profile[number] & { quadratureError: number })[];
  /** ρ_W, ordered by x and then by λ. */
  wallDensity: (Estimate & { x: number; lambda: number })[];
};

export const pressureSchema = z.object({
  method: oneOf(['gauss', 'paper'], "Gauss–Legendre, or the paper's 21 points and seventh-order fit").default('gauss'),
  nodes: wholeNumber(2, 100, 'values of lambda for gauss (default: 4, and more where the wall is crowded)').optional(),
});

function parseOptions(options: PressureOptions): PressureOptions {
  const parsed = parseFields('the pressure', pressureSchema, options);
  if (parsed.method === 'paper' && parsed.nodes) throw new InputError('nodes is for method gauss: paper always has 21');
  return parsed;
}

/** Particles over holes, the pressure site included. An empty channel is given a nominal one. */
function fugacityOf({ length, width, particles }: Ssep2dParams): number {
  return Math.max(particles, 1) / (length * width - particles);
}

/** A tracer piles particles up. The maximum is over the whole wall, so that the λ do not depend on the columns chosen. */
function densestFugacity(channel: Ssep2dParams): number {
  const pressure = quickPrediction('ssep2d', channel)?.measurements.pressure ?? [];
  return Math.expm1(pressure.reduce((highest, { value }) => Math.max(highest, value), 0));
}

/**
 * The values of λ at which to run a channel for `integratePressure`.
 *
 * @example sweep('ssep2d', { params, vary: { probeColumn: [-1, 1], lambda: pressureLambdas(params) } })
 */
export function pressureLambdas(params: Partial<Ssep2dParams> = {}, options: PressureOptions = {}): number[] {
  const { method, nodes } = parseOptions(options);
  const channel = channelOf({ params });
  if (method === 'paper') return paperLambdas();
  const fugacity = fugacityOf(channel);
  return gaussRule(fugacity, nodes ?? nodesNeeded(fugacity, densestFugacity(channel))).lambdas;
}

interface Sample {
  column: number;
  lambda: number;
  result: Result;
}

function channelOf({ params }: { params: object }): Ssep2dParams {
  const { probeColumn: _column, lambda: _lambda, ...channel } = ssep2dModel.parse(params);
  return channel;
}

function samplesOf(results: Result[]): Sample[] {
  const latest = new Map<string, Sample>();
  for (const result of results) {
    if (result?.params?.probeColumn === undefined || !isEstimate(result.measurements?.wallDensity))
      throw new InputError('integratePressure needs results of ssep2d with a probeColumn, which measure wallDensity');
    const { probeColumn, lambda, length } = ssep2dModel.parse(result.params) as Required<Ssep2dParams>;
    if (lambda > 1) throw new InputError(`the pressure is an integral over lambda from 0 to 1; got ${lambda}`);
    const column = signedColumn(probeColumn, length);
    // A run's later result replaces its running ones.
    latest.set(`${column} ${lambda} ${result.seed}`, { column, lambda, result });
  }
  const samples = [...latest.values()];
  if (new Set(samples.map(({ result }) => JSON.stringify(channelOf(result)))).size > 1)
    throw new InputError('integratePressure needs results that differ in probeColumn and lambda alone');
  const seedOf = ({ result }: Sample): number => result.seed ?? 0;
  return samples.sort((a, b) => a.column - b.column || a.lambda - b.lambda || seedOf(a) - seedOf(b));
}

function groups(samples: Sample[], key: 'column' | 'lambda'): Sample[][] {
  const values = [...new Set(samples.map((sample) => sample[key]))];
  return values.map((value) => samples.filter((sample) => sample[key] === value));
}

function wallDensityOf(runs: Sample[]): WallPressure['wallDensity'][number] {
  const estimates = runs.map(({ result }) => result.measurements.wallDensity as Estimate);
  const durations = runs.map(
    ({ result }) => (result.time - result.warmUp) * ((result as { replicas?: number }).replicas ?? 1),
  );
  const estimate = runs.length === 1 ? estimates[0] : poolEstimates(estimates, durations);
  return { x: runs[0].column, lambda: runs[0].lambda, ...estimate };
}

function integrateColumn(samples: Sample[], method: PressureOptions['method']): WallPressure {
  const [{ column, result }] = samples;
  const measured = samples.filter(({ lambda }) => lambda > 0);
  const nodes = groups(measured, 'lambda').map(wallDensityOf);
  const fewest = method === 'paper' ? PAPER.degree : 2;
  if (nodes.length < fewest)
    throw new InputError(
      `the pressure needs ${fewest} or more values of lambda above 0; column ${column} has ${nodes.length}`,
    );
  const lambdas = nodes.map(({ lambda }) => lambda);
  const rule = method === 'paper' ? paperRule(lambdas) : ruleAt(lambdas, fugacityOf(channelOf(result)));
  const value = nodes.reduce((sum, node, index) => sum + rule.weights[index] * node.value, 0);

  // The rule is tried on the equilibrium curves through the first node and through the last, whose integrals are known.
  const local = [nodes[0], nodes[nodes.length - 1]].map((node) => node.value / (node.lambda * (1 - node.value)));
  const quadratureError = Math.max(0, ...local.filter(Number.isFinite).map((fugacity) => ruleError(rule, fugacity)));
  const parts = nodes.map(({ error }, index) => Math.abs(rule.weights[index]) * (error ?? NaN));
  // Runs that share a seed may err together.
  const independent = new Set(measured.map((sample) => sample.result.seed)).size === measured.length;
  const noise = independent ? Math.hypot(...parts) : parts.reduce((sum, part) => sum + part);
  const error = Number.isNaN(noise) ? null : Math.hypot(noise, quadratureError);
  const doubt = sharedDoubt(nodes) ?? (error === null ? 'sparse' : undefined);
  return {
    pressure: [{ x: column, ...withDoubt(value, error, doubt), quadratureError }],
    wallDensity: [{ x: column, lambda: 0, ...exactly(0) }, ...nodes],
  };
}

/** What `integratePressure` emits, for results that are all at hand. */
export function pressureFrom(results: Result[], { method }: PressureOptions = {}): WallPressure {
  const columns = groups(samplesOf(results), 'column').map((samples) => integrateColumn(samples, method));
  return {
    pressure: columns.flatMap(({ pressure }) => pressure),
    wallDensity: columns.flatMap(({ wallDensity }) => wallDensity),
  };
}

/**
 * The wall pressure P(x) = ∫₀¹ ρ_W(λ)/λ dλ of equation (29), from results that measure `wallDensity` at any columns and
 * λ, in any order. Emits once, when they end. The λ of `pressureLambdas` are best; any others are fitted.
 *
 * @example sweep('ssep2d', { vary: { probeColumn: [-1, 1], lambda: pressureLambdas() } }).pipe(integratePressure())
 */
export function integratePressure(options: PressureOptions = {}): OperatorFunction<Result, WallPressure> {
  const parsed = parseOptions(options);
  return (results) =>
    results.pipe(
      toArray(),
      map((all) => pressureFrom(all, parsed)),
    );
}
