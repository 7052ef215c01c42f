import { type Doubt, type Estimate, withDoubt } from './estimate.js';
import { scatterOfGroups } from './groups.js';
import { analyse } from './spectrum.js';

/** A measurement's running totals at one moment. A block is the difference of two in succession. */
export interface BlockBoundary {
  time: number;
  totals: Float64Array | Float32Array;
}

const BLOCKS_FOR_AN_ERROR = 8;
const BLOCKS_FOR_TRUST = 16;
/** A run shorter than this many of its model's relaxation times is never converged. */
export const RELAXATIONS_FOR_TRUST = 20;
const VARYING_BLOCKS_FOR_TRUST = 10;
/** Evidence against convergence counts from here: about three false alarms in a thousand. */
export const ALARM_DEVIATE = 3.2;
/** A profile is doubted as a whole when this share of its bins gives this much evidence. */
const SHARED_ALARM = { share: 0.4, deviate: 2.5 };

/** With this many independent groups, their scatter allows for any correlation within each. */
const GROUPS_FOR_TRUST = 8;

/** In place of a total's number: the time elapsed. */
export const TIME = -1;

interface Diagnosis extends Estimate {
  correlation: number;
  drift: number;
}

/** What the averages of a run share with their parts and their jackknife samples. */
interface Context {
  /** The time that has passed, where the boundaries' clock runs only part of the time. */
  span: number;
  /** What `chooseOnce` has decided. */
  choices: unknown[];
  /** Where recordings are pooled, which of the independent ones each block is from. */
  groups?: number[];
  /** Present while a block is left out: how many of the choices have been repeated. */
  repeated?: number;
}

/** Block averages: turns running totals into estimates with error bars. */
export class Averages {
  readonly duration: number;
  readonly endTime: number;
  private readonly series: Float64Array;
  private readonly weights: Float64Array;

  /** `boundaries` starts at the beginning of the measurement; `now` may lie past the last of them. */
  constructor(
    private readonly boundaries: readonly BlockBoundary[],
    private readonly now: BlockBoundary,
    private readonly relaxationTime: number,
    private readonly context: Context = { span: now.time - boundaries[0].time, choices: [] },
  ) {
    this.duration = now.time - boundaries[0].time;
    this.endTime = now.time;
    this.series = new Float64Array(boundaries.length - 1);
    this.weights = new Float64Array(boundaries.length - 1);
  }

  /** True inside a jackknife, where there are no error bars and only the values count. */
  get isJackknifeSample(): boolean {
    return this.context.repeated !== undefined;
  }

  /** A choice made from the data, such as a lag. While a block is left out, it is the choice of the whole run. */
  chooseOnce<Choice>(choose: () => Choice): Choice {
    const { context } = this;
    if (context.repeated !== undefined) return context.choices[context.repeated++] as Choice;
    const choice = choose();
    context.choices.push(choice);
    return choice;
  }

  /** The totals from `from` to `to` by themselves. With a `clock`, that total stands for the time. */
  part(from: number, to: number, clock?: number): Averages {
    const cut = ({ time, totals }: BlockBoundary): BlockBoundary => ({
      time: clock === undefined ? time : totals[clock],
      totals: totals.subarray(from, to),
    });
    return new Averages(this.boundaries.map(cut), cut(this.now), this.relaxationTime, this.context);
  }

  total(slot: number): number {
    return growth(this.boundaries[0], this.now, slot);
  }

  /** scale × total/total; by default, per unit time. */
  ratio(above: number, below: number = TIME, scale = 1): Estimate {
    return verdict(this.diagnoseRatio(above, below, scale), ALARM_DEVIATE);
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
    return verdict(this.diagnoseJackknife(value, without), ALARM_DEVIATE);
  }

  /** The same for many values at once, at a cost linear in their number. `evaluate` runs once more for each block. */
  jackknife(evaluate: (averages: Averages) => ArrayLike<number>): Estimate[] {
    const { boundaries, now, context } = this;
    const firstChoice = context.choices.length;
    const values = evaluate(this);
    const blocks = this.series.length < BLOCKS_FOR_AN_ERROR ? 0 : this.series.length;
    const rest = Array.from({ length: blocks }, (_, block) => {
      const [from, to] = [boundaries[block], boundaries[block + 1]];
      const totals = now.totals.slice();
      for (let slot = 0; slot < totals.length; slot++) totals[slot] -= to.totals[slot] - from.totals[slot];
      const shortened = { time: now.time - (to.time - from.time), totals };
      return evaluate(new Averages([boundaries[0]], shortened, 0, { ...context, repeated: firstChoice }));
    });
    return judgeTogether(values.length, (at) => this.diagnoseJackknife(values[at], (block) => rest[block]?.[at]));
  }

  private diagnoseJackknife(value: number, without: (block: number) => number): Diagnosis {
    const { boundaries, series, weights } = this;
    for (let block = 0; block < series.length; block++) {
      series[block] = value - without(block);
      weights[block] = boundaries[block + 1].time - boundaries[block].time;
    }
    // Leaving a block out shrinks the run, which magnifies that block's jackknife deviation.
    const covered = (boundaries[series.length].time - boundaries[0].time) / this.duration;
    const scale = (1 - covered / series.length) / Math.sqrt(covered);
    return this.diagnose(value, scale, Math.abs(value) / this.duration);
  }

