import { expect } from 'vitest';

export function expectClose(actual, expected, relative = 1e-9, absolute = 1e-11) {
  const allowed = absolute + relative * Math.abs(expected);
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(allowed);
}

/** A profile as a function of any column, taken modulo the length. The tracer's site gives 0. */
export function lookup(profile, length) {
  const key = (x, y = 0) => `${((x % length) + length) % length},${y}`;
  const values = new Map(profile.map(({ x, y, value }) => [key(x, y), value]));
  return (x, y = 0) => (key(x, y) === '0,0' ? (values.get('0,0') ?? 0) : values.get(key(x, y)));
}

export const total = (profile) => profile.reduce((sum, { value }) => sum + value, 0);

export const allValues = (measurements) =>
  Object.values(measurements).flatMap((entry) => [entry].flat().map(({ value }) => value));
