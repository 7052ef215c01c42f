import type { Lattice } from '../../models/lattice.js';
import { type LatticeBatch, MOVE_BITS, MOVE_MASK, Move } from '../batch.js';
import { latticeOf } from '../geometry.js';
import type { LatticePositions, LatticeStart } from '../types.js';

/** The step of whoever starts at a move's cell, by the move's low bits. */
export const STEP_X = Int32Array.of(1, -1, 0, 0, 1, -1, 0, 0, 2, -2, 0, 0, 0, 0, 0, 0);
export const STEP_Y = Int32Array.of(0, 0, 1, -1, 0, 0, 1, -1, 0, 0, 1, -1, 1, -1, 1, -1);

/** A set of moves, with one bit for each code. */
const bitsOf = (...codes: number[]): number => codes.reduce((bits, code) => bits | (1 << code), 0);
const ROUND_SWAPS = bitsOf(Move.swapUpRound, Move.swapDownRound);
const ROUNDS = bitsOf(Move.upRound, Move.downRound) | ROUND_SWAPS;
const SWAPS =
  bitsOf(Move.swapRight, Move.swapLeft, Move.longSwapRight, Move.longSwapLeft, Move.swapUp, Move.swapDown) |
  ROUND_SWAPS;
const PROBES = bitsOf(Move.enterProbe, Move.leaveProbe);
// V8 folds a module's own constants into a hot loop, but looks up an imported one each time.
const MASK = MOVE_MASK;

export function isSwap(move: number): boolean {
  return ((SWAPS >> (move & MASK)) & 1) === 1;
}

export function goesRound(move: number): boolean {
  return ((ROUNDS >> (move & MASK)) & 1) === 1;
}

export function touchesProbe(move: number): boolean {
  return ((PROBES >> (move & MASK)) & 1) === 1;
}

/** Who starts at a move's cell: the particle that hops, or the tracer that swaps. */
export function stepperOf(batch: LatticeBatch, row: number): number {
  return isSwap(batch.move[row]) ? (batch.tracer?.[row] ?? 0) : batch.particle[row];
}

/** How far a row of a batch moves the first tracer along x. */
export function tracerStep(batch: LatticeBatch, row: number): number {
  return stepperOf(batch, row) === 0 ? STEP_X[batch.move[row] & MASK] : 0;
}

/** The numbering of cells that batches use: column by column, with one spare cell above each. */
export class Grid {
  readonly lattice: Lattice;
  readonly stride: number;
  readonly cells: number;
  /** How many tracers there are. They have the lowest ids. */
  readonly tracers: number;
  /** Whether the first tracer's frame follows it across the channel too: it changes rows, and there are no walls. */
  readonly rolls: boolean;
  /** The change of cell for each move, before wrapping. */
  readonly steps: Int32Array;

  constructor(start: LatticeStart) {
    this.lattice = latticeOf(start);
    this.stride = this.lattice.width + 1;
    this.cells = this.lattice.length * this.stride;
    const { width, sides, tracers } = this.lattice;
    this.tracers = tracers.length;
    this.rolls = sides === 'periodic' && tracers[0].sideRate > 0;
    this.steps = STEP_X.map((dx, move) => dx * this.stride + STEP_Y[move] * (goesRound(move) ? 1 - width : 1));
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

  /** A cell in the frame of the first tracer at `tracer`, which has that in column 0, and in row 1 if it rolls. */
  frameCell(cell: number, tracer: number): number {
    const { stride } = this;
    const row = tracer % stride;
    if (!this.rolls) return this.wrap(cell - tracer + row);
    return this.wrap(cell - tracer + (cell % stride < row ? stride - 1 : 0));
  }

  /** The pressure site's cell while the first tracer is at `tracer`. */
  probe(tracer: number): number {
    return this.wrap(this.cell(this.column(tracer) + (this.lattice.probeColumn ?? 0), this.stride));
  }

  cellsOf({ x, y }: LatticePositions): Int32Array {
    return x.map((column, particle) => this.cell(column, y[particle]));
  }
}
