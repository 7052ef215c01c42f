import { tap } from 'rxjs';
import * as z from 'zod';
import { InputError } from '../errors.js';
import type { Packet } from '../events/batch.js';
import { type DisksParams, disksModel } from '../models/disks.js';
import type { Ssep1dParams } from '../models/lattice.js';
import { aFunction, numberAbove, parseFields } from '../models/parameters.js';
import type { Prediction, ResultDocument } from '../models/result.js';
import { runFields } from '../models/run.js';
import type { Crossings, OvertakeIntervals } from '../operators/disks/index.js';
import { type Precision, precisionTest } from '../operators/until-precision.js';
import { executeRun } from '../runs/execute.js';
import { recordField } from '../runs/plan/settings.js';
import { planRun, type RunPlan } from '../runs/plan.js';
import { doubtsOf } from '../runs/warnings/doubts.js';
import { deriveSeed, drawSeed } from '../sources/seed.js';
import { type Estimate, exactly } from '../statistics/estimate.js';
import { mapObstacle } from '../theory/disks/lattice-map.js';
import { diskRates, predict } from '../theory/index.js';

/** How `calibrate` runs its two small systems: the tracer alone, and with one bath disk. */
export interface CalibrateOptions {
  seed?: number;
  /** The raw time of each run, warm-up included. Default: 50 million steps, or a cap of 1e9 with a `precision`. */
  time?: number;
  /** Default: a tenth of the time. */
  warmUp?: number;
  /** Stops each run once its estimate is converged and this good, as in `{ epsilon: '2%' }`. */
  precision?: { p?: Precision; epsilon?: Precision };
  /** The period of the two-disk run. Default: 50, or `length` if that is less. Only the printed formula depends on it. */
  pairLength?: number;
  /** Ends the runs early, with the result so far. */
  signal?: AbortSignal;
  /** Receives the share of the work done, from 0 to 1. */
  onProgress?: (done: number) => void;
}

export interface CalibrationMeasurements {
  /** p^HD and q^HD, from the lone tracer's crossings of whole numbers. */
  p: Estimate;
  q: Estimate;
  /** ε^HD as recommended: overtakes per collision of two disks. */
  epsilon: Estimate;
  /** ε^HD by the paper's printed formula, which does not give its own table. For comparison only. */
  printedEpsilon?: Estimate;
  /** What that formula is made of. Both are absent in single file. */
  intervals?: Omit<OvertakeIntervals, 'printedEpsilon'>;
}

/** The ring that stands for a channel of disks. */
export interface EquivalentLattice {
  model: 'ssep1d';
  params: Ssep1dParams;
  /** Raw time per unit of lattice time: gamma. */
  timeScale: number;
  /** The ring's velocity by theory, in lattice time and in raw time. The errors are those that p and epsilon bring. */
  latticeVelocity: Estimate;
  rawVelocity: Estimate;
}

/** What `calibrate` gives. */
export interface Calibration extends ResultDocument<CalibrationMeasurements> {
  pairLength: number;
  /** Null where there is no such ring, or no data yet; a warning then says why. */
  lattice: EquivalentLattice | null;
  warnings: string[];
}

const DEFAULT_STEPS = 5e7;
const PAIR_LENGTH = 50;
const PAPER_DENSITY = 0.1;
/** Frames serve here only to end the blocks of the error bars. */
const FRAMES = { mostSteps: 200, leastCount: 2000 };

export const calibrateFields = z.object({
  time: numberAbove(0, 1e15, 'the raw time of each run, warm-up included (default: 5e7 steps)').optional(),
  pairLength: numberAbove(2, 1e7, 'the period of the two-disk run (default: 50, or length if less)').optional(),
});
const schema = calibrateFields.extend({
  seed: runFields.seed,
  warmUp: runFields.warmUp,
  precision: recordField<Precision>('an object').optional(),
  signal: z.instanceof(AbortSignal).optional(),
  onProgress: aFunction<(done: number) => void>().optional(),
});

/** A calibration, checked and fully decided. Single file needs no run of two disks. */
export interface CalibrationPlan {
  params: DisksParams;
  seed: number;
  pairLength: number;
  lone: RunPlan;
  pair?: RunPlan;
}

export function planCalibration(input: Partial<DisksParams>, options: CalibrateOptions): CalibrationPlan {
  // A short box is most often meant for the two disks, and must not be refused for a bath that nobody asked for.
  const { length, particles } = parseFields('disks', disksModel.schema, input) as unknown as DisksParams;
  const crowded = input.particles === undefined && particles >= Math.round(length);
  const params = disksModel.parse(crowded ? { ...input, particles: Math.ceil(PAPER_DENSITY * length) } : input);
  if (params.tracers) throw new InputError('calibrate finds the rates of one tracer: leave out tracers');
  const obstacle = mapObstacle(params);
  if (obstacle) throw new InputError(`calibrate ${obstacle}`);
  const { seed = drawSeed(), precision, time, warmUp, ...rest } = parseFields('calibrate', schema, options);
  const { pairLength = Math.min(params.length, PAIR_LENGTH) } = rest;
  const foreign = Object.keys(precision ?? {}).find((name) => name !== 'p' && name !== 'epsilon');
  if (foreign !== undefined) throw new InputError(`calibrate takes a precision for p or epsilon, not for ${foreign}`);
  if (precision) precisionTest(precision);

  const usualTime = Number((DEFAULT_STEPS * params.dt).toPrecision(12));
  const frameSteps = Math.min(FRAMES.mostSteps, (time ?? usualTime) / params.dt / FRAMES.leastCount);
  const plan = (bath: number, measure: string[], [name, target]: [string, Precision?]): RunPlan =>
    planRun({
      target: 'disks',
      model: 'disks',
      params: { ...params, particles: bath, length: pairLength, frameInterval: frameSteps * params.dt },
      seed: deriveSeed(seed, `calibrate ${bath}`),
      time: time ?? (target === undefined ? usualTime : undefined),
      warmUp,
      measure,
      precision: target === undefined ? undefined : { [name]: target },
    });
  const lone = plan(0, ['crossings'], ['crossings.p', precision?.p]);
  if (params.width <= 2) return { params, seed, pairLength, lone };
  const pair = plan(1, ['overtakesPerCollision', 'overtakeIntervals'], ['overtakesPerCollision', precision?.epsilon]);
  return { params, seed, pairLength, lone, pair };
}

