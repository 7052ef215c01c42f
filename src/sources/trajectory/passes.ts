// Cuts a tracer's track into passes: where it is out of view for long, and where it is taken back.

import { goesRound } from './channel.js';
import { median } from './outliers.js';
import type { Setup } from './snapshot.js';

export interface Track {
  times: number[];
  places: number[];
}

/** A few lost spots do not end a pass: it takes a gap of over this many usual intervals. */
const LONGEST_GAP = 10;
/** A step that is this many times the usual spread, and against the drift, takes the tracer back. */
const WAY_BACK = 10;

/** The sightings with which a new pass begins, the first aside. */
export function passStarts({ times, places }: Track, params: Setup['params']): number[] {
  const between = (values: number[]): number[] => values.slice(1).map((value, at) => value - values[at]);
  const [intervals, steps] = [between(times), between(places)];
  const interval = median(intervals);
  const drift = median(steps.map((step, at) => step / intervals[at]));
  const spread = 1.5 * median(steps.map((step, at) => Math.abs(step - drift * intervals[at])));
  const stride = Math.max(spread, Math.abs(drift) * interval);
  const range = places.reduce((most, x) => Math.max(most, x)) - places.reduce((least, x) => Math.min(least, x));
  return steps.flatMap((step, at) => {
    const gap = intervals[at] / interval;
    const isBack = step * drift < 0 && stride > 0 && Math.abs(step) > WAY_BACK * stride;
    const isLeap = Math.abs(step) > range / 2 && (step * drift < 0 || Math.abs(step) > 4 * stride * gap);
    const wentRound = gap > 1.5 && goesRound(places[at], places[at + 1], params);
    return gap > LONGEST_GAP || isBack || isLeap || wentRound ? [at + 1] : [];
  });
}
