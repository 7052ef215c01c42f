import { concatWith, defer, map, mergeMap, type Observable, type ObservedValueOf, type OperatorFunction } from 'rxjs';
import { InputError } from '../errors.js';
import type { Packet } from '../events/batch.js';
import { packetsOf } from '../events/stream.js';
import type { TracerEvent } from '../events/types.js';
import type { Result } from '../models/result.js';
import type { FoldFactory } from './fold/fold.js';
import { Meter, type MeterState } from './fold/meter.js';

const FOLD = Symbol.for('tracerflow.fold');

/** An operator from events to running estimates. `measure` takes several in one pass. */
export type Measurement<Event extends TracerEvent, Value> = OperatorFunction<Event, Value> & {
  readonly [FOLD]: FoldFactory<Value>;
};

/** Measurements by name, typed by what they give. */
export type Measurements<Event extends TracerEvent, Values> = {
  [Name in keyof Values]: Measurement<Event, Values[Name]>;
};

type AcceptedBy<Operators> = [Operators] extends [(source: Observable<infer Event>) => unknown] ? Event : never;

/** Between milestones, estimates are refreshed by the wall clock, using at most this share of the time. */
const REFRESH = { milliseconds: 250, share: 0.02 };

const refreshes = new WeakSet<object>();

/** Whether a running estimate owes its moment to the wall clock, so that a repeated run would not have it. */
export function isRefresh(result: object): boolean {
  return refreshes.has(result);
}

export interface MeterOptions {
  /** Which running estimates to emit before the final one. */
  running?: 'all' | 'milestones' | 'none';
  saved?: MeterState;
  onStart?(meter: Meter): void;
}

export function foldsOf(measurements: unknown): Record<string, FoldFactory<unknown>> {
  const entries = Object.entries(measurements ?? {});
  if (typeof measurements !== 'object' || Array.isArray(measurements) || entries.length === 0) {
    throw new InputError('give at least one measurement by name, as in { velocity: velocity() }');
  }
  return Object.fromEntries(
    entries.map(([name, measurement]) => {
      if (measurement?.[FOLD]) return [name, measurement[FOLD]];
      throw new InputError(
        `${name} is not a measurement: call the operator, as in velocity(), or use defineMeasurement`,
      );
    }),
  );
}

/** The running and final results of some folds over a stream of packets. */
export function meterPackets(
  packets: Observable<Packet>,
  folds: Record<string, FoldFactory<unknown>>,
  { running = 'all', saved, onStart }: MeterOptions = {},
): Observable<Result> {
  return defer(() => {
    let meter: Meter | undefined;
    let refreshAt = performance.now() + REFRESH.milliseconds;
    const estimate = (from: Meter): Result => {
      const began = performance.now();
      const result = from.result();
      const ended = performance.now();
      refreshAt = ended + Math.max(REFRESH.milliseconds, (ended - began) / REFRESH.share);
      return result;
    };
    function* accept(packet: Packet): Generator<Result> {
      if (packet.kind === 'start') {
        meter = new Meter(packet, folds, saved);
        onStart?.(meter);
      } else if (meter && packet.kind === 'end') {
        meter.time = packet.time;
        meter.events = packet.index;
      } else if (meter && packet.kind !== 'end') {
        for (const _milestone of meter.feed(packet)) if (running !== 'none') yield estimate(meter);
        if (running !== 'all' || performance.now() < refreshAt) return;
        const result = estimate(meter);
        refreshes.add(result);
        yield result;
      }
    }
    return packets.pipe(mergeMap(accept), concatWith(defer(() => (meter ? [meter.result()] : []))));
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
): OperatorFunction<
  AcceptedBy<Named[keyof Named]>,
  Result<{ [Name in keyof Named]: ObservedValueOf<ReturnType<Named[Name]>> }>
>;
export function measure(measurements: object): OperatorFunction<TracerEvent, Result> {
  const folds = foldsOf(measurements);
  return (source) => meterPackets(packetsOf(source), folds);
}

/** Makes a fold into an operator. `name` stands in its error messages. */
export function measurement<Event extends TracerEvent, Value>(
  name: string,
  fold: FoldFactory<Value>,
): Measurement<Event, Value> {
  const pick = (result: Result): Value => {
    const value = result.measurements[name];
    if (isRefresh(result) && typeof value === 'object' && value !== null) refreshes.add(value);
    return value as Value;
  };
  const operator: OperatorFunction<Event, Value> = (source) =>
    meterPackets(packetsOf(source), { [name]: fold }).pipe(map(pick));
  const named: FoldFactory<Value> = (start, keep) => ({ quantity: name, ...fold(start, keep) });
  return Object.assign(operator, { [FOLD]: named });
}
