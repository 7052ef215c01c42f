// The two ways in which a function of the configuration is averaged over replicas.

import { type Estimate, exactly } from '../../statistics/estimate.js';
import { meanCountsOf, meanOf } from '../../statistics/replicas.js';
import type { EnsembleMeasurement } from './ensemble-measurement.js';
import type { Replica } from './replica.js';

type Average<Value> = Pick<EnsembleMeasurement<Value>, 'sampled' | 'result'>;

/** Whether what is averaged has the same value in every replica at time 0. */
type Start = Pick<Replica, 'startsAlike'>;

/** Where the start is fixed, what never varied at time 0 is exact, and not merely rare. */
function isCertain({ startsAlike }: Start, time: number, estimates: Estimate[]): boolean {
  return time === 0 && startsAlike && estimates.every(({ error }) => error === null);
}

/** The means of `size` numbers, which `read` gives together. */
export function means<Value>(
  start: Start,
  size: number,
  read: () => ArrayLike<number>,
  shape: (means: Estimate[]) => Value,
): Average<Value> {
  let values: ArrayLike<number> = [];
  const valueAt = (index: number): number => {
    if (index === 0) values = read();
    return values[index];
  };
  return {
    sampled: Array.from({ length: size }, (_, index) => ({ degree: 4, value: () => valueAt(index) })),
    result: ({ sums, time }) =>
      shape(
        sums.map((each) => {
          const mean = meanOf(each);
          return each.count > 1 && isCertain(start, time, [mean]) ? exactly(mean.value) : mean;
        }),
      ),
  };
}

/** What is counted in each of some bins. */
export interface Counting<Value> {
  bins: number;
  counts(): Int32Array;
  /** Multiplies the mean counts. */
  scale?: number;
  /** Whether the counts can never change. */
  still?: boolean;
  rows(means: Estimate[]): Value;
}

export function meanCounts<Value>(
  start: Start,
  { bins, counts, scale = 1, still, rows }: Counting<Value>,
): Average<Value> {
  return {
    sampled: [{ degree: 0, bins, value: () => 0, counts }],
    result({ sums: [sums], time }) {
      const estimates = meanCountsOf(sums, scale);
      const certain = still ? sums.count > 0 : sums.count > 1 && isCertain(start, time, estimates);
      return rows(certain ? estimates.map(({ value }) => exactly(value)) : estimates);
    },
  };
}

/** The share of the replicas in each bin. `binOf` gives −1 for none. */
export function shares<Value>(
  start: Start,
  bins: number,
  binOf: () => number,
  rows: (shares: Estimate[]) => Value,
): Average<Value> {
  const found = new Int32Array(bins);
  const counts = (): Int32Array => {
    const bin = binOf();
    found.fill(0);
    if (bin >= 0) found[bin] = 1;
    return found;
  };
  return meanCounts(start, { bins, counts, rows });
}
