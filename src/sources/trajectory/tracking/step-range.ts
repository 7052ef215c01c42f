import { max, mean, pairs } from 'd3-array';
import type { Snapshot } from '../snapshot.js';
import { usualStep } from './usual-step.js';

/** The usual steps are first found from this many frames. */
export const OPENING_FRAMES = 32;
/** With steps in fewer of those frames than this, the longest step stays unknown. */
const FEWEST_FRAMES = 4;
/** The opening's longest step and this share of the next longest are set aside, as they may be jumps. */
const SHARE_SET_ASIDE = 1 / 8;
/** A sample of n frames misses the longest steps, so its own longest is raised by this over n. */
const SMALL_SAMPLE_MARGIN = 16;
/** One frame raises the longest step by at most this factor, so that a faulty step cannot hide later jumps. */
const MOST_GROWTH = 2;

/** The steps of the tracers, or of the bath, into one frame. Sizes are about the drift, and for one usual interval. */
export class FrameSteps {
  count = 0;
  distance = 0;
  duration = 0;
  squares = 0;
  /** The largest size, with its row and its step as it is. */
  longest = 0;
  row = 0;
  step = 0;

  add(row: number, step: number, elapsed: number, size: number): void {
    this.count++;
    this.distance += step;
    this.duration += elapsed;
    this.squares += size * size;
    if (!(size > this.longest)) return;
    this.longest = size;
    this.row = row;
    this.step = step;
  }
}

/** The range in which the steps of the tracers, or of the bath, have lain so far. */
export class StepRange {
  drift = 0;
  /** The longest step about the drift, in one usual interval. */
  longest = Infinity;
  private distance = 0;
  private duration = 0;
  private frames = 0;

  /** Starts from the first frames, any of which may hold a jump. */
  startFrom(opening: Snapshot[], ofTracers: boolean): void {
    const frames = pairs(opening, (from, to) => ({
      steps: stepsBetween(from, to, ofTracers),
      elapsed: to.time - from.time,
    })).filter(({ steps }) => steps.length > 0);
    if (frames.length < FEWEST_FRAMES) return;
    const { drift } = usualStep(frames.map(({ steps, elapsed }) => ({ step: mean(steps) as number, elapsed })));
    const longest = Float64Array.from(
      frames,
      ({ steps, elapsed }) => max(steps, (step) => Math.abs(step - drift * elapsed)) as number,
    ).sort();
    const setAside = 1 + Math.floor(SHARE_SET_ASIDE * frames.length);
    this.drift = drift;
    this.longest = longest[frames.length - 1 - setAside] * (1 + SMALL_SAMPLE_MARGIN / frames.length);
  }

  add({ longest, distance, duration }: FrameSteps): void {
    if (longest > this.longest)
      this.longest = this.longest > 0 ? Math.min(longest, MOST_GROWTH * this.longest) : longest;
    this.distance += distance;
    this.duration += duration;
    if (this.duration > 0 && ++this.frames > OPENING_FRAMES) this.drift = this.distance / this.duration;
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
