// Finds steps that stand apart from all the others. A long tail is no fault, so it takes a gap in their sizes.

/** Sizes are counted in bins of a factor √2. */
const BINS_PER_DOUBLING = 2;
/** Outliers lie beyond this many empty bins, are this many times the others' root mean square, and are this rare. */
const APART = { bins: 2, factor: 10, share: 0.1 };
const FEWEST_FRAMES = 12;
const GRAINS = 2.5;

/** A frame's steps. `longest` and `squares` are about the drift and for a usual interval; `step` is the longest as it is. */
export interface Steps {
  count: number;
  squares: number;
  longest: number;
  step: number;
}

export const median = (values: number[]): number => Float64Array.from(values).sort()[values.length >> 1];

/** The frames whose longest step is of one size. */
interface Bin {
  frames: number;
  steps: number;
  squares: number;
  /** The first of them. */
  first: { order: number; size: number; interval: number; where: string };
}

/** The geometric mean of the intervals between frames, which a few long ones do not sway. */
export class UsualInterval {
  value = NaN;
  private logs = 0;
  private count = 0;

  add(interval: number): void {
    if (!(interval > 0)) return;
    this.count++;
    const isUsual = Math.abs(interval - this.value) < 1e-6 * interval;
    this.logs += isUsual ? this.logs / (this.count - 1) : Math.log(interval);
    if (!isUsual) this.value = Math.exp(this.logs / this.count);
  }
}

export class Outliers {
  private readonly bins = new Map<number, Bin>();
  private frames = 0;
  /** The shortest step. Where positions are whole pixels or sites, that may be rare, and is no fault. */
  private grain = Infinity;

  /** `interval` is the one that was then usual. `describe` is called at once, and only if the frame is worth keeping. */
  add({ longest: size, step, count, squares }: Steps, interval: number, describe: () => string): void {
    if (!(size > 0)) return;
    if (Math.abs(step) > 1e-6 * size) this.grain = Math.min(this.grain, Math.abs(step));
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

  /** The first outlier, how many there are, and the usual step. None is shorter than `floor`. */
  find(interval: number, floor = 0): { where: string; count: number; usual: number } | undefined {
    const sorted = [...this.bins].sort(([one], [other]) => one - other);
    const below = { frames: 0, steps: 0, squares: 0 };
    for (const [at, [place, bin]] of sorted.entries()) {
      const count = this.frames - below.frames;
      const isRare = below.frames >= FEWEST_FRAMES && count <= Math.max(2, APART.share * this.frames);
      if (isRare && place - sorted[at - 1][0] > APART.bins) {
        const usual = Math.sqrt(below.squares / below.steps);
        const [first] = sorted
          .slice(at)
          .map(([, { first }]) => first)
          // The frames may have been further apart at that time.
          .filter(
            (step) =>
              step.size / Math.max(1, step.interval / interval) >
              Math.max(floor, GRAINS * this.grain, APART.factor * usual),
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
