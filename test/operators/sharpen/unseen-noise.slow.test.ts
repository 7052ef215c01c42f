// A sharpened estimate is smooth between rare events, so its blocks alone would stop a run before any has come.

import { velocity } from 'tracerflow';
import { expect, test } from 'vitest';
import { cliJson, expectAgreement } from '../../helpers.js';
import { run } from './helpers.js';

function expectExactWhenStopped(system, name, precision, seed, maxError) {
  const exact = cliJson(`theory ${system} --method exact`).measurements[name].value;
  const run = `run ${system} --sharpen --precision ${name}=${precision} --measure ${name} --seed ${seed}`;
  const estimate = cliJson(run).measurements[name];
  expect(estimate.converged).toBe(true);
  expectAgreement(estimate, exact, { maxError });
}

test.each([93, 1, 2, 3])('a tracer must meet the only other particle: seed %i', (seed) =>
  expectExactWhenStopped('ssep1d --particles 1', 'velocity', '0.01%', seed, 6e-5),
);

test.each([1, 2])('the pressure site must be visited: seed %i', (seed) =>
  expectExactWhenStopped(
    'ssep2d --length 5 --width 3 --particles 4 --probe-column 1 --lambda 1e-4',
    'wallDensity',
    '10%',
    seed,
    1e-5,
  ),
);

test.each([1, 2, 3])('the tracer must hop: seed %i', (seed) =>
  expectExactWhenStopped('ssep1d --length 10 --particles 4 --p 1e-3 --q 0 --epsilon 0', 'diffusion', '10%', seed, 4e-5),
);

test('a run that ends before that is not converged', () => {
  const { velocity } = cliJson(
    'run ssep1d --particles 1 --sharpen --time 3000 --measure velocity --seed 93',
  ).measurements;
  expect(velocity).toMatchObject({ converged: false, doubt: 'sparse' });
});

test('nor is one in which the tracer has seldom met two particles at once', async () => {
  const dilute = { length: 60, width: 3, particles: 2 };
  for (let seed = 1; seed <= 40; seed++) {
    const { measurements } = await run(dilute, 3000, { velocity: velocity({ sharpen: true }) }, seed);
    expect(measurements.velocity.converged, `seed ${seed}`).toBe(false);
  }
  expectExactWhenStopped('ssep2d --length 60 --width 3 --particles 2', 'velocity', '0.01%', 1, 1e-4);
});
