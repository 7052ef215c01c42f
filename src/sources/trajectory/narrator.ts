import type { Packet } from '../../events/batch.js';
import { copyPositions } from '../../events/frames.js';
import { Packer } from '../../events/pack.js';
import { frozenStart, type TrajectoryStart } from '../../events/types.js';
import { counted, type Reading, rounded } from './reading.js';
import type { Snapshot } from './snapshot.js';
import { type Passing, Tracks } from './tracks.js';

/** Frames without the tracer wait for its return. Past this many rows only the latest is added, to bound memory. */
const ROWS_HELD = 2 ** 19;
/** What a frame costs beside its rows, in rows. */
const FRAME_OVERHEAD = 50;
const IDS_SHOWN = 10;

interface Sighting {
  time: number;
  x: number;
}

/** Tells a file's frames as events, from the tracer's first sighting to its last. */
export class Narrator {
  private tracks?: Tracks;
  private packer?: Packer;
  private first?: Sighting;
  private last?: Sighting;
  private time = NaN;
  private index = 0;
  private held: Snapshot[] = [];
  private heldRows = 0;
  private readonly frames = { all: 0, withTracer: 0, firstLine: 0 };
  private longest = { interval: 0, line: 0 };
  private readonly someIds = new Set<number>();

  constructor(private readonly reading: Reading) {}

  /** Each batch is valid until the next is asked for. */
  *tell(snapshots: Snapshot[]): Generator<Packet> {
    for (const snapshot of snapshots) {
      const { ids, x } = snapshot.positions;
      this.tracks ??= new Tracks(snapshot.setup, this.reading);
      this.tracks.unwrap(snapshot);
      this.frames.firstLine ||= snapshot.line;
      if (ids.length > 0 || snapshot.setup.params.format === 'lammps') this.frames.all++;
      const tracer = ids.indexOf(this.reading.settings.tracer);
      if (tracer < 0) {
        this.hold(snapshot);
        continue;
      }
      this.frames.withTracer++;
      this.checkDrift(snapshot);
      this.last = { time: snapshot.time, x: x[tracer] };
      this.first ??= this.last;
      const passings = this.tracks.passings(snapshot, tracer);
      if (!this.packer) {
        yield this.start(snapshot);
        continue;
      }
      for (const waiting of this.held.splice(0)) yield* this.add(this.packer, waiting, []);
      this.heldRows = 0;
      yield* this.add(this.packer, snapshot, passings);
    }
    if (this.packer && !this.packer.empty) yield this.packer.take();
  }

  end(): Packet {
    const { reading, frames, first, last, longest } = this;
    const { tracer } = reading.settings;
    if (frames.all === 0) throw reading.fault(undefined, 'it holds no whole frame');
    if (!first || !last) {
      const ids = [...this.someIds].sort((one, other) => one - other);
      const some = `${ids.slice(0, IDS_SHOWN).join(', ')}${ids.length > IDS_SHOWN ? ', …' : ''}`;
      const known = ids.length > 0 ? `the ids from line ${frames.firstLine} on are ${some}` : 'every frame is empty';
      throw reading.fault(undefined, `no particle has the tracer's id ${tracer}; ${known}`);
    }
    if (first === last) throw reading.fault(undefined, `the tracer ${tracer} is in only one frame, and two are needed`);
    if (frames.withTracer < frames.all)
      reading.remark(
        'tracer',
        () =>
          `the tracer is missing from ${frames.all - frames.withTracer} of ${counted(frames.all, 'frame')}, which averages over frames leave out; ` +
          `it is seen from time ${rounded(first.time)} to ${rounded(last.time)}`,
      );
    const share = longest.interval / (last.time - first.time);
    if (share > 0.2 && share * frames.withTracer > 20)
      reading.remark(
        'interval',
        () =>
          `the interval before the frame on line ${longest.line} is ${Math.round(100 * share)}% of the time, so the two frames ` +
          'beside it weigh heavily in averages and their error bars cannot be trusted',
      );
    this.tracks?.checkPeriod();
    return { kind: 'end', time: this.time, index: this.index };
  }

  private start({ time, positions, setup }: Snapshot): TrajectoryStart {
    const start = frozenStart<TrajectoryStart>({
      kind: 'start',
      model: 'trajectory',
      params: setup.params,
      seed: null,
      tracers: [setup.params.tracer],
      time,
      index: 0,
      configuration: copyPositions(positions),
    });
    this.packer = new Packer(start);
    this.time = time;
    return start;
  }

  private hold(snapshot: Snapshot): void {
    const { ids } = snapshot.positions;
    if (!this.packer) {
      for (const id of ids) if (this.someIds.size <= IDS_SHOWN) this.someIds.add(id);
      return;
    }
    if (this.heldRows > ROWS_HELD && this.held.length > 1) this.held.pop();
    this.held.push(snapshot);
    this.heldRows += ids.length + FRAME_OVERHEAD;
  }

  private *add(packer: Packer, { time, positions, line }: Snapshot, passings: Passing[]): Generator<Packet> {
    const interval = time - this.time;
    // A frame is the last event of its time, so an overtake must come after the frame before it.
    const earliest = this.time + Math.max(interval * 1e-9, Math.abs(this.time) * Number.EPSILON);
    for (const { particle, regular, share } of passings) {
      const at = Math.min(time, Math.max(earliest, this.time + share * interval));
      packer.add({ kind: 'overtake', time: at, index: this.index++, particle, regular });
      if (packer.full) yield packer.take();
    }
    packer.add({ kind: 'frame', time, index: this.index++, ...positions });
    if (packer.full) yield packer.take();
    if (interval > this.longest.interval && positions.ids.length > 0) this.longest = { interval, line };
    this.time = time;
  }

  /** Over a long interval the tracer may go right round, and seem hardly to have moved. */
  private checkDrift({ time, line, wrapped, setup }: Snapshot): void {
    const { first, last } = this;
    const { length } = setup.params;
    if (!first || !last || !wrapped || length === null || this.frames.withTracer < 4) return;
    const expected = Math.abs(((last.x - first.x) / (last.time - first.time)) * (time - last.time));
    if (expected > length / 2)
      this.reading.remark(
        'unwrap',
        () =>
          `the frames may be too far apart to unwrap: at its speed so far, the tracer moves ${Number(expected.toPrecision(3))} ` +
          `to reach the frame on line ${line}, over half of the period ${rounded(length)}`,
      );
  }
}
