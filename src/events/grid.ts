import type { Lattice } from '../models/lattice.js';
import { type LatticeBatch, MOVE_BITS, MOVE_MASK, Move } from './batch.js';
import { latticeOf } from './geometry.js';
import type { LatticePositions, LatticeStart } from './types.js';

/** The step of whoever starts at a move's cell, by the move's low bits. */
export const STEP_X = Int32Array.of(1, -1, 0, 0, 1, -1, 0, 0);
export const STEP_Y = Int32Array.of(0, 0, 1, -1, 0, 0, 1, -1);

export function isSwap(move: number): boolean {
  return (move & MOVE_MASK & ~1) === Move.swapRight;
}

/** How far a row of a batch moves the tracer along x. */
export function tracerStep(batch: LatticeBatch, row: number): number {
  const move = batch.move[row];
  return batch.particle[row] === 0 || isSwap(move) ? STEP_X[move & MOVE_MASK] : 0;
}

/** The numbering of cells that batches use: column by column, with one spare cell above each. */
export class Grid {
  readonly lattice: Lattice;
  readonly stride: number;
  readonly cells: number;
  /** The change of cell for each move, before wrapping. */
  readonly steps: Int32Array;

  constructor(start: LatticeStart) {
    this.lattice = latticeOf(start);
    this.stride = this.lattice.width + 1;
    this.cells = this.lattice.length * this.stride;
    this.steps = STEP_X.map((dx, move) => dx * this.stride + STEP_Y[move]);
  }

  cell(x: number, y: number): number {
    return x * this.stride + y - 1;
  }

  column(cell: number): number {
    return (cell / this.stride) | 0;
  }

  /** Brings back a cell that is less than one period out. */
  wrap(cell: number): number {
    return cell < 0 ? cell + this.cells : cell >= this.cells ? cell - this.cells : cell;
  }

  destination(move: number): number {
    return this.wrap((move >> MOVE_BITS) + this.steps[move & MOVE_MASK]);
  }

  /** The pressure site's cell while the tracer is at `tracer`. */
  probe(tracer: number): number {
    return this.wrap(this.cell(this.column(tracer) + (this.lattice.probeColumn ?? 0), this.stride));
  }

  cellsOf({ x, y }: LatticePositions): Int32Array {
    return x.map((column, particle) => this.cell(column, y[particle]));
  }
}
