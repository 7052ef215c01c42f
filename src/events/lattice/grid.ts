import type { Lattice } from '../../models/lattice.js';
import { mostParticles, possibleIn } from '../../models/rules/possible.js';
import { HOLE, isTracer, type Rule, type RuleTable } from '../../models/rules/table.js';
import { FURTHER, type LatticeBatch, MOVE_BITS, MOVE_MASK, Move } from '../batch.js';
import { latticeOf } from '../geometry.js';
import type { LatticePositions, LatticeStart } from '../types.js';

const X_OF_KIND = [1, -1, 0, 0, 1, -1, 0, 0, 2, -2, 0, 0, 0, 0, 0, 0];
const Y_OF_KIND = [0, 0, 1, -1, 0, 0, 1, -1, 0, 0, 1, -1, 1, -1, 1, -1];

const stepsOf = (ofKind: number[]): Int32Array =>
  Int32Array.from({ length: MOVE_MASK + 1 }, (_, code) =>
    code === Move.change ? 0 : ofKind[code % FURTHER] * (1 + Math.floor(code / FURTHER)),
  );

/** The step of whoever starts at a move's cell, by the move's low bits. */
export const STEP_X = stepsOf(X_OF_KIND);
export const STEP_Y = stepsOf(Y_OF_KIND);

/** A set of moves, with one bit for each kind. */
const bitsOf = (...codes: number[]): number => codes.reduce((bits, code) => bits | (1 << code), 0);
const ROUND_SWAPS = bitsOf(Move.swapUpRound, Move.swapDownRound);
const ROUNDS = bitsOf(Move.upRound, Move.downRound) | ROUND_SWAPS;
const SWAPS =
  bitsOf(Move.swapRight, Move.swapLeft, Move.longSwapRight, Move.longSwapLeft, Move.swapUp, Move.swapDown) |
  ROUND_SWAPS;
// V8 folds a module's own constants into a hot loop, but looks up an imported one each time.
const MASK = MOVE_MASK;
const KIND_MASK = FURTHER - 1;

export function isSwap(move: number): boolean {
  return ((SWAPS >> (move & KIND_MASK)) & 1) === 1;
}

export function goesRound(move: number): boolean {
  return ((ROUNDS >> (move & KIND_MASK)) & 1) === 1;
}

export function touchesProbe(move: number): boolean {
  return (move & MASK) === Move.enterProbe || (move & MASK) === Move.leaveProbe;
}

/** Who starts at a move's cell: the particle that hops or changes, or the `other` of a swap. */
export function stepperOf(batch: LatticeBatch, row: number): number {
  return isSwap(batch.move[row]) ? (batch.other?.[row] ?? 0) : batch.particle[row];
}

/** How far a row of a batch moves a particle along x. */
export function stepOf(batch: LatticeBatch, row: number, id: number): number {
  const step = STEP_X[batch.move[row] & MASK];
  return stepperOf(batch, row) === id ? step : batch.particle[row] === id ? 0 - step : 0;
}

/** Whether batches have the column `other`. */
export function needsOther({ tracers, table }: Pick<Lattice, 'table'> & { tracers: unknown[] }): boolean {
  const changesOrSwapsBath = ({ from, to, step }: Rule): boolean =>
    !step || (to !== HOLE && !isTracer(table as RuleTable, from));
  return tracers.length > 1 || (table !== undefined && possibleIn(table).rules.some(changesOrSwapsBath));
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
    this.steps = STEP_X.map(
      (dx, move) => dx * this.stride + STEP_Y[move] - (goesRound(move) ? Math.sign(STEP_Y[move]) * width : 0),
    );
  }

  /** One more than the highest id that a particle can have. */
  get ids(): number {
    const { table, particles } = this.lattice;
    return table ? mostParticles(table) : this.tracers + particles;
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

  /** A free id has the cell −1. */
  cellsOf({ x, y }: LatticePositions): Int32Array {
    return x.map((column, particle) => this.cell(column, y[particle]));
  }
}
