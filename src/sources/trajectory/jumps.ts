// Unwrapped positions jump by whole periods where image flags roll over or are reset. That is no motion.

import { median } from './outliers.js';
import { counted } from './reading.js';
import { placeOf, type Snapshot } from './snapshot.js';

/** LAMMPS usually keeps an image flag in ten bits, so that it goes from 511 to −512. */
const ROLL_OVER = 1024;
/** A jump is this many times the longest step so far, and leaves a step of at most so many times. */
const JUMP = { over: 5, leaving: 3 };
/** What printing may add to a step, as a share of the period. */
const ROUNDING = 0.02;
/** The usual steps are first learnt from this many frames, of which some must hold steps. */
export const CALIBRATION_FRAMES = 32;
const FEWEST_STEPS = 4;

/** How the tracers or the bath usually move, over one interval between frames. */
export class Gauge {
  drift = 0;
  /** The longest step about the drift. Until it is known, nothing but a roll-over is undone. */
  longest = Infinity;
  private distance = 0;
  private duration = 0;
  private frames = 0;

  /** Learns from the first frames, any of which may hold a jump. */
  calibrate(frames: Snapshot[], ofTracers: boolean): void {
    const intervals = frames.slice(1).flatMap((frame, at) => {
      const steps = stepsBetween(frames[at], frame, ofTracers);
      return steps.length > 0 ? [{ steps, elapsed: frame.time - frames[at].time }] : [];
    });
    if (intervals.length < FEWEST_STEPS) return;
    const velocities = intervals.map(
      ({ steps, elapsed }) => steps.reduce((sum, step) => sum + step) / steps.length / elapsed,
    );
    this.drift = median(velocities);
    const longest = intervals.map(({ steps, elapsed }) =>
      steps.reduce((most, step) => Math.max(most, Math.abs(step - this.drift * elapsed)), 0),
    );
    // The few longest are set aside, and a short sample is allowed for.
    this.longest =
      Float64Array.from(longest).sort()[longest.length - 2 - (longest.length >> 3)] * (1 + 16 / longest.length);
  }

  /** Takes in a frame's steps. One wild step cannot teach it much. */
  learn(longest: number, distance: number, duration: number): void {
    if (longest > this.longest) this.longest = this.longest > 0 ? Math.min(longest, 2 * this.longest) : longest;
    this.distance += distance;
    this.duration += duration;
    if (this.duration > 0 && ++this.frames > CALIBRATION_FRAMES) this.drift = this.distance / this.duration;
  }

  /** The periods by which a step jumps, given its `excess` over the drift and the usual `intervals` that it took. */
  lapsIn(excess: number, intervals: number, period: number): number {
    const usual = this.longest * intervals;
    const rolled = ROLL_OVER * Math.round(excess / (ROLL_OVER * period));
    const rest = excess - rolled * period;
    const laps = Math.round(rest / period);
    const isJump = (size: number): boolean => Math.abs(size) > JUMP.over * usual;
    const fits = Math.abs(rest - laps * period) < Math.max(JUMP.leaving * usual, ROUNDING * period);
    if (isJump(rest)) return fits ? rolled + laps : 0;
    return isJump(excess) || Math.abs(rest) < period * (ROLL_OVER / 16) ? rolled : 0;
  }
}

function stepsBetween(before: Snapshot, after: Snapshot, ofTracers: boolean): number[] {
  const [from, to] = [before.positions, after.positions];
  const tracers = new Set(after.tracers.map(({ id }) => id));
  const steps: number[] = [];
  for (let row = 0, earlier = 0; row < to.ids.length; row++) {
    while (from.ids[earlier] < to.ids[row]) earlier++;
    if (from.ids[earlier] === to.ids[row] && tracers.has(to.ids[row]) === ofTracers)
      steps.push(to.x[row] - from.x[earlier]);
  }
  return steps;
}

/** Says that a jump of some `laps` is undone, and returns them. */
export function undone(snapshot: Snapshot, row: number, laps: number): number {
  if (laps === 0) return 0;
  const { reading, positions, setup } = snapshot;
  const who = `${setup.params.format === 'table' ? 'particle' : 'atom'} ${reading.cast.nameOf(positions.ids[row])}`;
  const where = placeOf(snapshot, row);
  const cause = laps % ROLL_OVER === 0 ? "LAMMPS's image flags roll over" : 'image flags are reset';
  reading.remark(
    cause,
    (count) =>
      `undid ${counted(count, 'jump')} of whole periods, as when ${cause}: ${who} jumps by ${counted(laps, 'period')} ${where}`,
  );
  return laps;
}
