import { InputError } from '../errors.js';
import { type LatticeBatch, MOVE_BITS, MOVE_MASK, Move } from './batch.js';
import { Grid, isSwap } from './grid.js';
import type { LatticeStart } from './types.js';

/** The lattice as the tracer sees it. */
export interface LatticeState {
  /** Whether a bath particle is x columns ahead of the tracer and y rows above it. False beyond a wall. */
  occupied(x: number, y?: number): boolean;
}

/** Follows which cells are occupied, an event at a time, and notes which of them its reader has looked at. */
export class Occupancy implements LatticeState {
  private readonly grid: Grid;
  /** Bit 0 is a bath particle; bit 1 marks a cell that was read. */
  private readonly flags: Uint8Array;
  private readonly read: number[] = [];
  private tracer: number;

  constructor(start: LatticeStart) {
    this.grid = new Grid(start);
    this.flags = new Uint8Array(this.grid.cells);
    const cells = this.grid.cellsOf(start.configuration);
    this.tracer = cells[0];
    for (const cell of cells.subarray(1)) this.flags[cell] = 1;
  }

  // A field, so that `({ occupied }) => …` works.
  readonly occupied = (x: number, y = 0): boolean => {
    if (!Number.isInteger(x) || !Number.isInteger(y))
      throw new InputError(`occupied() takes whole numbers; got ${x}, ${y}`);
    const { grid, flags, tracer } = this;
    const row = (tracer % grid.stride) + y;
    if (row < 0 || row >= grid.stride) return false;
    const cell = grid.wrap(tracer + (x % grid.lattice.length) * grid.stride + y);
    if (flags[cell] < 2) this.read.push(cell);
    flags[cell] |= 2;
    return (flags[cell] & 1) === 1;
  };

  forgetReads(): void {
    while (this.read.length > 0) this.flags[this.read.pop() as number] &= 1;
  }

  /** Applies rows from `from` on, up to the first that changes what was read. Returns that row, or `to` if none does. */
  applyUntilChange(batch: LatticeBatch, from: number, to: number): number {
    const { flags } = this;
    const { steps, cells } = this.grid;
    const { move, particle } = batch;
    for (let row = from; row < to; row++) {
      const code = move[row] & MOVE_MASK;
      if (particle[row] === 0 || code >= Move.swapRight) {
        this.applySpecial(move[row], particle[row]);
        return row;
      }
      const left = move[row] >> MOVE_BITS;
      let entered = left + steps[code];
      if (entered >>> 0 >= cells) entered = this.grid.wrap(entered);
      const before = flags[left];
      const after = flags[entered];
      flags[left] = before & 2;
      flags[entered] = after | 1;
      if ((before | after) > 1) return row;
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
    const difference = (this.flags[one] ^ this.flags[other]) & 1;
    this.flags[one] ^= difference;
    this.flags[other] ^= difference;
  }
}
