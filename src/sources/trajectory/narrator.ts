import type { Packet } from '../../events/batch.js';
import { copyPositions } from '../../events/frames.js';
import { Packer } from '../../events/pack.js';
import { frozenStart, type Piece, type Positions, type TrajectoryStart } from '../../events/types.js';
import type { TrajectoryParams } from '../../models/trajectory.js';
import { remarkOnHole } from './holes.js';
import { type Passing, Passings } from './passings.js';
import { counted, type Reading, rounded } from './reading.js';
import { pickRows, type Setup, type Snapshot } from './snapshot.js';
import { TracerWatch } from './tracer-watch.js';

/** Frames without the tracer wait for its return. Past this many rows only the latest is added, to bound memory. */
const ROWS_HELD = 2 ** 19;
/** What a frame costs beside its rows, in rows. */
export const FRAME_OVERHEAD = 50;

/** A tracer over a stretch of its recording's clock, and what is added to that clock in the stream. */
export interface Spell {
  tracer: number;
  from: number;
  to: number;
  delay: number;
}

/** What is known of a stream before it begins. */
export interface Outline {
  /** The id that every piece's tracer has in it. */
  tracer: number;
  window?: TrajectoryParams['window'];
  pieces?: Piece[];
}

/** The piece that is being told. */
interface Telling {
  spell: Spell;
  passings: Passings;
  /** The tracer's last place in the file, and what is added to places since a restart took another course. */
  x: number;
  shift: number;
}

/** Tells frames as events, each piece from its tracer's first sighting to its last. */
export class Narrator {
  private readonly watch = new TracerWatch();
  private packer?: Packer;
  private setup?: Setup;
  private telling?: Telling;
  private firstTime = NaN;
  private time = NaN;
  private index = 0;
  private held: Snapshot[] = [];
  private heldRows = 0;
  private readonly frames = { all: 0, withTracer: 0 };
  private longest = { interval: 0, line: 0 };

  constructor(
    private readonly reading: Reading,
    private readonly outline: Outline,
  ) {}

  /** How many frames have had the tracer. */
  get sightings(): number {
    return this.frames.withTracer;
  }

  /** Each batch is valid until the next is asked for. */
  *tell(snapshots: Snapshot[], spell: Spell): Generator<Packet> {
    for (const snapshot of snapshots) {
      const { positions, setup, time, resumedFrom, returned } = snapshot;
      if (time < spell.from || time > spell.to) continue;
      if (positions.ids.length > 0 || setup.params.format !== 'table') this.frames.all++;
      if (snapshot.holeFrom !== undefined) remarkOnHole(snapshot);
      const current = this.telling?.spell === spell ? this.telling : undefined;
      if (returned) current?.passings.forget(returned);
      if (current && resumedFrom) this.splice(current, resumedFrom, snapshot);
      const sighted = snapshot.tracers.find(({ id }) => id === spell.tracer);
      if (!sighted) {
        if (current) this.hold({ ...snapshot, positions: this.view(snapshot, current) });
        continue;
      }
      const telling = current ?? this.begin(spell, setup);
      const row = positions.ids.indexOf(spell.tracer);
      const passings = telling.passings.since(positions, row, snapshot);
      telling.x = positions.x[row];
      this.frames.withTracer++;
      this.watch.see(snapshot, row, sighted.z);
      if (!this.packer) {
        yield this.start(snapshot, telling);
        continue;
      }
      if (this.held.length > 0)
        for (const waiting of this.held.splice(0)) yield* this.add(this.packer, waiting, waiting.positions, spell, []);
      this.heldRows = 0;
      const others = snapshot.tracers;
      const ofBath =
        others.length > 1 ? passings.filter(({ particle }) => others.every(({ id }) => id !== particle)) : passings;
      yield* this.add(this.packer, snapshot, this.view(snapshot, telling), spell, ofBath);
    }
    if (this.packer && !this.packer.empty) yield this.packer.take();
  }

