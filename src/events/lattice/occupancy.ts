import { InputError } from '../../errors.js';
import { type LatticeBatch, MOVE_BITS, MOVE_MASK, Move } from '../batch.js';
import type { LatticeStart } from '../types.js';
import { Grid } from './grid.js';
import { FIRST_BATH_CODE, HOLE_CODE, letterCodesOf } from './letters.js';

// V8 folds a module's own constants into a hot loop, but looks up an imported one each time.
const BITS = MOVE_BITS;
const MASK = MOVE_MASK;
const FIRST_RARE_MOVE = Move.swapRight;
const HOLE = HOLE_CODE;
const FIRST_BATH = FIRST_BATH_CODE;
const WALL = '#'.charCodeAt(0);

/** The lattice as the first tracer sees it. */
export interface LatticeState {
  /** Whether a bath particle is x columns ahead of the tracer and y rows above it. False beyond a wall. */
  occupied(x: number, y?: number): boolean;
  /** The letter there: `.` for a hole, and `#` beyond a wall. In a built-in model tracers are T, and the bath is o. */
  at(x: number, y?: number): string;
}

/** Follows each cell's letter, an event at a time, and notes which of them its reader has looked at. */
export class Occupancy implements LatticeState {
  private readonly grid: Grid;
  private readonly letters: Uint8Array;
  private readonly wasRead: Uint8Array;
  private readonly read: number[] = [];
  private tracer: number;

  constructor(start: LatticeStart) {
    this.grid = new Grid(start);
    const { cells: count, stride } = this.grid;
    this.letters = new Uint8Array(count).fill(HOLE);
    for (let spare = stride - 1; spare < count; spare += stride) this.letters[spare] = WALL;
    this.wasRead = new Uint8Array(count);
    const [cells, letters] = [this.grid.cellsOf(start.configuration), letterCodesOf(start)];
    this.tracer = cells[0];
    for (let id = 0; id < cells.length; id++) if (letters[id] !== HOLE) this.letters[cells[id]] = letters[id];
  }

  // Fields, so that `({ occupied }) => …` works.
  readonly occupied = (x: number, y = 0): boolean => this.look('occupied', x, y) >= FIRST_BATH;
  readonly at = (x: number, y = 0): string => String.fromCharCode(this.look('at', x, y));

  private look(owner: string, x: number, y: number): number {
    if (!Number.isInteger(x) || !Number.isInteger(y))
      throw new InputError(`${owner}() takes whole numbers; got ${x}, ${y}`);
    const { grid, wasRead, tracer } = this;
    const { length, width, sides } = grid.lattice;
    const ownRow = tracer % grid.stride;
    const row = sides === 'periodic' ? (ownRow + (y % width) + width) % width : ownRow + y;
    if (row < 0 || row >= grid.stride) return WALL;
    const cell = grid.wrap(tracer + (x % length) * grid.stride + row - ownRow);
    if (wasRead[cell] === 0) this.read.push(cell);
    wasRead[cell] = 1;
    return this.letters[cell];
  }

  forgetReads(): void {
    while (this.read.length > 0) this.wasRead[this.read.pop() as number] = 0;
  }

  /** Applies rows from `from` on, up to the first that changes what was read. Returns that row, or `to` if none does. */
  applyUntilChange(batch: LatticeBatch, from: number, to: number): number {
    const { letters, wasRead } = this;
    const { steps, cells, tracers } = this.grid;
    const { move, particle } = batch;
    for (let row = from; row < to; row++) {
      const code = move[row] & MASK;
      if (particle[row] < tracers || code >= FIRST_RARE_MOVE) {
        if (this.applyRare(move[row], batch.other?.[row] ?? 0)) return row;
        continue;
      }
      const left = move[row] >> BITS;
      let entered = left + steps[code];
      if (entered >>> 0 >= cells) entered += entered < 0 ? cells : -cells;
      letters[entered] = letters[left];
      letters[left] = HOLE;
      if ((wasRead[left] | wasRead[entered]) !== 0) return row;
    }
    return to;
  }

  /** Returns whether that changes what was read. */
  private applyRare(move: number, other: number): boolean {
    const { grid, wasRead, letters } = this;
    const [from, target] = [move >> MOVE_BITS, grid.destination(move)];
    const code = move & MASK;
    this.exchange(from, target);
    if (code === Move.change) letters[from] = other & 255;
    // The pressure site reads as wall while it is empty.
    else if (code === Move.enterProbe) letters[from] = HOLE;
    else if (code === Move.leaveProbe) letters[from] = WALL;
    if (from !== this.tracer || from === target) return (wasRead[from] | wasRead[target]) !== 0;
    if (grid.lattice.probeColumn !== undefined) this.exchange(grid.probe(from), grid.probe(target));
    this.tracer = target;
    return true;
  }

  private exchange(one: number, other: number): void {
    const { letters } = this;
    const first = letters[one];
    letters[one] = letters[other];
    letters[other] = first;
  }
}
