import type { Packet } from '../../../events/batch.js';
import { copyPositions } from '../../../events/frames.js';
import { Packer } from '../../../events/pack.js';
import { frozenStart, type Piece, type Positions, type TrajectoryStart } from '../../../events/types.js';
import type { TrajectoryParams } from '../../../models/trajectory.js';
import { pickRows } from '../frame-builder.js';
import type { Reading } from '../reading.js';
import type { RecordingSetup, Snapshot } from '../snapshot.js';
import { type Overtake, OvertakeFinder } from '../tracking/overtakes.js';

/** Frames without the tracer wait for its return. Past this many rows only the latest is added, to bound memory. */
const ROWS_HELD = 2 ** 19;
/** What a frame costs beside its rows, in rows. */
export const FRAME_OVERHEAD = 50;

/** A tracer over a stretch of its recording's clock, and what is added to that clock in the stream. */
export interface TracerSegment {
  tracer: number;
  from: number;
  to: number;
  delay: number;
}

/** What is known of a stream before it begins. */
export interface StreamOutline {
  /** The id that every piece's tracer has in the stream. */
  tracer: number;
  window?: TrajectoryParams['window'];
  pieces?: Piece[];
}

/** The times of a stream's first and latest frames, and its longest interval with the line of the frame after it. */
export interface StreamTimes {
  from: number;
  to: number;
  longest: { interval: number; line: number };
}

/** The piece whose frames are being turned into events. */
interface OpenPiece {
  segment: TracerSegment;
  overtakes: OvertakeFinder;
  /** The tracer's last place in the file, and what is added to places since a restart diverged. */
  x: number;
  shift: number;
}

/** Turns frames into events, each piece from its tracer's first sighting to its last. */
export class FramesToEvents {
  /** How many frames have had the tracer. */
  sightings = 0;
  readonly times: StreamTimes = { from: NaN, to: NaN, longest: { interval: 0, line: 0 } };
  private packer?: Packer;
  private piece?: OpenPiece;
  private index = 0;
  private held: Snapshot[] = [];
  private heldRows = 0;

  constructor(
    private readonly reading: Reading,
    private readonly outline: StreamOutline,
    /** Hears of each frame that lies within a segment. */
    private readonly onFrame: (snapshot: Snapshot, segment: TracerSegment) => void,
  ) {}

  /** Each batch is valid until the next is asked for. */
  *convert(snapshots: Snapshot[], segment: TracerSegment): Generator<Packet> {
    for (const snapshot of snapshots) {
      const { positions, setup, time, resumedFrom, returned } = snapshot;
      if (time < segment.from || time > segment.to) continue;
      this.onFrame(snapshot, segment);
      const current = this.piece?.segment === segment ? this.piece : undefined;
      if (returned) current?.overtakes.forget(returned);
      if (current && resumedFrom) this.splice(current, resumedFrom, snapshot);
      if (!snapshot.tracers.some(({ id }) => id === segment.tracer)) {
        if (current) this.hold({ ...snapshot, positions: this.inStream(snapshot, current) });
        continue;
      }
      const piece = current ?? this.begin(segment, setup);
      const row = positions.ids.indexOf(segment.tracer);
      const overtakes = piece.overtakes.since(positions, row, snapshot);
      piece.x = positions.x[row];
      this.sightings++;
      if (!this.packer) {
        yield this.start(snapshot, piece);
        continue;
      }
      if (this.held.length > 0)
        for (const waiting of this.held.splice(0))
          yield* this.add(this.packer, waiting, waiting.positions, segment, []);
      this.heldRows = 0;
      const others = snapshot.tracers;
      const ofBath =
        others.length > 1 ? overtakes.filter(({ particle }) => others.every(({ id }) => id !== particle)) : overtakes;
      yield* this.add(this.packer, snapshot, this.inStream(snapshot, piece), segment, ofBath);
    }
    if (this.packer && !this.packer.empty) yield this.packer.take();
  }

  end(): Packet {
    return { kind: 'end', time: this.times.to, index: this.index };
  }

