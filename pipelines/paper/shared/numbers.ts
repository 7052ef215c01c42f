import type { Estimate, Profile } from 'tracerflow';

/** An estimate in another unit, or from another origin. */
export function scaled<Value extends Estimate>(estimate: Value, factor: number, offset = 0): Value {
  const { value, error } = estimate;
  return { ...estimate, value: offset + factor * value, error: error && Math.abs(factor) * error };
}

/** The site or bin of a profile at (x, y). */
export function at(profile: Profile, x: number, y = 0): Estimate {
  const bin = profile.find((candidate) => candidate.x === x && (candidate.y ?? 0) === y);
  if (!bin) throw new Error(`the profile has no bin at x = ${x}, y = ${y}`);
  return bin;
}

/** A function at evenly spaced points, as a line to draw. */
export function curve(from: number, to: number, f: (x: number) => number, steps = 200): { x: number; value: number }[] {
  return Array.from({ length: steps + 1 }, (_, step) => {
    const x = from + ((to - from) * step) / steps;
    return { x, value: f(x) };
  });
}

/** A periodic profile as the tracer meets it: from just ahead of it, round the ring, to just behind. */
export function aheadOfTracer(profile: Profile, length: number): Profile {
  return profile.map((bin) => ({ ...bin, x: (bin.x + length) % length })).sort((one, other) => one.x - other.x);
}

/** A number with a true minus sign. */
export const signed = (value: number): string => String(value).replace('-', '−');

/** A printed number such as `2.86(4)`. One without an error gets the standard deviation of its rounding. */
export function printedEstimate(text: string): Estimate {
  const [value, error] = text.split(/[()]/);
  const lastDigit = 10 ** -value.split('.')[1].length;
  return { value: Number(value), error: lastDigit * (error ? Number(error) : 1 / Math.sqrt(12)), converged: true };
}
