// Series whose error bar would miss something, if the blocks were taken at their word.

import { from, lastValueFrom } from 'rxjs';
import { autocorrelation, average, ssep1d, timeAverage, untilPrecision } from 'tracerflow';
import { expect, test } from 'vitest';
import { expectAgreement, finalResult, gaussians } from '../helpers.js';

const averageOf = (length, next) => lastValueFrom(from(Array.from({ length }, next)).pipe(average()));

/** The share of trials that are converged, and yet over 2 errors from the truth. */
async function wronglyTrusted(trials, truth, estimate) {
  let wrong = 0;
  for (let trial = 0; trial < trials; trial++) {
    const { value, error, converged } = await estimate();
    if (converged && Math.abs(value - truth) > 2 * error) wrong++;
  }
  return wrong / trials;
}

function remembering(memory, normal) {
  let x = normal();
  return () => {
    x = memory * x + Math.sqrt(1 - memory ** 2) * normal();
    return x;
  };
}

test('a blow-up in the unfinished last block counts in the error', async () => {
  const normal = gaussians(1);
  const estimate = await averageOf(1039, (_, at) => normal() + (at >= 1030 ? 100 : 0));
  expect(estimate.value).toBeGreaterThan(0.7);
  expect(estimate.error).toBeGreaterThan(0.4);
  expect(estimate.converged).toBe(false);
});

test('a series of infinite variance is seldom trusted', async () => {
  let state = 12345;
  const pareto = () => {
    state = (state * 48271) % 2147483647;
    return (state / 2147483647) ** (-1 / 1.2);
  };
  expect(await wronglyTrusted(200, 6, () => averageOf(2000, pareto))).toBeLessThan(0.1);
});

test.each([16, 32, 64])('%i samples that forget in about 10 are seldom trusted', async (length) => {
  const normal = gaussians(length);
  expect(await wronglyTrusted(200, 0, () => averageOf(length, remembering(0.9, normal)))).toBeLessThan(0.06);
});

test('50 independent samples are enough', async () => {
  const normal = gaussians(2);
  const estimates = await Promise.all(Array.from({ length: 100 }, () => averageOf(50, normal)));
  expect(estimates.filter(({ converged }) => converged).length).toBeGreaterThanOrEqual(95);
});

test('a loose precision does not stop a series at its first lucky look', async () => {
  const normal = gaussians(3);
  const stopped = () =>
    lastValueFrom(from(Array.from({ length: 600 }, remembering(0.9, normal))).pipe(average(), untilPrecision(10)));
  expect(await wronglyTrusted(250, 0, stopped)).toBeLessThan(0.12);
});

test.each([1e6, 1e9])('an offset of %d changes no error bar', async (offset) => {
  const [plain, shifted] = await Promise.all(
    [0, offset].map((added) => {
      const normal = gaussians(4);
      return averageOf(4000, () => added + normal());
    }),
  );
  expect(shifted.converged).toBe(true);
  expect(shifted.error / plain.error).toBeCloseTo(1, 4);

  const ahead = (state) => offset + state.occupied(1);
  const { measurements } = await finalResult(
    ssep1d({ length: 11, particles: 5, epsilon: 1 }, { seed: 1, time: 2e4 }),
    { mean: timeAverage(ahead), lags: autocorrelation(ahead, { min: 0.25, max: 1 }) },
    100,
  );
  expectAgreement(measurements.mean, offset + 0.5, { maxError: 0.006 });
  expectAgreement(measurements.lags[0], 0.1228, { maxError: 0.0015 });
  expect([measurements.mean.converged, measurements.lags[0].converged]).toEqual([true, true]);
});
