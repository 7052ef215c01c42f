import { wrap } from '../channel.js';
import type { RecordingSetup, Snapshot } from '../snapshot.js';
import { periodsJumped, warnOfUndoneJump } from './image-jumps.js';
import { ParticleValues } from './particle-values.js';
import { FrameSteps, OPENING_FRAMES, StepRange } from './step-range.js';
import { UsualInterval } from './usual-step.js';

/** A track's numbers: its unwrapped x, the periods added to it, when it was last seen, and when it last was a tracer. */
const [PLACE, LAPS, SEEN, DRIVEN, TRACK_SIZE] = [0, 1, 2, 3, 4];
/** A step of over this share of the period could as well have gone the other way round. */
const SAFE_STEP = 0.25;

/** The longest step that can be followed. Without a period, a longer one looks like a jump from end to end. */
export function longestSafeStep({ wrapped, setup: { params, extent = Infinity } }: Snapshot): number {
  if (params.length === null) return extent / 2;
  return wrapped ? SAFE_STEP * params.length : Infinity;
}

/** The steps into the latest frame, for the checks. The next frame overwrites them. */
export interface LatestSteps {
  /** Each row's step; NaN for a particle's first sighting. */
  lengths: Float64Array;
  /** Each row's `Crossing`. */
  crossings: Uint8Array;
  bath: FrameSteps;
  /** The first row of the bath whose step is longer than is safe. Such steps are not among `bath`. */
  unsafeRow?: number;
}

/** Whether periods were added to a step: none, at the period's seam between two frames, or over a gap or a jump. */
export const Crossing = { none: 0, seam: 1, other: 2 } as const;

/** Follows each particle from one sighting to the next, and adds the periods that make its x continuous. */
export class Unwrapper {
  readonly interval = new UsualInterval();
  readonly bathRange = new StepRange();
  readonly latest: LatestSteps = { lengths: new Float64Array(0), crossings: new Uint8Array(0), bath: new FrameSteps() };
  private readonly tracerRange = new StepRange();
  private readonly tracks = new ParticleValues(TRACK_SIZE);
  private readonly period: number | null;
  private time = NaN;
  private knowsSteps = false;

  constructor(readonly setup: RecordingSetup) {
    this.period = setup.params.length;
  }

  /** Hears of frames before they are unwrapped. The first that are unwrapped already show the usual steps. */
  expect(snapshots: Snapshot[]): void {
    if (this.knowsSteps || this.period === null) return;
    const opening = snapshots.filter(({ wrapped, repeated }) => !wrapped && !repeated).slice(0, OPENING_FRAMES);
    this.knowsSteps = opening.length > 0;
    this.tracerRange.startFrom(opening, true);
    this.bathRange.startFrom(opening, false);
  }

  /** How many particles have been seen. */
  get particleCount(): number {
    return this.tracks.count;
  }

  /** Unwraps a frame's x in place. */
  unwrap(snapshot: Snapshot): void {
    const { time, wrapped, positions } = snapshot;
    const { ids, x } = positions;
    const { tracks, tracerRange, bathRange, time: before } = this;
    tracks.locate(ids);
    const { values, rows } = tracks;
    for (const { id } of snapshot.tracers) values[rows[ids.indexOf(id)] + DRIVEN] = time;
    this.interval.add(time - before);
    const { lengths, crossings, bath } = this.beginSteps(ids.length);
    const tracers = new FrameSteps();
    const [period, safe, interval] = [this.period ?? 0, longestSafeStep(snapshot), this.interval.value];
    for (let row = 0; row < ids.length; row++) {
      const at = rows[row];
      const last = values[at + PLACE];
      const isTracer = values[at + DRIVEN] === time;
      const afterGap = values[at + SEEN] !== before;
      const elapsed = time - values[at + SEEN];
      const intervals = elapsed > interval ? elapsed / interval : 1;
      const range = isTracer ? tracerRange : bathRange;
      const expected = range.drift * elapsed;
      const known = values[at + LAPS] || 0;
      const seeming = x[row] + known * period - last;
      let laps = 0;
      if (period > 0 && wrapped) {
        if (afterGap ? !Number.isNaN(last) : Math.abs(seeming) >= safe)
          laps = this.lapsOfWrapped(snapshot, row, last, seeming, afterGap);
      } else if (period > 0 && Math.abs(seeming - expected) > period / 2) {
        laps = -periodsJumped(seeming - expected, range.longest * intervals, period);
        if (laps !== 0) warnOfUndoneJump(snapshot, row, -laps);
      }
      x[row] += (known + laps) * period;
      values[at + PLACE] = x[row];
      values[at + LAPS] = known + laps;
      values[at + SEEN] = time;
      const step = x[row] - last;
      lengths[row] = step;
      crossings[row] = laps === 0 ? Crossing.none : wrapped && !afterGap ? Crossing.seam : Crossing.other;
      if (Number.isNaN(step)) continue;
      if (!isTracer && Math.abs(step) > safe) this.noteUnsafeStep(snapshot, row, afterGap);
      else (isTracer ? tracers : bath).add(row, step, elapsed, Math.abs(step - expected) / intervals);
    }
    this.time = time;
    snapshot.bathStep = bath.count > 0 ? bath.distance / bath.count : 0;
    tracerRange.add(tracers);
    bathRange.add(bath);
  }

  /** Takes up the positions that a restart gives for the last frame's time, each in the image nearest to the old one. */
  resume({ ids, x }: Snapshot['positions']): void {
    const { tracks, period } = this;
    tracks.locate(ids);
    const { values, rows } = tracks;
    for (let row = 0; row < ids.length; row++) {
      const laps = (period && Math.round((values[rows[row] + PLACE] - x[row]) / period)) || 0;
      x[row] += laps * (period ?? 0);
      values.set([x[row], laps, this.time], rows[row]);
    }
  }

  private beginSteps(rows: number): LatestSteps {
    const { latest } = this;
    if (latest.lengths.length < rows) {
      latest.lengths = new Float64Array(2 * rows);
      latest.crossings = new Uint8Array(2 * rows);
    }
    latest.bath = new FrameSteps();
    latest.unsafeRow = undefined;
    return latest;
  }

  /** The shortest way round; but a particle that leaves a window at one end and returns at the other has gone round the back. */
  private lapsOfWrapped({ positions }: Snapshot, row: number, last: number, step: number, afterGap: boolean): number {
    const { window } = this.setup.params;
    const period = this.period as number;
    if (!window || !afterGap) return Math.round(-step / period);
    const width = window[1] - window[0];
    const fromMiddle = (x: number): number =>
      wrap(x - (positions.stage?.[row] ?? 0) - window[0] - width / 2 + period / 2, period) - period / 2;
    const across = fromMiddle(last + step) - fromMiddle(last);
    return Math.round((across - step) / period) - (Math.abs(across) > width / 2 ? Math.sign(across) : 0);
  }

  private noteUnsafeStep(snapshot: Snapshot, row: number, afterGap: boolean): void {
    if (!afterGap || !this.setup.params.window) this.latest.unsafeRow ??= row;
    // It left the window at one end and came back at the other, without passing the tracer.
    else if (this.period === null) snapshot.returned = [...(snapshot.returned ?? []), snapshot.positions.ids[row]];
  }
}
