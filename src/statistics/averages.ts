import {
  BLOCKS_FOR_AN_ERROR,
  type Diagnosis,
  diagnose,
  judgeTogether,
  type Residuals,
  type Sampling,
  verdict,
} from './diagnosis.js';
import type { Estimate } from './estimate.js';

/** A measurement's running totals at one moment. A block is the difference of two in succession. */
export interface BlockBoundary {
  time: number;
  totals: Float64Array | Float32Array;
  /** How many events of each kind there have been, where the totals alone do not show how well their noise is sampled. */
  counts?: Float64Array;
}

/** In place of a total's number: the time elapsed. */
export const TIME = -1;

/** What to subtract from the values of a series before summing them, so that a large offset costs no digits. */
export function offsetFor(first: number): number {
  // Smaller values are summed as they are, so that a share of none of the time comes out as exactly 0.
  return Math.abs(first) >= 1e4 ? first : 0;
}

/** What the averages of a run share with their parts and their jackknife samples. */
interface Context extends Sampling {
  /** What `chooseOnce` has decided. */
  choices: unknown[];
  /** Present while a block is left out: which of the choices is to be repeated next. */
  repeated?: { next: number };
}

/** Block averages: turns running totals into estimates with error bars. */
export class Averages {
  readonly duration: number;
  readonly endTime: number;
  readonly boundaries: readonly BlockBoundary[];
  private readonly context: Context;
  private readonly residuals: Residuals;

  /** `boundaries` starts at the beginning of the measurement. The last block is stretched to `now`, so the error sees all. */
  constructor(
    boundaries: readonly BlockBoundary[],
    private readonly now: BlockBoundary,
    readonly relaxationTime: number,
    context: Partial<Context> = {},
  ) {
    const blocks = Math.max(1, boundaries.length - 1);
    this.boundaries = [...boundaries.slice(0, blocks), now];
    this.duration = now.time - boundaries[0].time;
    this.endTime = now.time;
    this.context = { span: this.duration, choices: [], ...context, relaxationTime };
    this.residuals = { series: new Float64Array(blocks), weights: new Float64Array(blocks) };
  }

  /** The time that each of the pooled runs has lasted; for a single run, all of it. */
  get span(): number {
    return this.context.span;
  }

  /** True inside a jackknife, where there are no error bars and only the values count. */
  get isJackknifeSample(): boolean {
    return this.context.repeated !== undefined;
  }

  /** A choice made from the data, such as a lag. While a block is left out, it is the choice of the whole run. */
  chooseOnce<Choice>(choose: () => Choice): Choice {
    const { context } = this;
    if (context.repeated !== undefined) return context.choices[context.repeated.next++] as Choice;
    const choice = choose();
    context.choices.push(choice);
    return choice;
  }

  /** The totals from `from` to `to` by themselves. With a `clock`, that total stands for the time. */
  part(from: number, to: number, clock?: number): Averages {
    const cut = ({ time, totals, counts }: BlockBoundary): BlockBoundary => ({
      time: clock === undefined ? time : totals[clock],
      totals: totals.subarray(from, to),
      counts,
    });
    return new Averages(this.boundaries.map(cut), cut(this.now), this.relaxationTime, this.context);
  }

  total(slot: number): number {
    return growth(this.boundaries[0], this.now, slot);
  }

  /** How many events of a kind were seen. A run resumed from a checkpoint without counts has them from there on. */
  count(kind: number): number {
    return (this.now.counts?.[kind] ?? 0) - (this.boundaries[0].counts?.[kind] ?? 0);
  }

  /** scale × total/total; by default, per unit time. */
  ratio(above: number, below: number = TIME, scale = 1): Estimate {
    return verdict(this.diagnoseRatio(above, below, scale));
  }

  /** A ratio for each bin. */
  ratios(bins: number, above: (bin: number) => number, below: (bin: number) => number, scale = 1): Estimate[] {
    return judgeTogether(bins, (bin) => this.diagnoseRatio(above(bin), below(bin), scale));
  }

  /** Each of the first `bins` totals over one other total, or over the time. */
  ratiosTo(below: number, bins: number, scale = 1): Estimate[] {
    return judgeTogether(bins, (bin) => this.diagnoseRatio(bin, below, scale));
  }

  /** A rate for each bin, made into its `row` at once: a million bins cannot afford two objects each. */
  rates<Row extends Estimate>(
    bins: number,
    slot: (bin: number) => number,
    row: (estimate: Estimate, bin: number) => Row,
  ): Row[] {
    return judgeTogether(bins, (bin) => this.diagnoseRatio(slot(bin), TIME, 1), row) as Row[];
  }

  /** Any smooth function of the totals that does not grow with the run, with a jackknife error. */
  estimate(formula: (total: (slot: number) => number) => number): Estimate {
    const { boundaries } = this;
    const value = formula((slot) => this.total(slot));
    const without = (block: number): number =>
      formula((slot) => this.total(slot) - growth(boundaries[block], boundaries[block + 1], slot));
    return verdict(this.diagnoseJackknife(value, without));
  }

  /** The same for many values at once, at a cost linear in their number. `evaluate` runs once more for each block. */
  jackknife(evaluate: (averages: Averages) => ArrayLike<number>): Estimate[] {
    const { boundaries, now, context } = this;
    const firstChoice = context.choices.length;
    const values = evaluate(this);
    const blocks = boundaries.length > BLOCKS_FOR_AN_ERROR ? boundaries.length - 1 : 0;
    const rest = Array.from({ length: blocks }, (_, block) => {
      const [from, to] = [boundaries[block], boundaries[block + 1]];
      const totals = now.totals.slice();
      for (let slot = 0; slot < totals.length; slot++) totals[slot] -= to.totals[slot] - from.totals[slot];
      const shortened = { time: now.time - (to.time - from.time), totals };
      return evaluate(new Averages([boundaries[0]], shortened, 0, { ...context, repeated: { next: firstChoice } }));
    });
    return judgeTogether(values.length, (at) => this.diagnoseJackknife(values[at], (block) => rest[block]?.[at]));
  }

  private diagnoseJackknife(value: number, without: (block: number) => number): Diagnosis {
    const { boundaries, residuals, duration } = this;
    const { series, weights } = residuals;
    for (let block = 0; block < series.length; block++) {
      weights[block] = boundaries[block + 1].time - boundaries[block].time;
      // Leaving a block out shrinks the run, which magnifies that block's jackknife deviation.
      series[block] = (value - without(block)) * (1 - weights[block] / duration);
    }
    return diagnose(residuals, this.context, value, 1, Math.abs(value) / duration);
  }

  private diagnoseRatio(above: number, below: number, scale: number): Diagnosis {
    const { boundaries, residuals } = this;
    const { series, weights } = residuals;
    const denominator = this.total(below);
    const ratio = denominator === 0 ? NaN : this.total(above) / denominator;
    for (let block = 0; block < series.length; block++) {
      weights[block] = growth(boundaries[block], boundaries[block + 1], below);
      series[block] = growth(boundaries[block], boundaries[block + 1], above) - ratio * weights[block];
    }
    return diagnose(residuals, this.context, scale * ratio, Math.abs(scale / denominator), Math.abs(ratio));
  }
}

function growth(from: BlockBoundary, to: BlockBoundary, slot: number): number {
  return slot === TIME ? to.time - from.time : to.totals[slot] - from.totals[slot];
}
