import { lastValueFrom } from 'rxjs';
import { diffusion, ssep2d } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { expectAgreement, gaussians } from '../helpers.js';
import { autoregressive, expectHonest, judge, run, SEEDS } from './coverage.js';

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

test("an undriven tracer's density waits for the bath's longest wave, though its velocity need not", async () => {
  // Without that, these bins claim convergence while ±2 errors cover the truth only 85% of the time.
  const measured = await run({ length: 200, particles: 40, p: 1, q: 1, epsilon: 1 }, 1, 3e3);
  expect(measured.velocity.converged).toBe(true);
  expect(new Set(measured.density.map(({ doubt }) => doubt))).toEqual(new Set(['too-short']));
});

test('blocks that are correlated still give an honest error', () => {
  const normal = gaussians(2);
  expectHonest(
    Array.from({ length: 1000 }, () => judge(autoregressive(0.7, normal))),
    0,
    'mean',
  );
});
