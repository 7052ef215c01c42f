import { InputError } from '../errors.js';
import type { PooledResult } from '../jobs/pooling/pool-results.js';
import { type Ssep2dParams, signedColumn, ssep2dModel } from '../models/lattice.js';
import type { Prediction } from '../models/result.js';
import {
  type PressureOptions,
  pressureFrom,
  pressureLambdas,
  type WallPressure,
} from '../operators/lattice/integrate-pressure.js';
import { doubtsOf } from '../runs/warnings/doubts.js';
import { formatNumber } from '../sinks/format.js';
import { exactly } from '../statistics/estimate.js';
import { predict } from '../theory/index.js';
import { VERSION } from '../version.js';
import type { SweepPlan, SweepRequest } from './sweep-plan.js';

/** The columns of the paper's figure 5. */
const USUAL_COLUMNS = [-5, -3, -1, 1];

export interface PressureRequest
  extends PressureOptions,
    Pick<SweepRequest, 'params' | 'seed' | 'time' | 'warmUp' | 'sharpen' | 'replicas'> {
  columns?: unknown[];
}

function columnsOf(channel: Ssep2dParams, columns?: unknown[]): number[] {
  const chosen = columns ?? USUAL_COLUMNS.filter((column) => Math.abs(column) < channel.length);
  const signed = chosen.map((column) => {
    try {
      return signedColumn(ssep2dModel.parse({ ...channel, probeColumn: column }).probeColumn as number, channel.length);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message.replace('probeColumn', 'column')) : error;
    }
  });
  return [...new Set(signed)].sort((one, other) => one - other);
}

/** The pressure at some columns is a sweep over those and λ. */
export function pressureSweep({ columns, method, nodes, ...request }: PressureRequest): SweepRequest {
  const channel = ssep2dModel.parse(request.params ?? {});
  const axes = [
    columnsOf(channel, columns).map((probeColumn) => ({ probeColumn })),
    pressureLambdas(channel, { method, nodes }).map((lambda) => ({ lambda })),
  ];
  return { ...request, target: 'ssep2d', model: 'ssep2d', measure: ['wallDensity'], axes };
}

/** Equation (30), from the best density profile that theory has for the channel without its pressure site. */
function localEquilibrium(channel: Ssep2dParams, { pressure, wallDensity }: WallPressure): Prediction | undefined {
  try {
    const { method, measurements, warnings } = predict('ssep2d', channel);
    const predicted = (measurements.pressure ?? []).filter((bin) => pressure.some(({ x }) => x === bin.x));
    if (predicted.length === 0) return undefined;
    const curves = predicted.flatMap(({ x, value }) =>
      wallDensity
        .filter((node) => node.x === x)
        .map(({ lambda }) => {
          const odds = lambda * Math.expm1(value);
          return { x, lambda, ...exactly(odds / (1 + odds)) };
        }),
    );
    return {
      method: `local equilibrium, with the ${method} density`,
      exact: false,
      measurements: { pressure: predicted, wallDensity: curves },
      warnings,
    };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function coarseRule({ pressure }: WallPressure, method: PressureOptions['method']): string[] {
  const poor = pressure.filter(({ error, quadratureError }) => error && quadratureError > error / 2);
  if (poor.length === 0) return [];
  const worst = formatNumber(Math.max(...poor.map(({ quadratureError }) => quadratureError)), 2);
  const advice = method === 'paper' ? 'use --method gauss' : 'raise --nodes';
  return [`the integral over lambda is itself off by about ${worst}, which the error bars include: ${advice}`];
}

/** Integrates the finished points of a `pressureSweep`. A column that lacks some λ is left out. */
export function pressureResult(
  plan: SweepPlan,
  finished: PooledResult[],
  { method }: PressureOptions = {},
): PooledResult<WallPressure> {
  const { model, params, seed, time, warmUp } = plan.base;
  const isWhole = ({ params: { probeColumn } }: PooledResult): boolean =>
    finished.filter((point) => point.params.probeColumn === probeColumn).length ===
    plan.points.filter((point) => point.plan.params.probeColumn === probeColumn).length;
  const points = finished.filter(isWhole);
  const measurements = pressureFrom(points, { method });
  const channel = ssep2dModel.parse(params);
  const events = points.reduce((sum, point) => sum + point.events, 0);
  const result = { model, params: { ...channel }, seed, time, warmUp, events, measurements };
  const seedsAt = new Map(
    points.map((run) => [`${run.params.probeColumn} ${run.params.lambda}`, run.seeds ?? [run.seed]]),
  );
  return {
    ...result,
    captions: {
      pressure: { label: 'wall pressure', unit: 'kT / site' },
      wallDensity: { label: 'density of the pressure site', unit: 'particles / site' },
    },
    ...(points[0]?.sharpened && { sharpened: ['pressure', 'wallDensity'] }),
    ...(points[0]?.notices && { notices: points[0].notices }),
    version: VERSION,
    ...(plan.replicas > 1 && { replicas: plan.replicas }),
    seeds: measurements.wallDensity.flatMap(({ x, lambda }) => (seedsAt.get(`${x} ${lambda}`) ?? []) as number[]),
    theory: localEquilibrium(channel, measurements),
    warnings: [
      ...(points[0]?.notices ?? []),
      ...doubtsOf({ ...result, measurements: { pressure: measurements.pressure } }),
      ...coarseRule(measurements, method),
    ],
  };
}
