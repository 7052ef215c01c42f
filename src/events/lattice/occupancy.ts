import { InputError } from '../../errors.js';
import { type LatticeBatch, MOVE_BITS, MOVE_MASK, Move } from '../batch.js';
import type { LatticeStart } from '../types.js';
import { Grid } from './grid.js';

// V8 folds a module's own constants into a hot loop, but looks up an imported one each time.
const BITS = MOVE_BITS;
const MASK = MOVE_MASK;
const FIRST_RARE_MOVE = Move.swapRight;

/** The lattice as the first tracer sees it. */
export interface LatticeState {
  /** Whether a bath particle is x columns ahead of the tracer and y rows above it. False beyond a wall. */
  occupied(x: number, y?: number): boolean;
}

/** Follows which cells are occupied, an event at a time, and notes which of them its reader has looked at. */
export class Occupancy implements LatticeState {
  private readonly grid: Grid;
  private readonly filled: Uint8Array;
  private readonly wasRead: Uint8Array;
  private readonly read: number[] = [];
  private tracer: number;

  constructor(start: LatticeStart) {
    this.grid = new Grid(start);
    this.filled = new Uint8Array(this.grid.cells);
    this.wasRead = new Uint8Array(this.grid.cells);
    const cells = this.grid.cellsOf(start.configuration);
    this.tracer = cells[0];
    for (const cell of cells.subarray(this.grid.tracers)) this.filled[cell] = 1;
  }

  // A field, so that `({ occupied }) => …` works.
  readonly occupied = (x: number, y = 0): boolean => {
    if (!Number.isInteger(x) || !Number.isInteger(y))
      throw new InputError(`occupied() takes whole numbers; got ${x}, ${y}`);
    const { grid, wasRead, tracer } = this;
    const { length, width, sides } = grid.lattice;
    const ownRow = tracer % grid.stride;
    const row = sides === 'periodic' ? (ownRow + (y % width) + width) % width : ownRow + y;
    if (row < 0 || row >= grid.stride) return false;
    const cell = grid.wrap(tracer + (x % length) * grid.stride + row - ownRow);
    if (wasRead[cell] === 0) this.read.push(cell);
    wasRead[cell] = 1;
    return this.filled[cell] === 1;
  };

  forgetReads(): void {
    while (this.read.length > 0) this.wasRead[this.read.pop() as number] = 0;
  }

  /** Applies rows from `from` on, up to the first that changes what was read. Returns that row, or `to` if none does. */
  applyUntilChange(batch: LatticeBatch, from: number, to: number): number {
    const { filled, wasRead } = this;
    const { steps, cells, tracers } = this.grid;
    const { move, particle } = batch;
    for (let row = from; row < to; row++) {
      const code = move[row] & MASK;
      if (particle[row] < tracers || code >= FIRST_RARE_MOVE) {
        if (this.applyRare(move[row])) return row;
        continue;
      }
      const left = move[row] >> BITS;
      let entered = left + steps[code];
      if (entered >>> 0 >= cells) entered += entered < 0 ? cells : -cells;
      filled[left] = 0;
      filled[entered] = 1;
      if ((wasRead[left] | wasRead[entered]) !== 0) return row;
    }
    return to;
  }

  /** Returns whether that changes what was read. */
  private applyRare(move: number): boolean {
    const { grid, wasRead } = this;
    const [from, target] = [move >> MOVE_BITS, grid.destination(move)];
    this.exchange(from, target);
    if (from !== this.tracer) return (wasRead[from] | wasRead[target]) !== 0;
    if (grid.lattice.probeColumn !== undefined) this.exchange(grid.probe(from), grid.probe(target));
    this.tracer = target;
    return true;
  }

  private exchange(one: number, other: number): void {
    const { filled } = this;
    const first = filled[one];
    filled[one] = filled[other];
    filled[other] = first;
  }
}
