// Sums over pairs of samples at log-spaced lags, in memory that does not grow. Level ℓ looks at every 2^ℓ-th sample and
// averages none, so each lag is exact; its pairs begin an eighth of a lag apart or less, which loses next to nothing.

import type { Averages } from './averages.js';
import { doubting, type Estimate } from './estimate.js';

/** An estimate at a lag in time. */
export interface LagRow extends Estimate {
  lag: number;
}

const LEVELS = 40;
const RING = 16;
/** Lags in samples of their level. The first level has all of them, and later ones the last two. */
const STEPS = [1, 2, 3, 4, 6, 8, 12];
const REPEATED = 2;
const LAGS = STEPS.length + REPEATED * (LEVELS - 1);
/** A lag is shown once the run is this many times as long. */
const LAGS_PER_RUN = 32;
/** A lag is trusted from this many pairs of samples. */
const PAIRS_FOR_TRUST = 30;

/** A lag's sums over pairs (a, b) that are τ apart. */
export const [PAIRS, A, B, AB, TAU, TAU_SQUARED, A_TAU, SUMS] = [0, 1, 2, 3, 4, 5, 6, 7];

export interface LagSums {
  totals: Float64Array;
  /** Each level's last samples: their numbers at that level, values and times. */
  numbers: Float64Array;
  values: Float64Array;
  times: Float64Array;
}

export function startLagSums(): LagSums {
  const rings = (): Float64Array => new Float64Array(LEVELS * RING).fill(NaN);
  return { totals: new Float64Array(LAGS * SUMS), numbers: rings(), values: rings(), times: rings() };
}

/** Adds sample `tick`; others may be missing. A pair is the two values, or with `differences` their difference twice. */
export function addSample(sums: LagSums, tick: number, value: number, time: number, differences: boolean): void {
  const { totals, numbers, values, times } = sums;
  for (let level = 0, number = tick; level < LEVELS; level++, number /= 2) {
    const ring = level * RING;
    for (let step = level === 0 ? 0 : STEPS.length - REPEATED; step < STEPS.length; step++) {
      const earlier = ring + ((number - STEPS[step]) & (RING - 1));
      if (numbers[earlier] !== number - STEPS[step]) continue;
      const a = differences ? value - values[earlier] : values[earlier];
      const b = differences ? a : value;
      const tau = time - times[earlier];
      const at = (step + REPEATED * level) * SUMS;
      totals[at + PAIRS]++;
      totals[at + A] += a;
      totals[at + B] += b;
      totals[at + AB] += a * b;
      totals[at + TAU] += tau;
      totals[at + TAU_SQUARED] += tau * tau;
      totals[at + A_TAU] += a * tau;
    }
    const here = ring + (number & (RING - 1));
    numbers[here] = number;
    values[here] = value;
    times[here] = time;
    if (number & 1) return;
  }
}

/** Changes the sums over pairs of values to what they would be with `step` added to each value. */
export function shiftValues(totals: Float64Array, step: number): void {
  for (let at = 0; at < totals.length; at += SUMS) {
    totals[at + AB] += step * (totals[at + A] + totals[at + B] + step * totals[at + PAIRS]);
    totals[at + A] += step * totals[at + PAIRS];
    totals[at + B] += step * totals[at + PAIRS];
    totals[at + A_TAU] += step * totals[at + TAU];
  }
}

/** A row for each lag that the run allows. `formula` gets the mean of a sum over that lag's pairs, and the time measured. */
export function lagRows(
  averages: Averages,
  longest: number,
  formula: (mean: (sum: number) => number, duration: number) => number,
): LagRow[] {
  const meanIn =
    (view: Averages, at: number) =>
    (sum: number): number =>
      view.total(at + sum) / view.total(at + PAIRS);
  const lags = averages.chooseOnce(() =>
    Array.from({ length: LAGS }, (_, index) => index * SUMS)
      .map((at) => ({ at, lag: Number(meanIn(averages, at)(TAU).toPrecision(9)) }))
      .filter(({ at, lag }) => lag <= (at === 0 ? Infinity : Math.min(longest, averages.duration / LAGS_PER_RUN))),
  );
  const estimates = averages.jackknife((view) => lags.map(({ at }) => formula(meanIn(view, at), view.duration)));
  return lags.map(({ at, lag }, row) => ({
    lag,
    ...(averages.total(at + PAIRS) < PAIRS_FOR_TRUST ? doubting(estimates[row], 'sparse') : estimates[row]),
  }));
}
