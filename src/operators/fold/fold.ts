import { InputError } from '../../errors.js';
import type { Batch } from '../../events/batch.js';
import type { StartEvent } from '../../events/types.js';
import { declarationOf } from '../../models/index.js';
import type { Caption } from '../../models/result.js';
import type { Averages, Mark } from '../../statistics/averages.js';
import type { GaugeFactory } from '../transient/gauge.js';
import type { Callback } from './callbacks.js';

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
  /** What its user should be told: why it is not measured as was asked. */
  notice?: string;
  step(batch: Kind): void;
  /**
   * A new array of the sums so far, at a `time` no earlier than the last event. They are sampled as the run goes,
   * and come back to `result` as `averages`. Sampling must not change any later sum.
   */
  totals?(time: number): Float64Array;
  result(averages: Averages): Value;
}

/** Hands over a fold's state, which is plain data and typed arrays. Returns it, or the checkpointed one on a resume. */
export type Keep = <State extends object>(fresh: State) => State;

/** Where a fold stands. */
export interface Scope {
  /** Inside `given`: its totals count only while a condition holds. A frame then stands for the time until the next. */
  conditional?: boolean;
  /** Inside `windowed`: each result is of a part of its totals. */
  windowed?: boolean;
  /** Events come one at a time, as users' functions may read variables that change between them. */
  inStep?: boolean;
  /** Its result is no part of the run's. */
  trial?: boolean;
  /** Sharpen what has not been told otherwise. */
  sharpen?: boolean;
  /** One thing for all the folds that get the same batches, with a state of its own. The first to ask creates it. */
  share?<Thing>(key: string, create: (keep: Keep) => Thing): Thing;
}

export interface FoldFactory<Value> {
  (start: StartEvent, keep: Keep, scope: Scope): Fold<Value>;
  /** The user's functions that it calls as the events pass. */
  callbacks?: Callback[];
  /** The name of the operator that made it. */
  operator?: string;
  /** Its form for an ensemble, if it has one. It may refuse. */
  gauge?(): GaugeFactory<Value>;
}

export type Folds = Record<string, FoldFactory<unknown>>;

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

export function markOf(fold: Fold<unknown>, time: number): Mark {
  return { time, totals: fold.totals?.(time) ?? new Float64Array(0) };
}
