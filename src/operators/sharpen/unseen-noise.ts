// A sharpened estimate takes out the noise of the common events, so rare ones carry what is left: the tracer's moves, its
// meetings with the bath, and visits to the pressure site. Between those the remainder is smooth, and its blocks give an
// error bar that knows nothing of them. Each kind must therefore have been seen often, or be too rare to matter.

import type { Averages } from '../../statistics/averages.js';
import { doubting, type Estimate } from '../../statistics/estimate.js';
import type { Expansion } from '../../theory/frame/expansion.js';
import { COUNTED } from './correlations.js';

const EVENTS_FOR_TRUST = 30;
/** The kinds that were seen less often may shift the value by this share of its error. */
const TOLERATED_SHARE = 0.5;

export interface Kind {
  /** Its place among the counts. */
  kind: number;
  /** By the mean field. */
  rate: number;
  /** Its effect, beside that of a move of the tracer. */
  weight: number;
  /** The mean field may expect what cannot be, so the count that was seen bounds the rate too. */
  mayNeverHappen?: boolean;
}

export function kindsOf({ frame: { directions, probe, sites }, field }: Expansion): Kind[] {
  const kinds = directions.flatMap(({ hop, swap, target }, direction): Kind[] => {
    const full = field[target];
    // The second axis has counts of its own, in which its neighbours have the first two roles.
    const filled = COUNTED.filled + (direction < 2 ? direction : COUNTED.all + direction - 2);
    return [
      { kind: COUNTED.hops + direction, rate: hop * (1 - full), weight: 1 },
      { kind: COUNTED.swaps + direction, rate: swap * full, weight: 1 },
      { kind: filled, rate: (1 + hop) * full * (1 - full), weight: Math.min(1, Math.abs(swap - hop)) },
    ];
  });
  if (!probe) return kinds;
  const entries = probe.lambda * field[probe.beneath] * (1 - field[sites]);
  return [...kinds, { kind: COUNTED.probeFilled, rate: entries, weight: 1 }];
}

/** A check of estimates, to whose time integral one event can add about `effect`. */
export function unseenNoiseCheck(kinds: Kind[], averages: Averages, effect: number): (estimate: Estimate) => Estimate {
  let shift = 0;
  for (const { kind, rate, weight, mayNeverHappen } of kinds) {
    const seen = averages.count(kind);
    const expected = Math.min(Math.abs(rate) * averages.duration, mayNeverHappen ? 3 * (seen + 1) : Infinity);
    // A count differs from its mean by its square root, or by all of the mean if that is under 1.
    if (seen < EVENTS_FOR_TRUST) shift = Math.hypot(shift, weight * Math.min(expected, Math.sqrt(expected)));
  }
  const leastError = (effect * shift) / averages.duration / TOLERATED_SHARE;
  return (estimate) => ((estimate.error ?? 0) < leastError ? doubting(estimate, 'sparse') : estimate);
}
