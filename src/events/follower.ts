import { type Batch, Code, type LatticeBatch, MOVE_BITS } from './batch.js';
import { copyPositions, framePositions } from './frames.js';
import { Grid, isSwap } from './grid.js';
import { frozenStart, isLatticeStart, type LatticePositions, type LatticeStart, type StartEvent } from './types.js';

/** Follows every particle's cell, a batch at a time. */
class LatticeFollower {
  private readonly grid: Grid;
  private readonly cells: Int32Array;
  private readonly seenIn: Float64Array;
  private batches = 0;

  constructor(start: LatticeStart) {
    this.grid = new Grid(start);
    this.cells = this.grid.cellsOf(start.configuration);
    this.seenIn = new Float64Array(this.cells.length);
  }

  /** Only a particle's last move matters, so this reads backwards and stops once it has seen them all. */
  follow(batch: LatticeBatch): void {
    const { grid, cells, seenIn } = this;
    const { particle, move, special } = batch;
    const stamp = ++this.batches;
    for (let row = batch.count - 1, unseen = cells.length - 1; row >= 0 && unseen > 0; row--) {
      const id = particle[row];
      if (seenIn[id] === stamp || id === 0) continue;
      seenIn[id] = stamp;
      unseen--;
      cells[id] = isSwap(move[row]) ? move[row] >> MOVE_BITS : grid.destination(move[row]);
    }
    const last = special.findLast((row) => particle[row] === 0 || isSwap(move[row]));
    if (last !== undefined) cells[0] = grid.destination(move[last]);
  }

  positions(): LatticePositions {
    const { grid } = this;
    // The pressure site carries its occupant along with the tracer.
    const cells = this.cells.map((cell) =>
      cell % grid.stride === grid.lattice.width ? grid.probe(this.cells[0]) : cell,
    );
    return { x: cells.map((cell) => grid.column(cell)), y: cells.map((cell) => (cell % grid.stride) + 1) };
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
