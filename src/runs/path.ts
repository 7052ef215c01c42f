// The one path from a source to a result. A simulation, a replay and an imported file differ in the source alone.

import { identity, lastValueFrom, type MonoTypeOperatorFunction, type Observable } from 'rxjs';
import type { Packet } from '../events/batch.js';
import { skipWarmUp } from '../events/skip.js';
import { packetsOf } from '../events/stream.js';
import type { StartEvent, TracerEvent } from '../events/types.js';
import type { Result, ResultDocument } from '../models/result.js';
import type { AccumulatorState, BlockAccumulator } from '../operators/fold/block-accumulator.js';
import { foldsOf, isAfterPlain, type MeasureOptions, measurePackets } from '../operators/measure.js';
import { endedInWarmUp } from '../operators/warm-up.js';
import { VERSION } from '../version.js';
import { type History, noteHistory } from './steps/history.js';
import { endOnAbort } from './steps/interruption.js';
import { preflight } from './steps/preflight.js';

export type Step = MonoTypeOperatorFunction<Packet>;

/** Ways to watch a stream without changing it. */
export interface Watchers {
  /** Sees every packet, the warm-up's too. */
  packets?: Step;
  /** Receives running results of the warm-up itself. They are no part of the result. */
  provisional?(result: Result): void;
  /** Sees every running result, and the final one. */
  results?: MonoTypeOperatorFunction<Result>;
  /** Set if the watchers show profiles, so that running results must hold even the huge ones. */
  showsProfiles?: boolean;
}

/** How far a run has come. The path keeps it up to date, and other steps read it. */
export interface RunState {
  /** Absent during the warm-up. */
  accumulator?: BlockAccumulator;
  history: History;
  interrupted?: boolean;
}

export interface PathOptions extends Pick<MeasureOptions, 'running' | 'brief'> {
  /** The time to discard from the start of the stream, or a function that gives the time at which that ends. */
  warmUp: number | ((start: StartEvent) => number);
  /** Ends the stream soon after, with the result so far. */
  signal?: AbortSignal;
  /** Refuses, before the warm-up, a result that will not do. */
  check?(result: Result): void;
  checkpoints?: Step;
  recording?: Step;
  watch?: Watchers;
  /** The sums of an earlier part of this run. */
  saved?: AccumulatorState;
  runState?: RunState;
}

/** The running results of a stream, and then the final one. */
export function resultsOf(
  source: Observable<TracerEvent>,
  measurements: unknown,
  options: PathOptions,
): Observable<Result> {
  const { warmUp, signal, check, running, brief, saved, watch = {}, runState = { history: [] } } = options;
  const folds = foldsOf(measurements);
  const measureFrom = typeof warmUp === 'number' ? (start: StartEvent): number => start.time + warmUp : warmUp;
  const afterPlain = isAfterPlain(source, folds);
  const onStart = (accumulator: BlockAccumulator): void => {
    runState.accumulator = accumulator;
  };
  return packetsOf(source, afterPlain).pipe(
    saved ? identity : preflight(folds, { measureFrom, check, brief, onProvisional: watch.provisional }),
    endOnAbort(signal, runState),
    options.checkpoints ?? identity,
    options.recording ?? identity,
    watch.packets ?? identity,
    (all) => skipWarmUp(all, measureFrom, (time) => runState.interrupted || endedInWarmUp(time)),
    (measured) => measurePackets(measured, folds, { running, brief, saved, afterPlain, onStart }),
    watch.results ?? identity,
    noteHistory(runState.history),
  );
}

/** The final result of a stream, with the estimates on the way. */
export async function measureStream(
  source: Observable<TracerEvent>,
  measurements: unknown,
  { runState = { history: [] }, ...options }: PathOptions,
): Promise<ResultDocument> {
  const brief = !options.check && !options.watch?.showsProfiles;
  const result = await lastValueFrom(resultsOf(source, measurements, { ...options, brief, runState }));
  return { ...result, version: VERSION, history: runState.history, ...(runState.interrupted && { interrupted: true }) };
}
