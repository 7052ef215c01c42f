import { type Batch, Code } from './batch.js';
import { copyPositions, rowOf } from './frames.js';
import type { StartEvent, Transition } from './types.js';
import { eventAt, strideOf } from './unpack.js';

/**
 * Visits what a log of the tracer alone keeps: its own events, those of the pressure site, overtakes, and frames cut
 * down to the tracer.
 */
function forEachTracerEvent(start: StartEvent, batch: Batch, visit: (event: Transition) => void): void {
  const stride = strideOf(start);
  if (batch.kind === 'lattice') {
    for (const row of batch.special) visit(eventAt(batch, row, stride));
    return;
  }
  const [tracer] = start.tracers;
  const { code, particle, other, frames } = batch;
  for (let row = 0; row < batch.count; row++) {
    if (code[row] === Code.frame) {
      const at = rowOf(frames.ids, tracer, particle[row], particle[row] + other[row]);
      const positions = at < 0 ? copyPositions(frames, 0, 0) : copyPositions(frames, at, at + 1);
      visit({ kind: 'frame', time: batch.time[row], index: batch.index?.[row] ?? batch.first + row, ...positions });
    } else if (code[row] === Code.overtake || particle[row] === tracer) {
      visit(eventAt(batch, row, stride));
    }
  }
}

/** Visits a batch's events as objects: all of them, or the tracer's. */
export function forEachEvent(
  start: StartEvent,
  batch: Batch,
  which: 'events' | 'tracer' | undefined,
  visit: (event: Transition) => void,
): void {
  if (which === 'tracer') {
    forEachTracerEvent(start, batch, visit);
    return;
  }
  const stride = strideOf(start);
  for (let row = 0; row < batch.count; row++) visit(eventAt(batch, row, stride));
}
