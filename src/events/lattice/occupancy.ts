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
/** Further than any lattice is long. */
const NOWHERE = -(2 ** 30);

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
  private lastX = NOWHERE;
  private lastY = 0;
  private lastCell = 0;

  constructor(start: LatticeStart) {
    this.grid = new Grid(start);
    const { cells: count, stride } = this.grid;
    // One more cell stands for all that is beyond the walls.
    this.letters = new Uint8Array(count + 1).fill(HOLE).fill(WALL, count);
    for (let spare = stride - 1; spare < count; spare += stride) this.letters[spare] = WALL;
    this.wasRead = new Uint8Array(count + 1);
    const [cells, letters] = [this.grid.cellsOf(start.configuration), letterCodesOf(start)];
    this.tracer = cells[0];
    for (let id = 0; id < cells.length; id++) if (letters[id] !== HOLE) this.letters[cells[id]] = letters[id];
  }

  // Fields, so that `({ occupied }) => …` works.
  readonly occupied = (x: number, y = 0): boolean => this.look('occupied', x, y) >= FIRST_BATH;
  readonly at = (x: number, y = 0): string => String.fromCharCode(this.look('at', x, y));

  private look(owner: string, x: number, y: number): number {
    // A function that is called at every event mostly asks for the same site again.
    if (x !== this.lastX || y !== this.lastY) this.find(owner, x, y);
    return this.letters[this.lastCell];
  }

  private find(owner: string, x: number, y: number): void {
    if (!Number.isInteger(x) || !Number.isInteger(y))
      throw new InputError(`${owner}() takes whole numbers; got ${x}, ${y}`);
    const { grid, wasRead, tracer } = this;
    const { length, width, sides } = grid.lattice;
    const ownRow = tracer % grid.stride;
    const row = sides === 'periodic' ? (ownRow + (y % width) + width) % width : ownRow + y;
    const isOutside = row < 0 || row >= grid.stride;
    const cell = isOutside ? grid.cells : grid.wrap(tracer + (x % length) * grid.stride + row - ownRow);
    if (wasRead[cell] === 0) this.read.push(cell);
    wasRead[cell] = 1;
    this.lastX = x;
    this.lastY = y;
    this.lastCell = cell;
  }

  forgetReads(): void {
    while (this.read.length > 0) this.wasRead[this.read.pop() as number] = 0;
    this.lastX = NOWHERE;
  }

  apply(batch: LatticeBatch, row: number): void {
    const move = batch.move[row];
    const code = move & MASK;
    if (batch.particle[row] < this.grid.tracers || code >= FIRST_RARE_MOVE)
      this.applyRare(move, batch.other?.[row] ?? 0);
    else this.hop(move >> BITS, code);
  }

  /** Returns the cell that was entered. */
  private hop(left: number, code: number): number {
    const { letters, grid } = this;
    let entered = left + grid.steps[code];
    if (entered >>> 0 >= grid.cells) entered += entered < 0 ? grid.cells : -grid.cells;
    letters[entered] = letters[left];
    letters[left] = HOLE;
    return entered;
  }

  /** Applies rows from `from` on, up to the first that changes what was read. Returns that row, or `to` if none does. */
  applyUntilChange(batch: LatticeBatch, from: number, to: number): number {
    const { wasRead } = this;
    const { tracers } = this.grid;
    const { move, particle } = batch;
    for (let row = from; row < to; row++) {
      const code = move[row] & MASK;
      if (particle[row] < tracers || code >= FIRST_RARE_MOVE) {
        if (this.applyRare(move[row], batch.other?.[row] ?? 0)) return row;
        continue;
      }
      const left = move[row] >> BITS;
      const entered = this.hop(left, code);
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
    this.lastX = NOWHERE;
    return true;
  }

  private exchange(one: number, other: number): void {
    const { letters } = this;
    const first = letters[one];
    letters[one] = letters[other];
    letters[other] = first;
  }
}
