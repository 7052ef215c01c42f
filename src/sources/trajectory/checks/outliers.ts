// Finds steps that stand apart from all the others. A long tail is no fault, so it takes a gap in their sizes.

import { sort } from 'd3-array';

/** Sizes are counted in bins of a factor √2. */
const BINS_PER_DOUBLING = 2;
/** Outliers lie beyond this many empty bins, which is a factor 2 in size. */
const EMPTY_BINS = 2;
/** An outlier is over this many times the root mean square of the other steps. */
export const OUTLIER_FACTOR = 10;
/** At most this share of the frames, or two of them, hold outliers. More are a kind of motion. */
const LARGEST_SHARE = 0.1;
/** Fewer frames than this do not show what is usual. */
const FEWEST_FRAMES = 12;
/** An outlier is over this many times the shortest step, so that a rare move by a pixel or two is none. */
const SHORTEST_STEPS = 2.5;
/** An outlier is over this many times the drift in one interval, so that a mere pause is none. */
const DRIFT_STEPS = 2;

/** A frame's steps. `longest` and `squares` are about the drift and for a usual interval; `step` is the longest as it is. */
interface StepSizes {
  count: number;
  squares: number;
  longest: number;
  step: number;
}

/** The frames whose longest step is of one size. */
interface Bin {
  frames: number;
  steps: number;
  squares: number;
  /** The first of them. */
  first: { order: number; size: number; interval: number; where: string };
}

export class Outliers {
  private readonly bins = new Map<number, Bin>();
  private frames = 0;
  /** The shortest step, which is one pixel or site where positions are whole numbers of those. */
  private shortest = Infinity;

  /** `interval` is the one that was then usual. `describe` is called at once, and only if the frame is worth keeping. */
  add({ longest: size, step, count, squares }: StepSizes, interval: number, describe: () => string): void {
    if (!(size > 0)) return;
    if (Math.abs(step) > 1e-6 * size) this.shortest = Math.min(this.shortest, Math.abs(step));
    const place = Math.floor(BINS_PER_DOUBLING * Math.log2(size));
    let bin = this.bins.get(place);
    if (!bin) {
      bin = { frames: 0, steps: 0, squares: 0, first: { order: this.frames, size, interval, where: describe() } };
      this.bins.set(place, bin);
    }
    this.frames++;
    bin.frames++;
    bin.steps += count;
    bin.squares += squares;
  }

  /** The first outlier, how many there are, and the usual step. */
  find(interval: number, drift: number): { where: string; count: number; usual: number } | undefined {
    const floor = DRIFT_STEPS * Math.abs(drift * interval);
    const sorted = sort(this.bins, ([place]) => place);
    const below = { frames: 0, steps: 0, squares: 0 };
    for (const [at, [place, bin]] of sorted.entries()) {
      const count = this.frames - below.frames;
      const isRare = below.frames >= FEWEST_FRAMES && count <= Math.max(2, LARGEST_SHARE * this.frames);
      if (isRare && place - sorted[at - 1][0] > EMPTY_BINS) {
        const usual = Math.sqrt(below.squares / below.steps);
        const [first] = sorted
          .slice(at)
          .map(([, { first }]) => first)
          // The frames may have been further apart at that time.
          .filter(
            (step) =>
              step.size / Math.max(1, step.interval / interval) >
              Math.max(floor, SHORTEST_STEPS * this.shortest, OUTLIER_FACTOR * usual),
          )
          .sort((one, other) => one.order - other.order);
        if (first) return { where: first.where, count, usual };
      }
      below.frames += bin.frames;
      below.steps += bin.steps;
      below.squares += bin.squares;
    }
    return undefined;
  }
}
