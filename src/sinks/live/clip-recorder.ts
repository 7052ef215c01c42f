import { max, mean } from 'd3-array';
import { type Batch, Code, type ContinuumBatch, type LatticeBatch, MOVE_MASK, Move } from '../../events/batch.js';
import { LatticeFollower } from '../../events/follower.js';
import { framePositions, nearestImage } from '../../events/frames.js';
import { continuumOf, latticeOf, unitsOf } from '../../events/geometry.js';
import { HOLE_CODE } from '../../events/lattice/letters.js';
import { countUpTo, sliceBatch } from '../../events/slice.js';
import { isLatticeStart, type LatticePositions, type Positions, type StartEvent } from '../../events/types.js';
import { declarationOf } from '../../models/index.js';
import type { Lattice } from '../../models/lattice.js';
import { possibleIn } from '../../models/rules/possible.js';
import { letterKeys } from '../letter-keys.js';
import type { Clip, Still } from './messages.js';
import { Throttle } from './throttle.js';

const CLIP = { stills: 60, everyMilliseconds: 4000, share: 0.015, longestMilliseconds: 2500 };
/** The close view's half-width and half-height, in sites or diameters. */
const REACH = { lattice: 40, continuum: 30, across: 10 };
/** Up to this many particles are all sent, for a view of the whole channel. */
const MOST_PARTICLES = 1000;
/** Between two stills of a lattice, a particle tries each direction this often. */
const TRIES_PER_STILL = 0.1;

const rounded = (length: number): number => Number(length.toPrecision(5));

/** Whether every particle moves soon, so that the bath can be found again from its events after some were skipped. */
function isMobile({ length, width, particles, tracers }: Lattice): boolean {
  const pilesUp = tracers.length > 1 || tracers.some(({ p, q }) => Math.min(p, q) < 0.2 * Math.max(p, q));
  return particles + tracers.length - 1 <= 0.8 * length * width && (width > 1 || !pilesUp);
}

/** How often the quickest particles try each direction. Where nothing moves, changes set the pace. */
function paceOf({ table, p, q }: Lattice): number {
  if (!table) return Math.max(1, (p + q) / 2);
  const { rules } = possibleIn(table);
  const moves = rules.filter(({ step }) => step);
  return max(moves.length > 0 ? moves : rules, ({ rates }) => mean(rates)) ?? 1;
}

function wallsOf(start: StartEvent): [number, number] {
  if (isLatticeStart(start)) return [0.5, latticeOf(start).width + 0.5];
  const { walls } = continuumOf(start);
  if (walls) return walls;
  const { y } = start.configuration;
  return [y.reduce((one, other) => Math.min(one, other)) - 0.5, y.reduce((one, other) => Math.max(one, other)) + 0.5];
}

/**
 * Records clips of a stream. A run passes millions of events between two frames of a screen, so snapshots would only flicker;
 * instead, every few seconds a short stretch is taken whole.
 */
export class ClipRecorder {
  private readonly throttle = new Throttle(CLIP.everyMilliseconds, CLIP.share);
  private readonly follower?: LatticeFollower;
  private readonly mobile: boolean = false;
  private readonly spacing: number = NaN;
  private readonly reach: number;
  private readonly diameters?: number[];
  private readonly whole: boolean;
  /** The clip's own ids for the particles created during it. Under a reused id, one would seem to fly across the lattice. */
  private readonly created = new Map<number, number>();
  private creations = 0;
  private bath: boolean;
  private time: number;
  private wanted = false;
  private recording?: { stills: Still[]; nextTime: number; deadline: number };

  constructor(
    private readonly start: StartEvent,
    private readonly deliver: (clip: Clip) => void,
  ) {
    const lattice = isLatticeStart(start);
    if (lattice) {
      this.follower = new LatticeFollower(start);
      const rules = latticeOf(start);
      this.mobile = !rules.ownRules && isMobile(rules);
      this.spacing = TRIES_PER_STILL / paceOf(rules);
    } else this.diameters = continuumOf(start).tracerDiameters;
    this.reach = Math.min((start.params.length ?? Infinity) / 2, lattice ? REACH.lattice + 0.5 : REACH.continuum);
    this.whole = start.configuration.x.length <= MOST_PARTICLES;
    this.bath = !start.partial;
    this.time = start.time;
  }

