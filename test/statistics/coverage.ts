import { density, ssep1d, velocity } from 'tracerflow';
import { expect } from 'vitest';
import { Averages } from '../../src/statistics/averages.js';
import { finalResult } from '../helpers.js';

export const SEEDS = 200;

export async function run(params, seed, time, extra = {}) {
  const measurements = { velocity: velocity(), density: density(), ...extra };
  return (await finalResult(ssep1d(params, { seed, time }), measurements, time / 10)).measurements;
}

export function expectHonest(estimates, exact, label) {
  const share = (holds) => estimates.filter(holds).length / estimates.length;
  const coverage = share(({ value, error }) => Math.abs(value - exact) <= 2 * error);
  expect(coverage, label).toBeGreaterThanOrEqual(0.9);
  expect(coverage, label).toBeLessThanOrEqual(0.99);
  expect(
    share(({ converged }) => converged),
    label,
  ).toBeGreaterThan(0.95);
}

/** The estimate from 100 block means, with nothing known of the system beforehand. */
export function judge(blockMean) {
  let sum = 0;
  const marks = Array.from({ length: 101 }, (_, time) => {
    if (time > 0) sum += blockMean(time);
    return { time, totals: Float64Array.of(sum) };
  });
  return new Averages(marks, marks[100], 0).ratio(0);
}

export function autoregressive(correlationTime, normal) {
  const memory = Math.exp(-1 / correlationTime);
  let value = normal();
  return () => {
    value = memory * value + Math.sqrt(1 - memory ** 2) * normal();
    return value;
  };
}