  private begin(segment: TracerSegment, setup: RecordingSetup): OpenPiece {
    this.held = [];
    this.times.to = NaN;
    this.piece = { segment, overtakes: new OvertakeFinder(setup.params.length), x: NaN, shift: 0 };
    return this.piece;
  }

  /** The continued run is moved along the channel, to take up where the tracer was. The move gives no overtakes. */
  private splice(piece: OpenPiece, resumed: Positions, snapshot: Snapshot): void {
    const row = resumed.ids.indexOf(piece.segment.tracer);
    if (row < 0) return;
    piece.shift += piece.x - resumed.x[row];
    piece.overtakes.since(resumed, row, snapshot);
  }

  private start(snapshot: Snapshot, piece: OpenPiece): TrajectoryStart {
    const { tracer, window = snapshot.setup.params.window, pieces } = this.outline;
    const { format, ...rest } = snapshot.setup.params;
    const time = snapshot.time + piece.segment.delay;
    const start = frozenStart<TrajectoryStart>({
      kind: 'start',
      model: 'trajectory',
      params: { format, tracer, ...this.reading.particles.params(), ...rest, window },
      seed: null,
      tracers: [tracer],
      time,
      index: 0,
      configuration: copyPositions(this.inStream(snapshot, piece)),
      ...(pieces && { pieces }),
    });
    this.packer = new Packer(start);
    this.times.from = this.times.to = time;
    return start;
  }

  /** Every piece's tracer has one id in the stream, so it swaps ids with the particle that has that one. */
  private idInStream(id: number, { tracer }: TracerSegment): number {
    return id === tracer ? this.outline.tracer : id === this.outline.tracer ? tracer : id;
  }

  /** A frame as the stream has it: without the other tracers, which are not bath. */
  private inStream({ positions, tracers, setup }: Snapshot, { segment, shift }: OpenPiece): Positions {
    let seen = positions;
    if (segment.tracer !== this.outline.tracer || tracers.some(({ id }) => id !== segment.tracer)) {
      const others = new Set(tracers.map(({ id }) => id).filter((id) => id !== segment.tracer));
      const ids = positions.ids.map((id) => this.idInStream(id, segment));
      const rows = [...ids.keys()].filter((row) => !others.has(positions.ids[row]));
      seen = pickRows(
        { ...positions, ids },
        rows.sort((one, other) => ids[one] - ids[other]),
      );
    }
    if (shift === 0) return seen;
    const stage = setup.params.window && { stage: new Float64Array(seen.x.length).fill(shift) };
    return { ...seen, x: seen.x.map((x) => x + shift), ...stage };
  }

  private hold(snapshot: Snapshot): void {
    if (this.heldRows > ROWS_HELD && this.held.length > 1) this.held.pop();
    this.held.push(snapshot);
    this.heldRows += snapshot.positions.ids.length + FRAME_OVERHEAD;
  }

  private *add(
    packer: Packer,
    snapshot: Snapshot,
    positions: Positions,
    segment: TracerSegment,
    overtakes: Overtake[],
  ): Generator<Packet> {
    const time = snapshot.time + segment.delay;
    const interval = time - this.times.to;
    // A frame is the last event of its time, so an overtake must come after the frame before it.
    const earliest = this.times.to + Math.max(interval * 1e-9, Math.abs(this.times.to) * Number.EPSILON);
    for (const { particle, regular, share } of overtakes) {
      const at = Math.min(time, Math.max(earliest, this.times.to + share * interval));
      packer.add({
        kind: 'overtake',
        time: at,
        index: this.index++,
        particle: this.idInStream(particle, segment),
        regular,
      });
      if (packer.full) yield packer.take();
    }
    // A spread would cost as much as reading a small frame.
    const { ids, x, y, vx, vy, stage } = positions;
    packer.add({ kind: 'frame', time, index: this.index++, ids, x, y, vx, vy, stage });
    if (packer.full) yield packer.take();
    if (interval > this.times.longest.interval && positions.ids.length > 0)
      this.times.longest = { interval, line: snapshot.line };
    this.times.to = time;
  }
}
