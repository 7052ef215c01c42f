import { numberFrom, oneOf, refuse, wholeNumber } from '../../models/parameters.js';
import type { Averages } from '../../statistics/averages.js';
import type { Bin, Estimate } from '../../statistics/estimate.js';
import type { EventOptions } from './user-options.js';

/** `bins` bins tile [min, max). */
export interface HistogramOptions extends EventOptions {
  min: number;
  max: number;
  bins: number;
  /** With `log` the bins grow by a constant factor, x is the geometric mean of a bin's edges, and each row has its `width`. */
  scale?: 'linear' | 'log';
}

export type Histogram = (Bin & { width?: number })[];

export const histogramFields = {
  min: numberFrom(-1e300, 1e300, 'the lower edge'),
  max: numberFrom(-1e300, 1e300, 'the upper edge'),
  bins: wholeNumber(1, 100_000, 'the number of bins'),
  scale: oneOf(['linear', 'log'], 'how the bins are spaced').optional(),
};

/** Sorts values into bins. Its sums are one for each bin, and then the whole. */
export class Binning {
  readonly size: number;
  readonly caption: { unit: string; scale?: 'log' };
  private readonly low: number;
  private readonly range: number;
  private readonly log: boolean;

  constructor(private readonly options: HistogramOptions) {
    const { min, max, bins, scale } = options;
    if (max <= min) refuse('max', `above min, ${min}`, max);
    this.log = scale === 'log';
    if (this.log && min <= 0) refuse('min', 'above 0 on a log scale', min);
    this.size = bins + 1;
    this.caption = { unit: 'probability', ...(this.log && { scale: 'log' }) };
    this.low = this.log ? Math.log(min) : min;
    this.range = (this.log ? Math.log(max) : max) - this.low;
  }

  /** −1 outside the bins. */
  binOf(value: number): number {
    const { min, max, bins } = this.options;
    if (!(value >= min && value < max)) return -1;
    // The nudge keeps a value such as 100, on an edge by intent, from falling below it by round-off.
    const place = this.log ? Math.log(value) + 1e-12 : value;
    return Math.min(bins - 1, Math.floor(((place - this.low) * bins) / this.range));
  }

  add(sums: Float64Array, value: number, weight: number): void {
    const bin = this.binOf(value);
    sums[this.options.bins] += weight;
    if (bin >= 0) sums[bin] += weight;
  }

  rows(averages: Averages): Histogram {
    return this.labelled(averages.ratiosTo(this.options.bins, this.options.bins));
  }

  labelled(shares: Estimate[]): Histogram {
    const { bins } = this.options;
    const at = (bin: number): number => this.low + (bin * this.range) / bins;
    const place = (bin: number): { x: number; width?: number } =>
      this.log
        ? { x: Math.exp(at(bin + 0.5)), width: Math.exp(at(bin + 1)) - Math.exp(at(bin)) }
        : { x: Math.abs(at(bin + 0.5)) < 1e-14 * this.range ? 0 : at(bin + 0.5) };
    return shares.map((estimate, bin) => ({ ...place(bin), ...estimate }));
  }
}