function equivalentLattice(
  disks: DisksParams,
  { p, q, epsilon }: CalibrationMeasurements,
): { lattice: EquivalentLattice | null; warnings: string[] } {
  const { particles, gamma } = disks;
  const length = Math.round(disks.length);
  if (particles >= length) {
    return { lattice: null, warnings: [`there is no equivalent lattice: ${length} sites cannot hold all the disks`] };
  }
  if (!Number.isFinite(p.value + epsilon.value)) {
    return {
      lattice: null,
      warnings: ['there is no equivalent lattice yet: too few crossings or collisions were seen'],
    };
  }
  const mapped = (moreP: number, moreEpsilon: number): { velocity: number; warnings: string[] } => {
    const rates = { p: Math.min(2, p.value + moreP), epsilon: epsilon.value + moreEpsilon };
    const { measurements, warnings } = predict('disks', disks, { method: 'lattice-map', bins: 1, ...rates });
    return { velocity: measurements.latticeVelocity.value, warnings };
  };
  const { velocity, warnings } = mapped(0, 0);
  const error =
    p.error === null || epsilon.error === null
      ? null
      : Math.hypot(mapped(p.error, 0).velocity - velocity, mapped(0, epsilon.error).velocity - velocity);
  const worse = p.converged ? epsilon : p;
  const lattice: EquivalentLattice = {
    model: 'ssep1d',
    params: { length, particles, p: p.value, q: q.value, epsilon: epsilon.value },
    timeScale: gamma,
    latticeVelocity: { ...worse, value: velocity, error },
    rawVelocity: { ...worse, value: velocity / gamma, error: error && error / gamma },
  };
  return { lattice, warnings };
}

function closedForms(params: DisksParams): Prediction {
  const { p, q, epsilon } = diskRates(params);
  const rates = params.walls === 'speedmap' ? {} : { p: exactly(p), q: exactly(q) };
  const exact = params.force === 0 || params.width <= 2;
  return { method: 'closed-forms', exact, measurements: { ...rates, epsilon: exactly(epsilon) }, warnings: [] };
}

export async function executeCalibration(
  { params, seed, pairLength, lone, pair }: CalibrationPlan,
  { signal, onProgress }: Pick<CalibrateOptions, 'signal' | 'onProgress'>,
): Promise<Calibration> {
  const plans = pair ? [lone, pair] : [lone];
  const runs: ResultDocument[] = [];
  for (const [before, plan] of plans.entries()) {
    const report = (time: number): void => onProgress?.((before + time / plan.time) / plans.length);
    const packets = tap<Packet>((packet) => report('until' in packet ? packet.until : packet.time));
    runs.push(await executeRun(plan, { signal, running: 'none', watch: { packets } }));
  }

  const { p, q } = runs[0].measurements.crossings as Crossings;
  const measurements: CalibrationMeasurements = { p, q, epsilon: exactly(0) };
  if (pair) {
    const { printedEpsilon, ...intervals } = runs[1].measurements.overtakeIntervals as OvertakeIntervals;
    Object.assign(measurements, { epsilon: runs[1].measurements.overtakesPerCollision, printedEpsilon, intervals });
  }
  const { lattice, warnings: mapDoubts } = equivalentLattice(params, measurements);
  const { time, warmUp, version } = runs[runs.length - 1];
  return {
    model: 'disks',
    params: { ...params },
    seed,
    time,
    warmUp,
    events: runs.reduce((sum, run) => sum + run.events, 0),
    measurements,
    captions: {
      p: { label: 'rate of forward hops', unit: '1 / lattice time' },
      q: { label: 'rate of backward hops', unit: '1 / lattice time' },
      epsilon: { label: 'epsilon, recommended: overtakes per collision' },
      printedEpsilon: { label: "epsilon by the paper's printed formula, for comparison only" },
    },
    pairLength,
    lattice,
    theory: closedForms(params),
    version,
    warnings: [
      ...disksModel.warnings(disksModel.parse(lone.params)),
      ...runs.flatMap((run) => run.warnings ?? []),
      // The interval table is heavy-tailed however long the run, so no advice is given on it.
      ...doubtsOf({ ...runs[0], measurements: { p, q } }),
      ...(pair ? doubtsOf({ ...runs[1], measurements: { epsilon: measurements.epsilon } }) : []),
      ...mapDoubts,
    ],
    ...(runs.some((run) => run.interrupted) && { interrupted: true }),
  };
}

/**
 * Measures the lattice rates p, q and epsilon that stand for a channel of disks, and gives the equivalent `ssep1d`.
 * It runs the tracer alone for p and q, and with one bath disk for epsilon: a few seconds each by default.
 *
 * @example const { lattice } = await calibrate({ width: 2.1 }, { seed: 1, precision: { epsilon: '5%' } });
 */
export async function calibrate(
  params: Partial<DisksParams> = {},
  options: CalibrateOptions = {},
): Promise<Calibration> {
  return executeCalibration(planCalibration(params, options), options);
}
