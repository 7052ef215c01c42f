import { expect } from 'vitest';
import { audit } from './audit.js';

export const ROUND_OFF = 1e-8;
export const WALLS = ['specular', 'thermal', 'speedmap'];

export function expectExact(input, seed, steps) {
  const { faults, seen } = audit(input, seed, steps);
  expect(Object.entries(faults).filter(([, size]) => !(size < ROUND_OFF))).toEqual([]);
  return seen;
}
