import { InputError } from '../../errors.js';
import type { Batch } from '../../events/batch.js';
import type { Occupancy } from '../../events/lattice/occupancy.js';
import type { LatticeStart, StartEvent } from '../../events/types.js';
import { declarationOf } from '../../models/index.js';
import type { Caption } from '../../models/result.js';
import type { Averages, BlockBoundary } from '../../statistics/averages.js';

/**
 * Which events a measurement must see.
 * - `all`: every one.
 * - `tracer`: every one of the tracer's, so a log of the tracer alone will do, but a filtered stream will not.
 * - `given`: whichever its user lets through; a log of the tracer alone would mislead it.
 * - `any`: it checks for itself.
 */
export type Needs = 'all' | 'tracer' | 'given' | 'any';

/** One measurement of one run. It must give the same bits however the events are cut into batches. */
export interface Fold<Value, Kind extends Batch = Batch> {
  needs: Needs;
  caption?: Caption & { scale?: 'log' };
  /** How many times the usual work its result takes, for each total. Running estimates are that much rarer. */
  effort?: number;
  /** What it measures, by the name that theory uses. */
  quantity?: string;
  sharpened?: boolean;
  /** Why it is not measured as was asked, for the result's `notices`. */
  notice?: string;
  /** The same, for what shows only in the totals. */
  noticeOf?(averages: Averages): string | undefined;
  /** Where it has no totals: what to do in place of putting it inside `owner`, which needs them. */
  insteadOfNesting?(owner: string): string;
  step(batch: Kind): void;
  /** In place of `step`, where users' functions take turns event by event. See `src/operators/fold/in-step.ts`. */
  stepRow?(batch: Kind, row: number): void;
  /** Follows the last `stepRow` of a batch. */
  finishRows?(batch: Kind): void;
  /**
   * A new array of the sums so far, at a `time` no earlier than the last event. They are sampled as the run goes,
   * and come back to `result` as `averages`. Sampling must not change any later sum.
   */
  totals?(time: number): Float64Array;
  /** The events of each kind so far, where `result` must know that enough were seen. They come back as `averages.count`. */
  counts?(): Float64Array;
  /** Values that it subtracts before summing, so that a large offset costs no digits. They may differ between runs. */
  offsets?: number[];
  /** Changes totals that were summed about other `offsets` into totals about its own. */
  recentre?(totals: Float64Array, offsets: number[]): void;
  result(averages: Averages): Value;
  /** What in a user's result comes from the state and not from the totals, and so cannot be pooled. */
  takesFromState?(averages: Averages): 'estimates' | 'plain values' | undefined;
  /** Where it is an average in each of many windows, and not one over the run. */
  windows?: Windows;
}

/** How the windows of several runs are pooled. */
export interface Windows {
  /** How many totals and counts a window has, as a boundary of that size. */
  empty: BlockBoundary;
  /** Each window's time and its slices; undefined if they were too many to keep. */
  slices(): [time: number, slices: Float64Array][] | undefined;
  result(windows: [time: number, averages: Averages][]): unknown;
}

/** Hands over a fold's state, which is plain data and typed arrays. Returns it, or the checkpointed one on a resume. */
export type Keep = <State extends object>(fresh: State) => State;

/** How a fold is used: what it is nested in, and how its events arrive. */
export interface Scope {
  /** Inside `given`: its totals count only while a condition holds. A frame then stands for the time until the next. */
  conditional?: boolean;
  /** Inside `windowed`: each result is of a part of its totals. */
  windowed?: boolean;
  /** Where users' functions take turns event by event: the lattice that they all read, which is kept up to date for them. */
  sharedOccupancy?(start: LatticeStart): Occupancy;
  /** The fold is made only to check it before the run, or to show the warm-up. Its result is discarded. */
  preflight?: boolean;
  /** Sharpen every measurement that has no `sharpen` option of its own. */
  sharpen?: boolean;
  /** Shares an object, with its own checkpointed state, among the folds of one run. The first to ask creates it. */
  share?<Thing>(key: string, create: (keep: Keep) => Thing): Thing;
}

export type FoldFactory<Value> = (start: StartEvent, keep: Keep, scope: Scope) => Fold<Value>;

/** For a measurement whose totals mean nothing over scattered stretches of time. */
export function refuseCondition(measurement: string, { conditional }: Scope): void {
  if (conditional) throw new InputError(`${measurement} needs unbroken time, so it cannot stand inside given`);
}

export function wrongModel(measurement: string, wanted: string, start: StartEvent): never {
  const source = declarationOf(start.model).imported
    ? 'an imported trajectory: the file has positions, but no collisions or hops'
    : start.model;
  throw new InputError(`${measurement} needs ${wanted}, and cannot be measured on ${source}`);
}

/** Users' functions may return booleans, but never something that would spoil every later sum. */
export function finiteNumber(value: number | boolean, owner: string): number {
  if (typeof value === 'boolean') return value ? 1 : 0;
  if (!Number.isFinite(value))
    throw new InputError(`the function given to ${owner} must return a finite number; got ${String(value)}`);
  return value;
}

export function boundaryOf(fold: Fold<unknown>, time: number): BlockBoundary {
  return { time, totals: fold.totals?.(time) ?? new Float64Array(0), ...(fold.counts && { counts: fold.counts() }) };
}
