import { predict, uStar } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { expectClose, lookup, total } from '../helpers.js';

const ring = (params, method) => predict('ssep1d', params, { method }).measurements;

describe('u*', () => {
  test('is 0 at p = q, and regular at q = 0', () => {
    expect([uStar({ density: 0.3, p: 1, q: 1 }), uStar({ density: 0.3, p: 0, q: 0 })]).toEqual([0, 0]);
    const u = uStar({ density: 0.5, p: 2, q: 0 });
    expect(u).toBeGreaterThan(0.5);
    expectClose(u / 0.5 + Math.log(1 - u), 0);
  });

  test('is found where it is closer to the pole than a double resolves', () => {
    for (const density of [0.01, 0]) expectClose(uStar({ density, p: 1.5, q: 0.5 }), 2 / 3, 1e-14, 0);
  });

  test('has (1 − density)² in its cubic term', () => {
    const bias = 1e-3;
    expectClose((uStar({ density: 0.3, p: 1 + bias, q: 1 - bias }) - 1.4 * bias) / bias ** 3, -1.0889, 1e-4);
  });
});

describe('the ring', () => {
  test("zero-range weights beyond a double's range leave the profile whole", () => {
    for (const [length, particles, p, q] of [
      [1000, 49, 1.11255, 0.88745],
      [3000, 1, 1e6, 0],
      [3000, 1500, 0, 1e6],
    ]) {
      const { density, velocity } = ring({ length, particles, p, q, epsilon: 0 }, 'zero-range');
      const at = lookup(density, length);
      expectClose(total(density), particles);
      expectClose(p * (1 - at(1)) - q * (1 - at(-1)), velocity.value, 0, 1e-12 * (p + q));
    }
  });

  test.each(['exact', 'uniform', 'zero-range', 'mean-field', 'pushing', 'long-ring'])(
    '%s: empty, full, p = q',
    (method) => {
      const velocity = (params) => ring({ length: 9, p: 1.5, q: 0.5, epsilon: 0, ...params }, method).velocity.value;
      expectClose(velocity({ particles: 0 }), 1);
      expectClose(velocity({ particles: 8 }), 0);
      expectClose(velocity({ particles: 3, q: 1.5 }), 0);
    },
  );

  test('the mean field avoids the line A₊ = A₋, and a trial that overflows', () => {
    for (const epsilon of [0, 1e-9, 1e-3]) {
      const { aPlus, aMinus, density } = ring({ length: 20_000, particles: 4000, p: 30, q: 20, epsilon }, 'mean-field');
      expect(aPlus.value - aMinus.value).toBeGreaterThan(1e-3);
      expectClose(total(density), 4000, 1e-8);
    }
  });

  test('an infinite decay length is left out', () => {
    for (const method of ['long-ring', 'mean-field'])
      expect(ring({ p: 1, q: 1 }, method)).not.toHaveProperty('decayLength');
  });

  test('the long-ring profile holds a decay length of extra particles, and says so when that matters', () => {
    const { measurements, warnings } = predict('ssep1d', { epsilon: 0.01 }, { method: 'long-ring' });
    const excess = lookup(measurements.density, 500)(1) - 99 / 499;
    expectClose(total(measurements.density) - 99, excess * (measurements.decayLength.value + 0.5), 1e-3);
    expect(warnings.join()).toMatch(/not much shorter/);
  });
});
