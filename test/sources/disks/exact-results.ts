import { expect } from 'vitest';
import { measureLikeReference } from '../../../bench/disks/comparison.js';
import { expectAgreement } from '../../helpers.js';

const usual = { force: 0.2, gamma: 2, dt: 0.1, integrator: 'ou', walls: 'specular' };

export function run(system, time, bins) {
  return measureLikeReference({ ...usual, ...system }, { burn: 500, time, seed: 1, bins });
}

/** `expected` maps a name to its exact value and to the largest relative error that still makes a test of it. */
export function expectExact(measured, expected) {
  for (const [label, [value, share]] of Object.entries(expected)) {
    expectAgreement(measured[label], value, { label, maxError: share * Math.abs(value) });
  }
}

export function integral(integrand, from, to) {
  const points = 4000;
  let sum = 0;
  for (let at = 0.5; at < points; at++) sum += integrand(from + (at * (to - from)) / points);
  return (sum * (to - from)) / points;
}

/** The chance that two disks dropped x apart do not overlap, when their centres have a room h across the channel. */
export const clear = (x, h) => (Math.abs(x) < 1 ? Math.max(0, 1 - Math.sqrt(1 - x * x) / h) ** 2 : 1);

export function expectProfile(profile, shape, maxError) {
  const half = (profile[1].x - profile[0].x) / 2;
  for (const bin of profile) {
    const exact = integral(shape, bin.x - half, bin.x + half) / (2 * half);
    if (exact === 0) expect(bin.value).toBe(0);
    else expectAgreement(bin, exact, { maxError, label: `x = ${bin.x}` });
  }
}
