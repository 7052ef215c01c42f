import { type Batch, Code, type ContinuumBatch, type LatticeBatch, MOVE_BITS, MOVE_MASK } from './batch.js';
import { copyPositions, framePositions } from './frames.js';
import { isSwap, STEP_X, STEP_Y } from './grid.js';
import { type ContinuumEvent, isLatticeStart, type LatticeEvent, type StartEvent, type Transition } from './types.js';

/** `stride` is the lattice's width + 1. */
export function latticeEvent(batch: LatticeBatch, row: number, stride: number): Transition<LatticeEvent> {
  const move = batch.move[row];
  const time = batch.time[row];
  const index = batch.index === undefined ? batch.first + row : batch.index[row];
  const particle = batch.particle[row];
  const cell = move >> MOVE_BITS;
  const x = (cell / stride) | 0;
  const y = cell - x * stride + 1;
  const dx = STEP_X[move & MOVE_MASK];
  // One literal for both kinds keeps users' callbacks monomorphic, which makes them several times faster.
  const kind = isSwap(move) ? 'exchange' : 'hop';
  return { kind, time, index, particle, x, y, dx, dy: STEP_Y[move & MOVE_MASK] };
}

function continuumEvent(batch: ContinuumBatch, row: number): Transition<ContinuumEvent> {
  const time = batch.time[row];
  const index = batch.index === undefined ? batch.first + row : batch.index[row];
  const particle = batch.particle[row];
  const other = batch.other[row];
  const { x, y, offset, px, py } = batch;
  switch (batch.code[row]) {
    case Code.collision:
      return {
        kind: 'collision',
        time,
        index,
        particle,
        other,
        x: x[row],
        y: y[row],
        offset: offset[row],
        px: px[row],
        py: py[row],
      };
    case Code.wall:
      return {
        kind: 'wall',
        time,
        index,
        particle,
        x: x[row],
        y: y[row],
        offset: offset[row],
        px: px[row],
        py: py[row],
      };
    case Code.overtake:
      return { kind: 'overtake', time, index, particle, regular: other > 0 };
    case Code.crossing:
      return { kind: 'crossing', time, index, particle, x: x[row], direction: other > 0 ? 1 : -1 };
    default:
      return { kind: 'frame', time, index, ...copyPositions(framePositions(batch, row)) };
  }
}

/** What `eventAt` needs to know of a stream. */
export function strideOf(start: StartEvent): number {
  return isLatticeStart(start) && start.model === 'ssep2d' ? start.params.width + 1 : 2;
}

/** A row of a batch as an event object, which shares nothing with the batch. */
export function eventAt(batch: Batch, row: number, stride: number): Transition {
  return batch.kind === 'lattice' ? latticeEvent(batch, row, stride) : continuumEvent(batch, row);
}
