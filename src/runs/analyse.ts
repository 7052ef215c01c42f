import { identity, type Observable, takeWhile } from 'rxjs';
import type { Packet } from '../events/batch.js';
import { skipPackets } from '../events/skip.js';
import { packetsOf } from '../events/stream.js';
import type { TracerEvent } from '../events/types.js';
import type { ResultDocument } from '../models/result.js';
import { Meter } from '../operators/fold/meter.js';
import { foldsOf, meterPackets } from '../operators/measure.js';
import { endedInWarmUp } from '../operators/warm-up.js';
import type { Watchers } from './execute.js';
import { gather } from './gather.js';

export interface AnalysisOptions {
  /** The time to discard, from the start of the stream. */
  warmUp: number;
  signal?: AbortSignal;
  watch?: Watchers;
}

/** Measures a stream that is read, not simulated: a log or an imported trajectory. */
export async function analyseStream(
  source: Observable<TracerEvent>,
  measurements: unknown,
  { warmUp, signal, watch = {} }: AnalysisOptions,
): Promise<ResultDocument> {
  const folds = foldsOf(measurements);
  let interrupted = false;
  const carryOn = (packet: Packet): boolean => {
    // What cannot be measured is refused now, and not after the warm-up.
    if (packet.kind === 'start') new Meter(packet, folds);
    interrupted = packet.kind !== 'end' && (signal?.aborted ?? false);
    return !interrupted;
  };
  const packets = packetsOf(source).pipe(takeWhile(carryOn, true), watch.packets ?? identity);
  const measured = skipPackets(
    packets,
    (start) => start.time + warmUp,
    (time) => interrupted || endedInWarmUp(time),
  );
  const document = await gather(meterPackets(measured, folds).pipe(watch.results ?? identity));
  return interrupted ? { ...document, interrupted } : document;
}