  end(): Packet {
    const { reading, frames, longest, firstTime, time } = this;
    const { pieces } = this.outline;
    if (frames.withTracer < frames.all)
      reading.remarkOnAll(
        'tracer',
        `the tracer is missing from ${frames.all - frames.withTracer} of ${counted(frames.all, 'frame')}, which averages over frames leave out` +
          (pieces ? '' : `; it is seen from time ${rounded(firstTime)} to ${rounded(time)}`),
      );
    const share = longest.interval / (time - firstTime);
    if (share > 0.2 && share * frames.withTracer > 20)
      reading.remarkOnAll(
        'interval',
        `the interval before the frame on line ${longest.line} is ${Math.round(100 * share)}% of the time, so the two frames ` +
          'beside it weigh heavily in averages and their error bars cannot be trusted',
      );
    this.watch.finish(this.setup as Setup, reading);
    return { kind: 'end', time, index: this.index };
  }

  private begin(spell: Spell, setup: Setup): Telling {
    this.watch.interrupt();
    this.held = [];
    this.time = NaN;
    this.telling = { spell, passings: new Passings(setup.params.length), x: NaN, shift: 0 };
    return this.telling;
  }

  /** The continued run is moved along the channel, to take up where the tracer was. Nobody is passed on the way. */
  private splice(telling: Telling, resumed: Positions, snapshot: Snapshot): void {
    const row = resumed.ids.indexOf(telling.spell.tracer);
    if (row < 0) return;
    telling.shift += telling.x - resumed.x[row];
    telling.passings.since(resumed, row, snapshot);
  }

  private start(snapshot: Snapshot, telling: Telling): TrajectoryStart {
    const { tracer, window = snapshot.setup.params.window, pieces } = this.outline;
    const { format, ...rest } = snapshot.setup.params;
    const time = snapshot.time + telling.spell.delay;
    const start = frozenStart<TrajectoryStart>({
      kind: 'start',
      model: 'trajectory',
      params: { format, tracer, ...this.reading.cast.params(), ...rest, window },
      seed: null,
      tracers: [tracer],
      time,
      index: 0,
      configuration: copyPositions(this.view(snapshot, telling)),
      ...(pieces && { pieces }),
    });
    this.packer = new Packer(start);
    this.setup = snapshot.setup;
    this.firstTime = this.time = time;
    return start;
  }

  /** The tracer changes ids with whoever has the one that it is to have. */
  private idInStream(id: number, { tracer }: Spell): number {
    return id === tracer ? this.outline.tracer : id === this.outline.tracer ? tracer : id;
  }

  /** A frame as the stream has it: without the other tracers, who are no bath. */
  private view({ positions, tracers, setup }: Snapshot, { spell, shift }: Telling): Positions {
    let seen = positions;
    if (spell.tracer !== this.outline.tracer || tracers.some(({ id }) => id !== spell.tracer)) {
      const others = new Set(tracers.map(({ id }) => id).filter((id) => id !== spell.tracer));
      const ids = positions.ids.map((id) => this.idInStream(id, spell));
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
    spell: Spell,
    passings: Passing[],
  ): Generator<Packet> {
    const time = snapshot.time + spell.delay;
    const interval = time - this.time;
    // A frame is the last event of its time, so an overtake must come after the frame before it.
    const earliest = this.time + Math.max(interval * 1e-9, Math.abs(this.time) * Number.EPSILON);
    for (const { particle, regular, share } of passings) {
      const at = Math.min(time, Math.max(earliest, this.time + share * interval));
      packer.add({
        kind: 'overtake',
        time: at,
        index: this.index++,
        particle: this.idInStream(particle, spell),
        regular,
      });
      if (packer.full) yield packer.take();
    }
    // A spread would cost as much as reading a small frame.
    const { ids, x, y, vx, vy, stage } = positions;
    packer.add({ kind: 'frame', time, index: this.index++, ids, x, y, vx, vy, stage });
    if (packer.full) yield packer.take();
    if (interval > this.longest.interval && positions.ids.length > 0) this.longest = { interval, line: snapshot.line };
    this.time = time;
  }
}
