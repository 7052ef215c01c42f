import * as z from 'zod';

export const MAX_TIMES = 200;

function areTimes(times: unknown): boolean {
  if (!Array.isArray(times) || times.length === 0 || times.length > MAX_TIMES) return false;
  return [...times].every(
    (time, index) => typeof time === 'number' && time >= 0 && time <= 1e15 && (index === 0 || time > times[index - 1]),
  );
}

/** The times after the start at which a transient is wanted. */
export const timesField = z.custom<number[]>(areTimes, `a list of 1 to ${MAX_TIMES} rising times, from 0 to 1e15`);
