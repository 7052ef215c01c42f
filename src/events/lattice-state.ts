import { InputError } from '../errors.js';
import { type LatticeBatch, MOVE_BITS, MOVE_MASK, Move } from './batch.js';
import { Grid, isSwap } from './grid.js';
import type { LatticeStart } from './types.js';

// V8 folds a module's own constants into a hot loop, but looks up an imported one each time.
const BITS = MOVE_BITS;
const MASK = MOVE_MASK;
const FIRST_RARE_MOVE = Move.swapRight;

/** The lattice as the tracer sees it. */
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
    for (const cell of cells.subarray(1)) this.filled[cell] = 1;
  }

  // A field, so that `({ occupied }) => …` works.
  readonly occupied = (x: number, y = 0): boolean => {
    if (!Number.isInteger(x) || !Number.isInteger(y))
      throw new InputError(`occupied() takes whole numbers; got ${x}, ${y}`);
    const { grid, wasRead, tracer } = this;
    const row = (tracer % grid.stride) + y;
    if (row < 0 || row >= grid.stride) return false;
    const cell = grid.wrap(tracer + (x % grid.lattice.length) * grid.stride + y);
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
    const { steps, cells } = this.grid;
    const { move, particle } = batch;
    for (let row = from; row < to; row++) {
      const code = move[row] & MASK;
      if (particle[row] === 0 || code >= FIRST_RARE_MOVE) {
        this.applySpecial(move[row], particle[row]);
        return row;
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

  private applySpecial(move: number, particle: number): void {
    const { grid } = this;
    const target = grid.destination(move);
    this.exchange(move >> MOVE_BITS, target);
    if (particle !== 0 && !isSwap(move)) return;
    if (grid.lattice.probeColumn !== undefined) this.exchange(grid.probe(this.tracer), grid.probe(target));
    this.tracer = target;
  }

  private exchange(one: number, other: number): void {
    const { filled } = this;
    const first = filled[one];
    filled[one] = filled[other];
    filled[other] = first;
  }
}
