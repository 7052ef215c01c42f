import { lastValueFrom } from 'rxjs';
import { density, diffusion, rate, ssep1d, ssep2d, velocity } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { Averages } from '../../src/statistics/averages.js';
import { expectAgreement, finalResult, gaussians } from '../helpers.js';

const SEEDS = 200;

async function run(params, seed, time, extra = {}) {
  const measurements = { velocity: velocity(), density: density(), ...extra };
  return (await finalResult(ssep1d(params, { seed, time }), measurements, time / 10)).measurements;
}

function expectHonest(estimates, exact, label) {
  const share = (holds) => estimates.filter(holds).length / estimates.length;
  const coverage = share(({ value, error }) => Math.abs(value - exact) <= 2 * error);
  expect(coverage, label).toBeGreaterThanOrEqual(0.9);
  expect(coverage, label).toBeLessThanOrEqual(0.99);
  expect(
    share(({ converged }) => converged),
    label,
  ).toBeGreaterThan(0.95);
}

test.each([
  ['fast', { length: 8, particles: 3, p: 1.3, q: 0.7, epsilon: 0.25 }, 3e3],
  ['slow', { length: 40, particles: 10, p: 1.3, q: 0.7, epsilon: 0 }, 2e4],
])('±2 errors cover the exact value 90 to 99%% of the time in a %s system', async (speed, params, time) => {
  const exact = predict('ssep1d', params).measurements;
  const runs = [];
  for (let seed = 0; seed < SEEDS; seed++)
    runs.push(await run(params, seed, time, speed === 'fast' ? { diffusion: diffusion() } : {}));
  const front = exact.density.findIndex(({ x }) => x === 1);
  expectHonest(
    runs.map((one) => one.velocity),
    exact.velocity.value,
    'velocity',
  );
  expectHonest(
    runs.map((one) => one.density[front]),
    exact.density[front].value,
    'density',
  );
  if (speed === 'fast')
    expectHonest(
      runs.map((one) => one.diffusion),
      exact.diffusion.value,
      'diffusion',
    );
});

test('the diffusion constant allows for a hole that comes back round a dense channel', async () => {
  // Lags shorter than that journey give too small a value, with no sign of it in the data.
  const params = { length: 60, width: 3, particles: 178 };
  const estimate = await lastValueFrom(ssep2d(params, { seed: 1, time: 5e6 }).pipe(diffusion()));
  const { value } = predict('ssep2d', params).measurements.diffusion;
  expectAgreement(estimate, value, { maxError: 0.04 * value, sigmas: 3 });
});

test('a long single file is not converged after a short run', async () => {
  const measured = await run({ length: 1000, particles: 99, epsilon: 0 }, 1, 1e3);
  expect([measured.velocity, ...measured.density].filter(({ converged }) => converged)).toEqual([]);
  expect(measured.velocity.doubt).toBe('too-short');
});

test("an undriven tracer's density waits for the bath's longest wave, though its velocity need not", async () => {
  // Without that, these bins claim convergence while ±2 errors cover the truth only 85% of the time.
  const measured = await run({ length: 200, particles: 40, p: 1, q: 1, epsilon: 1 }, 1, 3e3);
  expect(measured.velocity.converged).toBe(true);
  expect(new Set(measured.density.map(({ doubt }) => doubt))).toEqual(new Set(['too-short']));
});

test('too little data gives no error bar, and an event never seen is not a converged zero', async () => {
  expect((await run({}, 1, 3)).velocity).toMatchObject({ error: null, converged: false });
  const { swaps } = await run({ length: 8, particles: 3, epsilon: 1e-9 }, 1, 1e4, {
    swaps: rate((event) => event.kind === 'exchange'),
  });
  expect(swaps).toEqual({ value: 0, error: null, converged: false, doubt: 'sparse' });
});

/** The estimate from 100 block means, with nothing known of the system beforehand. */
function judge(blockMean) {
  let sum = 0;
  const marks = Array.from({ length: 101 }, (_, time) => {
    if (time > 0) sum += blockMean(time);
    return { time, totals: Float64Array.of(sum) };
  });
  return new Averages(marks, marks[100], 0).ratio(0);
}

function autoregressive(correlationTime, normal) {
  const memory = Math.exp(-1 / correlationTime);
  let value = normal();
  return () => {
    value = memory * value + Math.sqrt(1 - memory ** 2) * normal();
    return value;
  };
}

test('the data alone show a drift, a transient and a long memory', () => {
  const normal = gaussians(1);
  const doubted = (series) =>
    Array.from({ length: SEEDS }, () => judge(series())).filter(({ converged }) => !converged).length / SEEDS;
  expect(doubted(() => normal)).toBeLessThan(0.03);
  expect(doubted(() => (time) => normal() + 0.04 * time)).toBeGreaterThan(0.95);
  expect(doubted(() => (time) => normal() + 12 * Math.exp(-time / 3))).toBeGreaterThan(0.95);
  expect(doubted(() => autoregressive(15, normal))).toBeGreaterThan(0.9);
});

test('blocks that are correlated still give an honest error', () => {
  const normal = gaussians(2);
  expectHonest(
    Array.from({ length: 1000 }, () => judge(autoregressive(0.7, normal))),
    0,
    'mean',
  );
});
