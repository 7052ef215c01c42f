import { Code, type ContinuumBatch } from './batch.js';
import type { Positions } from './types.js';

/** The positions of the frame at `row`, as views that are valid as long as the batch. */
export function framePositions(batch: ContinuumBatch, row: number): Positions {
  const from = batch.particle[row];
  const to = from + batch.other[row];
  const { ids, x, y, vx, vy, stage } = batch.frames;
  const positions = { ids: ids.subarray(from, to), x: x.subarray(from, to), y: y.subarray(from, to) };
  if (stage) Object.assign(positions, { stage: stage.subarray(from, to) });
  return vx && vy ? { ...positions, vx: vx.subarray(from, to), vy: vy.subarray(from, to) } : positions;
}

export function copyPositions({ ids, x, y, vx, vy, stage }: Positions, from?: number, to?: number): Positions {
  const positions = { ids: ids.slice(from, to), x: x.slice(from, to), y: y.slice(from, to) };
  if (stage) Object.assign(positions, { stage: stage.slice(from, to) });
  return vx && vy ? { ...positions, vx: vx.slice(from, to), vy: vy.slice(from, to) } : positions;
}

/** Calls `visit` with each frame's time and its range of rows in `batch.frames`. */
export function forEachFrame(batch: ContinuumBatch, visit: (time: number, from: number, to: number) => void): void {
  const { code, time, particle, other } = batch;
  for (let row = code.indexOf(Code.frame); row >= 0; row = code.indexOf(Code.frame, row + 1)) {
    visit(time[row], particle[row], particle[row] + other[row]);
  }
}

/** The row of `id` among the rows from `from` to `to`, or −1. */
export function rowOf(ids: Int32Array, id: number, from: number, to: number): number {
  for (let row = from; row < to; row++) if (ids[row] === id) return row;
  return -1;
}

/** A distance reduced to [−period/2, period/2). */
export function nearestImage(distance: number, period: number | null): number {
  return period === null ? distance : distance - period * Math.floor(distance / period + 0.5);
}
