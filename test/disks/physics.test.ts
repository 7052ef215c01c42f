import { describe, expect, it } from 'vitest';
import { measureLikeReference } from '../../bench/disks/comparison.js';
import { expectAgreement, reference } from '../helpers.js';

const known = reference('disks');
const usual = { force: 0.2, gamma: 2, dt: 0.1, integrator: 'ou', walls: 'specular' };

function run(system, time, bins) {
  return measureLikeReference({ ...usual, ...system }, { burn: 500, time, seed: 1, bins });
}

/** `expected` maps a name to its exact value and to the largest relative error that still makes a test of it. */
function expectExact(measured, expected) {
  for (const [label, [value, share]] of Object.entries(expected)) {
    expectAgreement(measured[label], value, { label, maxError: share * Math.abs(value) });
  }
}

function integral(integrand, from, to) {
  const points = 4000;
  let sum = 0;
  for (let at = 0.5; at < points; at++) sum += integrand(from + (at * (to - from)) / points);
  return (sum * (to - from)) / points;
}

/** The chance that two disks dropped x apart do not overlap, when their centres have a room h across the channel. */
const clear = (x, h) => (Math.abs(x) < 1 ? Math.max(0, 1 - Math.sqrt(1 - x * x) / h) ** 2 : 1);

function expectProfile(profile, shape, maxError) {
  const half = (profile[1].x - profile[0].x) / 2;
  for (const bin of profile) {
    const exact = integral(shape, bin.x - half, bin.x + half) / (2 * half);
    if (exact === 0) expect(bin.value).toBe(0);
    else expectAgreement(bin, exact, { maxError, label: `x = ${bin.x}` });
  }
}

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

  it.each([
    [2.5, 'specular'],
    [2.5, 'thermal'],
    [2.5, 'speedmap'],
    [1.8, 'specular'],
  ])('two disks in equilibrium at width %s, with %s walls', async (width, walls) => {
    const [length, h] = [6, width - 1];
    const excluded = (room) => integral((x) => 1 - clear(x, room), 0, 1);
    const free = length - 2 * excluded(h);
    const slope = (excluded(h + 1e-3) - excluded(h - 1e-3)) / 2e-3;
    // Contacts per unit time: the mean approach speed over the arcs of contact that the walls allow.
    const contacts = (4 * integral((angle) => Math.max(0, h - Math.sin(angle)), 0, Math.PI / 2)) / h ** 2;
    const measured = await run({ length, width, particles: 1, force: 0, dt: 0.2, walls }, 3e5, 12);
    expectExact(measured, {
      vx2: [1, 0.005],
      vy2: [1, 0.005],
      meanPyy: [(1 / h - slope / free) / length, 0.004],
      axialForce: [1 / length + 1 / free, 0.004],
      collisionRate: [contacts / Math.sqrt(Math.PI) / free, 0.006],
    });
    expectProfile(measured.density, (x) => clear(x, h) / free, 0.004);
    // Speedmap walls turn disks round within a step, and overtakes are read at its end.
    if (walls === 'speedmap') return;
    expectExact(measured, { crossingsPerCollision: [width > 2 ? (width - 2) ** 2 / (Math.PI * h - 2) : 0, 0.02] });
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

  it.each([
    { integrator: 'ou', dt: 0.4, walls: 'thermal', force: 2 },
    { integrator: 'euler', dt: 0.2, walls: 'specular', force: -2 },
    { integrator: 'ou', dt: 0.5, walls: 'specular', force: 0.5, gamma: 0.1 },
  ])('the balance of forces with %o', async (settings) => {
    const { force, gamma = 2 } = settings;
    const single = await run({ length: 12, width: 2, particles: 4, ...settings }, 3e4);
    expectExact(single, { velocity: [force / gamma / 5, 0.04], velocityFromOvertakes: [force / gamma / 5, 0] });
    const wide = await run({ length: 12, width: 2.6, particles: 4, ...settings }, 3e4);
    // The two estimates differ by the wandering of the centre of mass alone.
    const wandering = Math.sqrt(2 / (gamma * 5 * 3e4));
    expect(Math.abs(wide.velocity.value - wide.velocityFromOvertakes.value)).toBeLessThan(4 * wandering);
    expect(Math.abs(wide.velocity.value - force / gamma / 5)).toBeGreaterThan(8 * wandering);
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
