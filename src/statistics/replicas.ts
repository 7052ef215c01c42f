// Unbiased estimates from independent replicas, with errors from the same replicas.

import { type Estimate, withDoubt } from './estimate.js';
import type { PowerSums } from './power-sums.js';

/**
 * The effective sample size that a cumulant's error bar needs, by order. That of κ₄ rests on the eighth moment, which a
 * small sample underrates. For a normal variable it is a third of the replicas.
 */
const EFFECTIVE_SIZE_FOR_TRUST = [10, 30, 150, 500];

/** How many replicas carry the variance: for a rare event, those in which it happened. */
function effectiveSampleSize(count: number, moment: (k: number) => number): number {
  return (count * moment(2) ** 2) / moment(4);
}

/** `variance` is that of one replica's influence on the value. */
function judged(value: number, variance: number, count: number, order: number, evidence: number): Estimate {
  if (count <= order || !(variance > 0)) return withDoubt(count < order ? NaN : value, null, 'sparse');
  const needed = EFFECTIVE_SIZE_FOR_TRUST[order - 1];
  return withDoubt(value, Math.sqrt(variance / (count - order)), evidence >= needed ? undefined : 'sparse');
}

/** The variance of a polynomial in x − x̄, given by its coefficients from the first power on. */
function varianceOf(coefficients: number[], moment: (k: number) => number): number {
  let variance = 0;
  for (const [j, one] of coefficients.entries())
    for (const [k, other] of coefficients.entries())
      variance += one * other * (moment(j + k + 2) - moment(j + 1) * moment(k + 1));
  return variance;
}

/** The mean of x, from sums up to degree 4. */
export function meanOf(sums: PowerSums): Estimate {
  const moment = sums.centralMoments();
  return judged(sums.mean, moment(2), sums.count, 1, effectiveSampleSize(sums.count, moment));
}

/** κ₁ to κ₄ of x as Fisher's k-statistics, from sums up to degree 8. */
export function cumulantsOf(sums: PowerSums): Estimate[] {
  const { count: n } = sums;
  const moment = sums.centralMoments();
  const [m2, m3, m4] = [2, 3, 4].map((k) => moment(k));
  const higher: [value: number, influence: number[]][] = [
    [(n * m2) / (n - 1), [0, 1]],
    [(n ** 2 * m3) / ((n - 1) * (n - 2)), [-3 * m2, 0, 1]],
    [(n ** 2 * ((n + 1) * m4 - 3 * (n - 1) * m2 ** 2)) / ((n - 1) * (n - 2) * (n - 3)), [-4 * m3, -6 * m2, 0, 1]],
  ];
  return [
    meanOf(sums),
    ...higher.map(([value, influence]) => {
      // The influence function vanishes where x has two equally likely values, and leaves a term of the next order in 1/n.
      const variance = Math.max(varianceOf(influence, moment), (2 * m2 ** influence.length) / n);
      return judged(value, variance, n, influence.length, effectiveSampleSize(n, moment));
    }),
  ];
}

/** The mean count in each bin, times `scale`. */
export function meanCountsOf(sums: PowerSums, scale: number): Estimate[] {
  const moment = sums.centralMoments();
  return Array.from({ length: sums.shape.bins ?? 0 }, (_, bin) => {
    const mean = moment(0, 1 + 2 * bin);
    const variance = moment(0, 2 + 2 * bin) - mean ** 2;
    return judged(scale * mean, scale ** 2 * variance, sums.count, 1, sums.count * Math.min(variance, 1 / 3));
  });
}

/** The covariance of x with each bin's count, times `scale`: from sums up to degree 2, and of x alone up to 4. */
export function covariancesOf(sums: PowerSums, ofX: PowerSums, scale: number): Estimate[] {
  const { count } = sums;
  const moment = sums.centralMoments();
  const sizeOfX = effectiveSampleSize(count, ofX.centralMoments());
  return Array.from({ length: sums.shape.bins ?? 0 }, (_, bin) => {
    const [n, nSquared] = [1 + 2 * bin, 2 + 2 * bin];
    const mean = moment(0, n);
    const spread = moment(0, nSquared) - mean ** 2;
    const covariance = spread > 0 ? moment(1, n) : 0;
    const variance = moment(2, nSquared) - 2 * mean * moment(2, n) + mean ** 2 * moment(2) - covariance ** 2;
    const value = (scale * covariance * count) / (count - 1);
    return judged(value, spread > 0 ? scale ** 2 * variance : 0, count, 2, sizeOfX * Math.min(1, 4 * spread));
  });
}
