import { type Batch, Code, type ContinuumBatch, MOVE_BITS, MOVE_MASK, Move } from './batch.js';
import { copyPositions, framePositions } from './frames.js';
import { latticeOf } from './geometry.js';
import { isSwap, STEP_X, STEP_Y } from './lattice/grid.js';
import {
  type AnyLatticeEvent,
  type ChangeEvent,
  type ContinuumEvent,
  type ExchangeEvent,
  isLatticeStart,
  type StartEvent,
  type Transition,
} from './types.js';

// V8 folds a module's own constants into a hot loop, but looks up an imported one each time.
const BITS = MOVE_BITS;
const MASK = MOVE_MASK;
const CHANGE = Move.change;
const DX = STEP_X;
const DY = STEP_Y;
const KINDS = Array.from(STEP_X, (_, move) => (isSwap(move) ? 'exchange' : 'hop'));

function changeEvent(
  time: number,
  index: number,
  particle: number,
  x: number,
  y: number,
  letters: number,
): ChangeEvent {
  const [from, to] = [String.fromCharCode(letters >> 8), String.fromCharCode(letters & 255)];
  return { kind: 'change', time, index, particle, x, y, dx: 0, dy: 0, from, to };
}

/** `stride` is the lattice's width + 1, and `other` the row's entry in that column. */
export function latticeEvent(
  time: number,
  index: number,
  particle: number,
  move: number,
  stride: number,
  other = 0,
): Transition<AnyLatticeEvent> {
  const cell = move >> BITS;
  const x = (cell / stride) | 0;
  const code = move & MASK;
  if (code === CHANGE) return changeEvent(time, index, particle, x, cell - x * stride + 1, other);
  const kind = KINDS[code];
  const tracer = kind === 'exchange' ? other : undefined;
  // One literal for both kinds keeps users' callbacks monomorphic, which makes them several times faster.
  return {
    kind,
    time,
    index,
    particle,
    tracer,
    x,
    y: cell - x * stride + 1,
    dx: DX[code],
    dy: DY[code],
  } as ExchangeEvent;
}

function continuumEvent(batch: ContinuumBatch, row: number, index: number): Transition<ContinuumEvent> {
  const time = batch.time[row];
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
  return isLatticeStart(start) ? latticeOf(start).width + 1 : 0;
}

/** A row of a batch as an event object, which shares nothing with the batch. */
export function eventAt(batch: Batch, row: number, stride: number): Transition {
  const index = batch.index === undefined ? batch.first + row : batch.index[row];
  if (batch.kind === 'continuum') return continuumEvent(batch, row, index);
  return latticeEvent(batch.time[row], index, batch.particle[row], batch.move[row], stride, batch.other?.[row]);
}
