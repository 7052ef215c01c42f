import * as z from 'zod';
import { isRecord } from '../statistics/estimate.js';
import { refuse } from './parameters.js';

const MAX_TIMES = 200;

function areTimes(times: unknown): boolean {
  if (!Array.isArray(times) || times.length === 0 || times.length > MAX_TIMES) return false;
  return [...times].every(
    (time, index) => typeof time === 'number' && time >= 0 && time <= 1e15 && (index === 0 || time > times[index - 1]),
  );
}

/** The times after the start at which a transient is wanted. */
export const timesField = z.custom<number[]>(areTimes, `a list of 1 to ${MAX_TIMES} rising times, from 0 to 1e15`);

/** A first stage for each replica of an ensemble: how long it lasts, and the parameters that differ in it. */
export type Before<Parameters = Record<string, unknown>> = { time: number } & Partial<Parameters>;

export const beforeField = z.custom<Before>(
  (given) => isRecord(given) && typeof given.time === 'number' && given.time > 0 && given.time <= 1e15,
  'an object with a time above 0 and the parameters that differ, such as {"time": 200, "p": 3}',
);

/** The nearest whole steps, which are then the times that a result reports. */
export function inWholeSteps(times: number[], dt: number): number[] {
  const rounded = times.map((time) => Number((Math.round(time / dt) * dt).toPrecision(14)));
  const collapses = rounded.some((time, index) => times[index] > 0 && time === (rounded[index - 1] ?? 0));
  return collapses ? refuse('times', `at least a step apart, and from the start; dt is ${dt}`, times) : rounded;
}

/** Warns if the times go on past a model's `ringTime`. */
export function ringSizeWarnings(ringTime: number, times: readonly number[]): string[] {
  if (ringTime === 0 || times[times.length - 1] <= ringTime) return [];
  return [
    `after time ${Number(ringTime.toPrecision(3))}, which is (length/2π)² in lattice time, the bath has felt the size of the ring, ` +
      'and the results are not those of an endless line',
  ];
}
