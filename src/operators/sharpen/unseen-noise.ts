// A sharpened estimate takes out the noise of the common events, so rare ones carry what is left: the tracer's moves, its
// meetings with the bath, and visits to the pressure site. Between those the remainder is smooth, and its blocks give an
// error bar that knows nothing of them. Each kind must therefore have been seen often, or be too rare to matter.

import { sum } from 'd3-array';
import type { Averages } from '../../statistics/averages.js';
import { doubting, type Estimate } from '../../statistics/estimate.js';
import type { Expansion } from '../../theory/frame/expansion.js';
import { COUNTED } from './correlations.js';

const EVENTS_FOR_TRUST = 30;
/** The kinds that were seen less often may shift the value by this share of its error. */
const TOLERATED_SHARE = 0.5;

export interface RareEvent {
  /** Its place among the counts. One that is not counted is taken to come as often as expected. */
  counted?: number;
  /** By the mean field. */
  rate: number;
  /** Its effect, beside that of a move of the tracer. */
  weight: number;
  /** The mean field may expect what cannot be, so the count that was seen bounds the rate too. */
  mayNeverHappen?: boolean;
}

/** Those of a lattice whose remainder is integrated exactly. */
export function rareEventsOf({ frame, field }: Expansion): RareEvent[] {
  const { directions, probe, sites, particles } = frame;
  const moves = directions.flatMap(({ hop, swap, target }, direction) => [
    { counted: COUNTED.hops + direction, rate: hop * (1 - field[target]), weight: 1 },
    { counted: COUNTED.swaps + direction, rate: swap * field[target], weight: 1 },
  ]);
  const meetings = directions.map(({ hop, swap, target }, direction) => ({
    // The second axis has counts of its own, in which its neighbours have the first two roles.
    counted: COUNTED.filled + (direction < 2 ? direction : COUNTED.all + direction - 2),
    rate: (1 + hop) * field[target] * (1 - field[target]),
    weight: Math.min(1, Math.abs(swap - hop)),
  }));
  // The mean field is all but exact for one particle, or one hole. Where those are scarce, meetings with two carry the noise.
  const secondChance = Math.max(0, Math.min(particles, sites - 1 - particles) - 1) / sites;
  const withTwo = {
    rate: secondChance * sum(meetings, ({ rate, weight }) => rate * Math.sign(weight)),
    weight: Math.max(...meetings.map(({ weight }) => weight)),
  };
  const entries = probe ? probe.lambda * field[probe.beneath] * (1 - field[sites]) : 0;
  return [...moves, ...meetings, withTwo, { counted: COUNTED.probeFilled, rate: entries, weight: 1 }];
}

/** A check of estimates, to whose time integral one event can add about `effect`. */
export function unseenNoiseCheck(
  events: RareEvent[],
  averages: Averages,
  effect: number,
): (estimate: Estimate) => Estimate {
  let shift = 0;
  for (const { counted, rate, weight, mayNeverHappen } of events) {
    const seen = counted === undefined ? rate * averages.duration : averages.count(counted);
    const expected = Math.min(Math.abs(rate) * averages.duration, mayNeverHappen ? 3 * (seen + 1) : Infinity);
    // A count differs from its mean by its square root, or by all of the mean if that is under 1.
    if (seen < EVENTS_FOR_TRUST) shift = Math.hypot(shift, weight * Math.min(expected, Math.sqrt(expected)));
  }
  const leastError = (effect * shift) / averages.duration / TOLERATED_SHARE;
  return (estimate) => ((estimate.error ?? 0) < leastError ? doubting(estimate, 'sparse') : estimate);
}
