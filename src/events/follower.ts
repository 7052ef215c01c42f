import { type Batch, Code, type LatticeBatch, MOVE_BITS, MOVE_MASK, Move } from './batch.js';
import { copyPositions, framePositions } from './frames.js';
import { Grid, isSwap, stepperOf } from './lattice/grid.js';
import { HOLE_CODE, letterCodesOf, textOfLetters } from './lattice/letters.js';
import { frozenStart, isLatticeStart, type LatticePositions, type LatticeStart, type StartEvent } from './types.js';

const UNMOVED = -1;
/** With this many rows for each particle, the last few of a batch are likely to hold every particle's last move. */
const ROWS_PER_PARTICLE = 40;

/**
 * Follows every particle's cell, a batch at a time. Only its last move matters, and is read when it is asked for. Under
 * rules of the user's own, where any two may swap and letters may change, every row is applied instead.
 */
export class LatticeFollower {
  private readonly grid: Grid;
  /** The tracers' present cells, and the first cell of every other particle. */
  private readonly cells: Int32Array;
  private readonly lastMoves: Int32Array;
  private readonly seenIn: Float64Array;
  private readonly letters?: Uint8Array;
  private batches = 0;
  /** The lowest id whose cell may be unknown, because of a `skim`. */
  private firstLost = Infinity;
  private skimmed = false;

  constructor(start: LatticeStart) {
    this.grid = new Grid(start);
    this.cells = new Int32Array(this.grid.ids);
    this.cells.set(this.grid.cellsOf(start.configuration));
    if (start.table) this.letters = new Uint8Array(this.cells.length).fill(HOLE_CODE);
    this.letters?.set(letterCodesOf(start));
    this.lastMoves = new Int32Array(this.cells.length).fill(UNMOVED);
    this.seenIn = new Float64Array(this.cells.length);
  }

  follow(batch: LatticeBatch): void {
    if (this.letters) this.applyRows(batch, this.letters);
    else this.noteLastMoves(batch);
  }

  private noteLastMoves(batch: LatticeBatch): void {
    const { lastMoves } = this;
    const { count, particle, move } = batch;
    if (this.skimmed) lastMoves.fill(UNMOVED);
    this.skimmed = false;
    if (count > ROWS_PER_PARTICLE * lastMoves.length) this.readBackwards(batch);
    else for (let row = 0; row < count; row++) lastMoves[particle[row]] = move[row];
    this.followTracers(batch);
    while (this.firstLost < lastMoves.length && lastMoves[this.firstLost] !== UNMOVED) this.firstLost++;
  }

  /** Follows the tracers alone, at next to no cost. A bath particle is then lost until `follow` sees it move. */
  skim(batch: LatticeBatch): void {
    this.followTracers(batch);
    this.skimmed = true;
    this.firstLost = this.grid.tracers;
  }

  get knowsAll(): boolean {
    return this.firstLost >= this.cells.length;
  }

  positions(): LatticePositions {
    const { grid, cells, lastMoves, letters } = this;
    const count = letters ? letters.findLastIndex((letter) => letter !== HOLE_CODE) + 1 : cells.length;
    const [x, y] = [new Int32Array(count), new Int32Array(count)];
    for (let id = 0; id < count; id++) {
      if (letters?.[id] === HOLE_CODE) continue;
      const move = lastMoves[id];
      let cell = cells[id];
      if (id >= grid.tracers && move !== UNMOVED) cell = isSwap(move) ? move >> MOVE_BITS : grid.destination(move);
      // The pressure site carries its occupant along with the tracer.
      if (cell % grid.stride === grid.lattice.width) cell = grid.probe(cells[0]);
      x[id] = grid.column(cell);
      y[id] = (cell % grid.stride) + 1;
    }
    return { x, y, ...(letters && { letters: textOfLetters(letters.subarray(0, count)) }) };
  }

  private applyRows({ count, particle, move, other }: LatticeBatch, letters: Uint8Array): void {
    const { grid, cells } = this;
    const { steps } = grid;
    const [bits, mask, firstRare] = [MOVE_BITS, MOVE_MASK, Move.swapRight];
    for (let row = 0; row < count; row++) {
      const code = move[row] & mask;
      cells[particle[row]] = grid.wrap((move[row] >> bits) + steps[code]);
      if (code < firstRare) continue;
      if (code === Move.change) letters[particle[row]] = (other?.[row] ?? 0) & 255;
      if (!isSwap(code)) continue;
      cells[other?.[row] ?? 0] = cells[particle[row]];
      cells[particle[row]] = move[row] >> bits;
    }
  }

  private followTracers(batch: LatticeBatch): void {
    const { grid, cells, seenIn } = this;
    const { special, move } = batch;
    const stamp = ++this.batches;
    for (let entry = special.length - 1, unseen = grid.tracers; entry >= 0 && unseen > 0; entry--) {
      const id = stepperOf(batch, special[entry]);
      if (id >= grid.tracers || seenIn[id] === stamp) continue;
      seenIn[id] = stamp;
      unseen--;
      cells[id] = grid.destination(move[special[entry]]);
    }
  }

  /** Stops once it has seen every bath particle. */
  private readBackwards({ count, particle, move }: LatticeBatch): void {
    const { lastMoves, seenIn } = this;
    const { tracers } = this.grid;
    const stamp = ++this.batches;
    for (let row = count - 1, unseen = lastMoves.length - tracers; row >= 0 && unseen > 0; row--) {
      const id = particle[row];
      if (seenIn[id] === stamp || id < tracers) continue;
      seenIn[id] = stamp;
      unseen--;
      lastMoves[id] = move[row];
    }
  }
}

/** Follows a stream, so that it can be started afresh from the point reached. */
export class Follower {
  private readonly lattice?: LatticeFollower;
  private configuration: StartEvent['configuration'];
  private time: number;
  private index: number;
  private whole = true;

  constructor(private readonly origin: StartEvent) {
    if (isLatticeStart(origin)) this.lattice = new LatticeFollower(origin);
    this.configuration = origin.configuration;
    this.time = origin.time;
    this.index = origin.index;
  }

  /** In the continuum, positions are known at frames alone: the batch should end with one before a `restart`. */
  follow(batch: Batch): void {
    this.time = batch.until;
    // The index stays where the first event went missing, so that the gap shows after a restart too.
    this.whole &&= batch.index === undefined && batch.first === this.index;
    if (this.whole) this.index += batch.count;
    if (batch.kind === 'lattice') {
      this.lattice?.follow(batch);
    } else {
      const row = batch.code.lastIndexOf(Code.frame);
      if (row >= 0) this.configuration = copyPositions(framePositions(batch, row));
    }
  }

  restart(): StartEvent {
    const { time, index } = this;
    const configuration = this.lattice?.positions() ?? this.configuration;
    return frozenStart({ ...this.origin, time, index, configuration } as StartEvent);
  }
}