  private diagnoseRatio(above: number, below: number, scale: number): Diagnosis {
    const { boundaries, series, weights } = this;
    const denominator = this.total(below);
    const ratio = denominator === 0 ? NaN : this.total(above) / denominator;
    for (let block = 0; block < series.length; block++) {
      weights[block] = growth(boundaries[block], boundaries[block + 1], below);
      series[block] = growth(boundaries[block], boundaries[block + 1], above) - ratio * weights[block];
    }
    // The unfinished last block counts in the value, and so shrinks the error.
    const covered = growth(boundaries[0], boundaries[series.length], below);
    return this.diagnose(scale * ratio, Math.abs(scale) / Math.sqrt(Math.abs(covered * denominator)), Math.abs(ratio));
  }

  /** Judges the residuals in `series`. `size` is that of a block's sum per unit weight, to tell round-off from noise. */
  private diagnose(value: number, scale: number, size: number): Diagnosis {
    const { series, relaxationTime } = this;
    const { span } = this.context;
    const doubted = (doubt: Doubt, error: number | null): Diagnosis => ({
      value,
      error,
      converged: false,
      doubt,
      correlation: 0,
      drift: 0,
    });
    if (series.length < BLOCKS_FOR_AN_ERROR) return doubted('too-short', null);
    if (!Number.isFinite(value)) return doubted('sparse', null);
    const short = series.length < BLOCKS_FOR_TRUST || span < RELAXATIONS_FOR_TRUST * relaxationTime;
    const varying = this.varyingBlocks(1e-9 * size);
    if (varying === 0) {
      const steady = value !== 0 && this.weights.filter((weight) => weight !== 0).length >= BLOCKS_FOR_AN_ERROR;
      return doubted(short ? 'too-short' : 'sparse', steady ? 0 : null);
    }
    const { variance, correlation, drift } = analyse(series, span / (4 * relaxationTime));
    const between = scatterOfGroups(series, this.weights, this.context.groups);
    const error = scale * Math.sqrt(Math.max(variance, between.variance));
    if (!Number.isFinite(error)) return doubted('sparse', null);
    if (short) return doubted('too-short', error);
    if (varying < VARYING_BLOCKS_FOR_TRUST) return doubted('sparse', error);
    return { value, error, converged: true, correlation: between.count < GROUPS_FOR_TRUST ? correlation : 0, drift };
  }

  /** The blocks left once those that share the lowest or the highest value are set aside: rare events leave few. */
  private varyingBlocks(roundOff: number): number {
    const { series, weights } = this;
    let lowest = Infinity;
    let highest = -Infinity;
    for (let block = 0; block < series.length; block++) {
      if (weights[block] === 0) continue;
      lowest = Math.min(lowest, series[block] / weights[block]);
      highest = Math.max(highest, series[block] / weights[block]);
    }
    let aboveLowest = 0;
    let belowHighest = 0;
    for (let block = 0; block < series.length; block++) {
      if (weights[block] === 0) continue;
      if (series[block] / weights[block] > lowest + roundOff) aboveLowest++;
      if (series[block] / weights[block] < highest - roundOff) belowHighest++;
    }
    return Number.isNaN(lowest) ? series.length : Math.min(aboveLowest, belowHighest);
  }
}

function growth(from: BlockBoundary, to: BlockBoundary, slot: number): number {
  return slot === TIME ? to.time - from.time : to.totals[slot] - from.totals[slot];
}

function verdict({ value, error, doubt, correlation, drift }: Diagnosis, threshold: number): Estimate {
  const found = doubt ?? (drift > threshold ? 'drifting' : correlation > threshold ? 'correlated' : undefined);
  return withDoubt(value, error, found);
}

/** Corrects for multiple testing: a bin alone needs stronger evidence, while weak evidence in many bins doubts them all. */
function judgeTogether(
  bins: number,
  diagnose: (bin: number) => Diagnosis,
  row = (estimate: Estimate, _bin: number): Estimate => estimate,
): Estimate[] {
  const threshold = bins > 1 ? Math.sqrt(ALARM_DEVIATE ** 2 + 2 * Math.log(bins) + 2) : ALARM_DEVIATE;
  const suspects = { correlation: 0, drift: 0 };
  const estimates = new Array<Estimate>(bins);
  for (let bin = 0; bin < bins; bin++) {
    const diagnosis = diagnose(bin);
    if (diagnosis.correlation > SHARED_ALARM.deviate) suspects.correlation++;
    if (diagnosis.drift > SHARED_ALARM.deviate) suspects.drift++;
    estimates[bin] = row(verdict(diagnosis, threshold), bin);
  }
  if (Math.max(suspects.correlation, suspects.drift) < Math.max(8, SHARED_ALARM.share * bins)) return estimates;
  const doubt = suspects.drift > suspects.correlation ? 'drifting' : 'correlated';
  for (const estimate of estimates) if (estimate.converged) Object.assign(estimate, { converged: false, doubt });
  return estimates;
}
