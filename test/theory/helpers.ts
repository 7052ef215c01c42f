import fc from 'fast-check';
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

export const check = (arbitrary, holds, numRuns = 100) =>
  fc.assert(
    fc.property(arbitrary, (value) => void holds(value)),
    { seed: 5, numRuns },
  );

export const whole = (min, max) => fc.integer({ min, max });

export function expectSame(actual, expected, names) {
  for (const name of names) {
    const values = allValues([actual[name]]);
    for (const [index, value] of allValues([expected[name]]).entries()) expectClose(values[index], value, 1e-8, 1e-9);
  }
}

/** The same rows in the same order, with values that agree as closely as the reference files allow. */
export function expectRows(actual, expected) {
  const labels = ({ value, error, converged, ...label }) => label;
  expect(actual.map(labels)).toEqual(expected.map(labels));
  for (const [index, { value }] of expected.entries()) expectClose(actual[index].value, value, 1e-8, 1e-9);
}
