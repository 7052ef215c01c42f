import { concatWith, defer, map, type Observable, type ObservedValueOf, type OperatorFunction } from 'rxjs';
import { InputError } from '../errors.js';
import type { Packet } from '../events/batch.js';
import { yielding } from '../events/relay.js';
import { hintsOf, packetsOf } from '../events/stream.js';
import type { TracerEvent } from '../events/types.js';
import type { Result } from '../models/result.js';
import { type AccumulatorState, BlockAccumulator } from './fold/block-accumulator.js';
import type { FoldFactory } from './fold/fold.js';
import type { Definition, Folds, Traits } from './fold/traits.js';

const FOLD = Symbol.for('tracerflow.fold');

/** An operator from events to running estimates. `measure` takes several in one pass. */
export type Measurement<Event extends TracerEvent, Value> = OperatorFunction<Event, Value> & {
  readonly [FOLD]: Definition<Value>;
};

/** Measurements by name, typed by what they give. */
export type Measurements<Event extends TracerEvent, Values> = {
  [Name in keyof Values]: Measurement<Event, Values[Name]>;
};

export type ValuesOf<Named extends Record<string, Measurement<never, unknown>>> = {
  [Name in keyof Named]: ObservedValueOf<ReturnType<Named[Name]>>;
};

export type AcceptedBy<Operators> = [Operators] extends [(source: Observable<infer Event>) => unknown] ? Event : never;

/** Between milestones, estimates are refreshed by the wall clock, using at most this share of the time. */
const REFRESH = { milliseconds: 250, share: 0.02 };

const refreshes = new WeakSet<object>();

/** Whether a running estimate was triggered by the wall clock, so that a repeated run would not emit it. */
export function isRefresh(result: object): boolean {
  return refreshes.has(result);
}

export interface MeasureOptions {
  /** Which running estimates to emit before the final one. */
  running?: 'all' | 'milestones' | 'none';
  /** Leaves profiles out of them where that saves time. */
  brief?: boolean;
  saved?: AccumulatorState;
  /** A plain operator before the folds may change variables that users' functions read, at any event. */
  afterPlain?: boolean;
  preflight?: boolean;
  onStart?(accumulator: BlockAccumulator): void;
}

export function isMeasurement(candidate: object): boolean {
  return FOLD in candidate;
}

export function foldOf<Value>(name: string, measurement: Measurement<never, Value>): Definition<Value> {
  if (measurement?.[FOLD]) return measurement[FOLD];
  throw new InputError(`${name} is not a measurement: call the operator, as in velocity(), or use defineMeasurement`);
}

export function foldsOf(measurements: unknown): Folds {
  const entries = Object.entries(measurements ?? {});
  if (typeof measurements !== 'object' || Array.isArray(measurements) || entries.length === 0) {
    throw new InputError('give at least one measurement by name, as in { velocity: velocity() }');
  }
  return Object.fromEntries(entries.map(([name, measurement]) => [name, foldOf(name, measurement)]));
}

/** Whether a plain operator stands before users' functions, so that events must reach them one at a time. */
export function isAfterPlain(source: Observable<TracerEvent>, folds: Folds): boolean {
  return Boolean(hintsOf(source).plain) && Object.values(folds).some(({ userFunctions }) => userFunctions?.length);
}

function measureWith(folds: Folds): OperatorFunction<TracerEvent, Result> {
  return (source) => {
    const afterPlain = isAfterPlain(source, folds);
    return measurePackets(packetsOf(source, afterPlain), folds, { afterPlain });
  };
}

/** The running and final results of some folds over a stream of packets. */
export function measurePackets(
  packets: Observable<Packet>,
  folds: Folds,
  { running = 'all', brief, saved, afterPlain, preflight, onStart }: MeasureOptions = {},
): Observable<Result> {
  return defer(() => {
    let accumulator: BlockAccumulator | undefined;
    let refreshAt = performance.now() + REFRESH.milliseconds;
    const estimate = (from: BlockAccumulator): Result => {
      const began = performance.now();
      const result = from.result(brief);
      const ended = performance.now();
      refreshAt = ended + Math.max(REFRESH.milliseconds, (ended - began) / REFRESH.share);
      return result;
    };
    function* accept(packet: Packet): Generator<Result> {
      if (packet.kind === 'start') {
        accumulator = new BlockAccumulator(packet, folds, saved, { afterPlain, preflight });
        onStart?.(accumulator);
      } else if (accumulator && packet.kind === 'end') {
        accumulator.time = packet.time;
        accumulator.events = packet.index;
      } else if (accumulator && packet.kind !== 'end') {
        for (const _milestone of accumulator.feed(packet)) if (running !== 'none') yield estimate(accumulator);
        if (running !== 'all' || performance.now() < refreshAt) return;
        const result = estimate(accumulator);
        refreshes.add(result);
        yield result;
      }
    }
    return packets.pipe(yielding(accept), concatWith(defer(() => (accumulator ? [accumulator.result()] : []))));
  });
}

/**
 * Takes several measurements in one pass. Emits running results during the run, and the final one at its end.
 *
 * @example ssep2d({}, { time: 1e5 }).pipe(warmUp(1e4), measure({ velocity: velocity(), density: density() }))
 */
export function measure<Event extends TracerEvent, Values>(
  measurements: Measurements<Event, Values>,
): OperatorFunction<Event, Result<Values>>;
// Outside a pipe there is no stream to take the kind of event from, so it is the kind that they all accept.
export function measure<Named extends Record<string, Measurement<never, unknown>>>(
  measurements: Named,
): OperatorFunction<AcceptedBy<Named[keyof Named]>, Result<ValuesOf<Named>>>;
export function measure(measurements: object): OperatorFunction<TracerEvent, Result> {
  return measureWith(foldsOf(measurements));
}

/** Makes a fold into an operator. `name` stands in its error messages. */
export function measurement<Event extends TracerEvent, Value>(
  name: string,
  fold: FoldFactory<Value>,
  traits: Traits<Value> = {},
): Measurement<Event, Value> {
  const pick = (result: Result): Value => {
    const value = result.measurements[name];
    if (isRefresh(result) && typeof value === 'object' && value !== null) refreshes.add(value);
    return value as Value;
  };
  const named: FoldFactory<Value> = (start, keep, scope) => {
    // Not a copy, as a caption may follow the run.
    const made = fold(start, keep, scope);
    made.quantity ??= name;
    return made;
  };
  const definition = Object.assign(named, traits, { operator: name });
  const operator: OperatorFunction<Event, Value> = (source) =>
    source.pipe(measureWith({ [name]: definition }), map(pick));
  return Object.assign(operator, { [FOLD]: definition });
}
