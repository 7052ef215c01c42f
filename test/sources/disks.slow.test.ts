import { describe, expect, it } from 'vitest';
import { expectAgreement, reference } from '../helpers.js';
import { clear, expectExact, expectProfile, integral, run } from './disks/exact-results.js';

const known = reference('disks');

describe('exact results', () => {
  it.each([
    ['ou', 0.25, 'specular', 1],
    ['ou', 0.25, 'thermal', 1],
    ['euler', 0.1, 'specular', 1 / 0.9],
  ])('a lone tracer with %s, dt %s and %s walls', async (integrator, dt, walls, variance) => {
    const drift = 0.5;
    const normal = (v) => Math.exp(-((v - drift) ** 2) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
    const rice = integral((v) => Math.abs(v) * normal(v), -10, 10);
    expectExact(await run({ length: 7.3, width: 1.9, particles: 0, force: 1, integrator, dt, walls }, 2e5), {
      velocity: [drift, 0.006],
      crossingRate: [rice, 0.003],
      p: [1 + drift / rice, 0.002],
      vx2: [variance + drift ** 2, 0.009],
      vy2: [variance, 0.009],
      tracerWallForce: [variance / 0.9, 0.005],
    });
  });

  it('the Tonks gas', async () => {
    expectExact(await run({ length: 20, width: 1.02, particles: 9, force: 0 }, 1e4), {
      axialForce: [1 / 20 + 9 / 10, 0.009],
      collisionRate: [90 / Math.sqrt(Math.PI) / 10, 0.01],
      meanPyy: [9 / 20 / 0.02, 0.006],
    });
  });

  it('two driven disks in single file', async () => {
    const length = 8;
    const weight = (x) => clear(Math.min(x, length - x), 0.6) * Math.exp(-x / 2);
    const norm = integral(weight, 0, length);
    const { density } = await run({ length, width: 1.6, particles: 1, force: 1, dt: 0.05 }, 2e5, 8);
    expectProfile(density, (x) => weight((x + length) % length) / norm, 0.003);
  });
});

describe('the reference values', () => {
  const cases = [
    ['freeTracer', { width: 1.9, walls: 'speedmap', integrator: 'ou' }, 5e5, { p: 0.002, velocity: 0.02 }],
    ['freeTracer', { integrator: 'euler', dt: 0.2 }, 5e5, { p: 0.002, crossingRate: 0.002 }],
    ['twoDisks', { length: 50, width: 2.1, dt: 0.4 }, 2e6, { crossingsPerCollision: 0.06, regularTerm: 0.06 }],
    ['manyDisks', { length: 50, walls: 'speedmap' }, 3e5, { velocity: 0.03, collisionRate: 0.02 }],
    ['timeStepBias', { integrator: 'ou', dt: 0.1 }, 4e5, { velocity: 0.008, crossingsPerCollision: 0.015 }],
    ['timeStepBias', { integrator: 'ou', dt: 0.4 }, 6e5, { velocity: 0.006, regularRate: 0.01 }],
    ['timeStepBias', { integrator: 'euler', dt: 0.2 }, 4e5, { velocity: 0.008, meanPyy: 0.002 }],
    ['exactChecks', { integrator: 'euler' }, 1e5, { meanPyy: 0.006, axialForce: 0.006 }],
  ];

  it.each(cases)('%s with %o', async (group, which, time, sharp) => {
    const entry = known[group].find((candidate) => Object.keys(which).every((key) => candidate[key] === which[key]));
    const measured = await run(entry, time);
    // The other terms of the printed formula have heavy tails in so short a box.
    const values = { ...entry.measured, regularTerm: entry.measured.signChange?.regularTerm };
    const names = Object.keys(values).filter((name) => typeof values[name]?.value === 'number');
    expect(names).toEqual(expect.arrayContaining(Object.keys(sharp)));
    for (const label of names) {
      const { value, se } = values[label];
      expectAgreement(measured[label], value, { label, referenceError: se, maxError: (sharp[label] ?? 0.2) * value });
    }
  });
});
