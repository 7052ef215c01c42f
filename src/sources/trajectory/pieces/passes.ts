// Cuts a tracer's track into passes: where it is out of view for long, and where it is taken back.

import { extent, pairs } from 'd3-array';
import { type Channel, goesRound } from '../channel.js';
import { MISSED_FRAME, median, usualStep } from '../tracking/usual-step.js';

export interface Track {
  times: number[];
  places: number[];
}

/** A few lost spots do not end a pass: it takes a gap of over this many usual intervals. */
const LONGEST_GAP = 10;
/** A step against the drift takes the tracer back if it is this many times the usual step. */
const STEP_BACK = 10;
/** A step over half of the track's range ends a pass even along the drift, if it is this many times too fast. */
const LEAP_FORWARD = 4;
/** The standard deviation of Gaussian steps, in median distances from their middle. */
const DEVIATION_PER_SPREAD = 1.5;

/** The sightings with which a new pass begins, the first aside. */
export function passStarts({ times, places }: Track, channel: Channel): number[] {
  const steps = pairs(times.keys(), (from, to) => ({
    step: places[to] - places[from],
    elapsed: times[to] - times[from],
  }));
  const interval = median(steps.map(({ elapsed }) => elapsed));
  const { drift, spread } = usualStep(steps);
  const usual = Math.max(DEVIATION_PER_SPREAD * spread, Math.abs(drift) * interval);
  const [lowest, highest] = extent(places) as [number, number];
  return steps.flatMap(({ step, elapsed }, at) => {
    const [size, intervals, isBackwards] = [Math.abs(step), elapsed / interval, step * drift < 0];
    const isTakenBack = isBackwards && usual > 0 && size > STEP_BACK * usual;
    const isLeap = size > (highest - lowest) / 2 && (isBackwards || size > LEAP_FORWARD * usual * intervals);
    const wentRound = intervals > MISSED_FRAME && goesRound(places[at], places[at + 1], channel);
    return intervals > LONGEST_GAP || isTakenBack || isLeap || wentRound ? [at + 1] : [];
  });
}
