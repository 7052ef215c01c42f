import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quickPrediction } from '../../src/theory/predict.js';
import { allValues, check, whole } from './helpers.js';
import { channels, positive, probed, rate, rings } from './wide-rates.js';

test('a quick prediction never throws or holds a NaN, over the whole range of the parameters', () => {
  const disks = fc.record({
    length: positive(1).map((scale) => 21 + 30 * scale),
    width: positive(2).map((room) => 1 + room),
    particles: whole(0, 19),
    force: fc.tuple(rate(4), fc.constantFrom(1, -1)).map(([size, sign]) => size * sign),
    gamma: positive(6),
    integrator: fc.constantFrom('ou', 'euler'),
    walls: fc.constantFrom('specular', 'thermal', 'speedmap'),
  });
  const systems = fc.oneof(
    rings(300, 6)
      .filter(({ p, q, epsilon }) => epsilon * Math.max(p, q) <= 1e6)
      .map((params) => ['ssep1d', params]),
    fc.oneof(channels(30, 8, 6), probed(channels(6, 3, 6))).map((params) => ['ssep2d', params]),
    disks.map((params) => ['disks', params]),
  );
  check(
    systems,
    ([model, params]) => {
      const prediction = quickPrediction(model, params);
      expect(allValues(prediction.measurements).every(Number.isFinite)).toBe(true);
      expect(prediction.warnings.join()).not.toMatch(/converge|NaN/);
    },
    600,
  );
});