  /** Takes in a batch. It records only while someone is `watching`. */
  see(batch: Batch, watching: boolean): void {
    // With events missing, the places of a lattice's particles are not known.
    if (batch.kind === 'lattice' && batch.index) this.bath = false;
    this.wanted ||= watching && !this.recording && this.throttle.take();
    if (this.wanted && (!this.bath || (this.follower?.knowsAll ?? true))) {
      this.wanted = false;
      this.created.clear();
      this.recording = { stills: [], nextTime: this.time, deadline: performance.now() + CLIP.longestMilliseconds };
    }
    if (this.recording) this.throttle.charge(() => this.record(batch));
    else if (batch.kind === 'lattice' && this.mobile && !this.wanted) this.follower?.skim(batch);
    else if (batch.kind === 'lattice') this.follower?.follow(batch);
    this.time = batch.until;
  }

  /** Delivers what has been recorded so far. */
  flush(): void {
    const { start, reach, whole, bath } = this;
    const stills = this.recording?.stills ?? [];
    this.recording = undefined;
    if (stills.length === 0) return;
    const lattice = isLatticeStart(start) ? latticeOf(start) : undefined;
    const periodAcross = lattice?.sides === 'periodic' ? lattice.width : null;
    const edges = wallsOf(start).map((wall) => {
      const y = Math.max(
        stills[0].tracerY - REACH.across - 0.5,
        Math.min(stills[0].tracerY + REACH.across + 0.5, wall),
      );
      return { y, wall: y === wall && !declarationOf(start.model).imported && periodAcross === null };
    });
    this.deliver({
      lattice: lattice !== undefined,
      unit: unitsOf(start).length,
      period: start.params.length,
      periodAcross,
      reach,
      edges,
      probe: edges[1].wall ? lattice?.probeColumn : undefined,
      whole,
      bath,
      companions: [...start.tracers].slice(1),
      diameters: this.diameters,
      keys: start.table && letterKeys(start.table),
      stills,
    });
  }

  private get full(): boolean {
    const { recording } = this;
    return (
      !recording ||
      recording.stills.length >= CLIP.stills ||
      (recording.stills.length > 1 && performance.now() > recording.deadline)
    );
  }

  private record(batch: Batch): void {
    if (batch.kind === 'lattice') this.recordLattice(batch);
    else this.recordFrames(batch);
    if (this.full) this.flush();
  }

  private recordLattice(batch: LatticeBatch): void {
    const { recording, follower } = this;
    if (!recording || !follower) return;
    let from = 0;
    for (; !this.full && recording.nextTime <= batch.until; recording.nextTime += this.spacing) {
      const to = countUpTo(batch.time, recording.nextTime);
      follower.follow(sliceBatch(batch, from, to, recording.nextTime));
      if (this.start.table) this.noteCreations(batch, from, to);
      from = to;
      this.addStill(recording.nextTime, follower.positions(), 0);
    }
    follower.follow(sliceBatch(batch, from, batch.count, batch.until));
    if (this.start.table) this.noteCreations(batch, from, batch.count);
  }

  private noteCreations({ move, other, particle }: LatticeBatch, from: number, to: number): void {
    for (let row = from; row < to; row++)
      if ((move[row] & MOVE_MASK) === Move.change && (other?.[row] ?? 0) >> 8 === HOLE_CODE)
        this.created.set(particle[row], -++this.creations);
  }

  private recordFrames(batch: ContinuumBatch): void {
    const { code, time } = batch;
    for (let row = code.indexOf(Code.frame); row >= 0 && !this.full; row = code.indexOf(Code.frame, row + 1)) {
      const positions = framePositions(batch, row);
      const tracer = positions.ids.indexOf(this.start.tracers[0]);
      if (tracer >= 0) this.addStill(time[row], positions, tracer);
    }
  }

  private addStill(time: number, positions: Positions | LatticePositions, tracer: number): void {
    const { x, y } = positions;
    const still: Still = { time, origin: x[tracer], tracerY: y[tracer], ids: [], x: [], y: [] };
    const { letters } = positions as LatticePositions;
    if (letters) still.letters = letters[tracer];
    for (let row = 0; this.bath && row < x.length; row++) {
      const offset = nearestImage(x[row] - x[tracer], this.start.params.length);
      const near = Math.abs(offset) <= this.reach + 2 && Math.abs(y[row] - y[tracer]) <= REACH.across + 2;
      const isFreeId = this.follower && y[row] === 0;
      if (row === tracer || isFreeId || !(near || this.whole)) continue;
      still.ids.push('ids' in positions ? positions.ids[row] : (this.created.get(row) ?? row));
      if (letters) still.letters += letters[row];
      still.x.push(this.follower ? offset : rounded(offset));
      still.y.push(this.follower ? y[row] : rounded(y[row]));
    }
    this.recording?.stills.push(still);
  }
}
