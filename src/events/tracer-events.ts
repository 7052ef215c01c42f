import { type Batch, Code } from './batch.js';
import type { Positions, StartEvent, Transition } from './types.js';
import { eventAt, strideOf } from './unpack.js';

/** Those of the rows from `from` to `to` that are `wanted`. */
function positionsOf(wanted: Set<number>, { ids, x, y, vx, vy }: Positions, from: number, to: number): Positions {
  const rows: number[] = [];
  for (let row = from; row < to && rows.length < wanted.size; row++) if (wanted.has(ids[row])) rows.push(row);
  const pick = (column: Float64Array): Float64Array => new Float64Array(rows.map((row) => column[row]));
  const positions = { ids: new Int32Array(rows.map((row) => ids[row])), x: pick(x), y: pick(y) };
  return vx && vy ? { ...positions, vx: pick(vx), vy: pick(vy) } : positions;
}

/**
 * Visits what a log of the tracers alone keeps: their own events, those of the pressure site, overtakes, and frames cut
 * down to the tracers.
 */
function forEachTracerEvent(start: StartEvent, batch: Batch, visit: (event: Transition) => void): void {
  const stride = strideOf(start);
  if (batch.kind === 'lattice') {
    for (const row of batch.special) visit(eventAt(batch, row, stride));
    return;
  }
  const { code, particle, other, frames } = batch;
  const tracers = new Set(start.tracers);
  for (let row = 0; row < batch.count; row++) {
    if (code[row] === Code.frame) {
      const positions = positionsOf(tracers, frames, particle[row], particle[row] + other[row]);
      visit({ kind: 'frame', time: batch.time[row], index: batch.index?.[row] ?? batch.first + row, ...positions });
    } else if (
      code[row] === Code.overtake ||
      particle[row] === start.tracers[0] ||
      (tracers.size > 1 && tracers.has(particle[row]))
    ) {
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
