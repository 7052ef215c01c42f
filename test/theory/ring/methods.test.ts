import fc from 'fast-check';
import { uStar } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { allValues, check, expectClose, expectSame, lookup, total, whole } from '../helpers.js';
import { positive, rings, solve } from '../wide-rates.js';

describe.each(['exact', 'mean-field', 'pushing', 'long-ring'])('%s on the ring', (method) => {
  const systems = rings(method === 'exact' ? 9 : 400);

  test('is mirrored by swapping p and q', () =>
    check(
      systems,
      (params) => {
        const [one, other] = [solve(params, method), solve({ ...params, p: params.q, q: params.p }, method)];
        for (const name of ['velocity', 'bathCurrent', 'totalCurrent'])
          expectClose(one[name].value, -other[name].value, 1e-9, 1e-9);
        const at = lookup(other.density, params.length);
        expect(Math.max(...one.density.map(({ x, value }) => Math.abs(value - at(-x))))).toBeLessThan(1e-9);
      },
      40,
    ));

  test('is finite, within [0, 1], never against the drive, and holds its particles', () =>
    check(systems, (params) => {
      const measurements = solve(params, method);
      expect(allValues(measurements).every(Number.isFinite)).toBe(true);
      expect(measurements.density.every(({ value }) => value >= -1e-12 && value <= 1 + 1e-12)).toBe(true);
      expect(measurements.velocity.value * Math.sign(params.p - params.q)).toBeGreaterThan(-1e-11);
      if (method !== 'long-ring') expectClose(total(measurements.density), params.particles, 1e-9, 1e-8);
    }));
});

test('the master equation has the particle–hole symmetry that the other methods rely on', () =>
  check(rings(9, 1, positive(1)), ({ length, particles, p, q, epsilon }) => {
    const one = solve({ length, particles, p, q, epsilon }, 'exact');
    const dual = solve(
      { length, particles: length - 1 - particles, p: epsilon * p, q: epsilon * q, epsilon: 1 / epsilon },
      'exact',
    );
    expectSame(one, dual, ['velocity', 'diffusion']);
    expectClose(one.bathCurrent.value, -dual.totalCurrent.value);
  }));

test('the mean field of any ring, p < q and epsilon > 1 included, solves equation (52)', () =>
  check(rings(60), (params) => {
    const { length, p, q, epsilon } = params;
    const { density, velocity, aPlus, aMinus, bathCurrent } = solve(params, 'mean-field');
    const at = lookup(density, length);
    const tolerance = 1e-11 * (1 + p + q) * (1 + epsilon);
    expectClose(aPlus.value, 1 + p * (1 - (1 - epsilon) * at(1)), 0, tolerance);
    expectClose(aMinus.value, 1 + q * (1 - (1 - epsilon) * at(-1)), 0, tolerance);
    expectClose(velocity.value, aPlus.value - aMinus.value, 0, tolerance);
    expectClose(length * bathCurrent.value, (1 - epsilon * p) * at(1) - (1 - epsilon * q) * at(-1), 0, tolerance);
    for (let x = 1; x < length - 1; x++)
      expectClose(aPlus.value * at(x + 1) - aMinus.value * at(x), epsilon * (p * at(1) - q * at(-1)), 0, tolerance);
  }));

describe('limits', () => {
  test.each([
    { p: 1.3, q: 0.7, epsilon: 0.1 },
    { p: 0.2, q: 1.5, epsilon: 0.4 },
    { p: 2, q: 0, epsilon: 3 },
    { p: 0.5, q: 1, epsilon: 2 },
  ])('the mean field tends to the long-ring forms: %o', (rates) => {
    const params = { length: 100_000, particles: 30_000, ...rates };
    const [finite, long] = [solve(params, 'mean-field'), solve(params, 'long-ring')];
    for (const name of ['velocity', 'bathCurrent', 'totalCurrent', 'decayLength', 'aPlus', 'aMinus'])
      expectClose(finite[name].value, long[name].value, 3e-4, 0);
    expect(finite.density.every(({ value }, site) => Math.abs(value - long.density[site].value) < 1e-4)).toBe(true);
  });

  test('zero-range tends to u*/N, as 1/N', () => {
    const params = { length: 5000, particles: 2000, p: 0.4, q: 1.6, epsilon: 0 };
    const [finite, long] = [solve(params, 'zero-range'), solve(params, 'long-ring')];
    expectClose(finite.velocity.value, long.velocity.value, 2 / 2000, 0);
    expect(finite.density.every(({ value }, site) => Math.abs(value - long.density[site].value) < 1e-3)).toBe(true);
    expectClose(total(finite.density), 2000);
  });

  test('u* is the root of equation (41) that is not 0', () =>
    check(fc.tuple(whole(20, 95), whole(5, 100)), ([percent, bias]) => {
      const [density, p, q] = [percent / 100, 1 + bias / 100, 1 - bias / 100];
      const [u, c] = [uStar({ density, p, q }), q / (p - q)];
      expect(u).toBeGreaterThan(1e-3);
      expectClose(u / density + Math.log((1 - u * (1 + c)) / (1 - u * c)), 0);
    }));
});
