import fc from 'fast-check';
import { predict, uStar } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { quickPrediction } from '../../src/theory/predict.js';
import { bruteForce } from './brute-force.js';
import { allValues, check, expectClose, expectSame, lookup, total, whole } from './helpers.js';

const positive = (decades) => whole(-100 * decades, 100 * decades).map((power) => 10 ** (power / 100));
const rate = (decades) => fc.oneof({ arbitrary: positive(decades), weight: 5 }, fc.constantFrom(0, 1, 1 + 1e-12));

const rings = (maxLength, decades = 2, epsilon = rate(decades)) =>
  whole(2, maxLength).chain((length) =>
    fc.record({
      length: fc.constant(length),
      particles: whole(0, length - 1),
      p: rate(decades),
      q: rate(decades),
      epsilon,
    }),
  );

const channels = (maxLength, maxWidth, decades = 2) =>
  fc.tuple(whole(2, maxLength), whole(1, maxWidth)).chain(([length, width]) =>
    fc.record({
      length: fc.constant(length),
      width: fc.constant(width),
      tracerRow: whole(1, width),
      particles: whole(0, length * width - 1),
      p: rate(decades),
      q: rate(decades),
    }),
  );

const probed = (channel) =>
  fc.tuple(channel, whole(0, 9), positive(2)).map(([params, column, lambda]) => ({
    ...params,
    probeColumn: 1 + (column % (params.length - 1)),
    lambda,
  }));

const solve = (params, method) => predict('width' in params ? 'ssep2d' : 'ssep1d', params, { method }).measurements;

describe('exact', () => {
  test('equals a dense solution that shares no code with it, at rates over eight decades', () =>
    check(
      fc.oneof(rings(10, 3), channels(3, 3, 4), probed(channels(4, 2, 4))),
      (params) => {
        const [{ velocity, density, wallDensity }, dense] = [solve(params, 'exact'), bruteForce(params)];
        expectClose(velocity.value, dense.velocity, 1e-9, 1e-9);
        expectClose(wallDensity?.value ?? 0, dense.wallDensity);
        for (const { x, y, value } of density) expectClose(value, dense.density(x, y));
      },
      200,
    ));

  test('equals zero-range without exchanges', () =>
    check(rings(12, 2, fc.constant(0)), (params) =>
      expectSame(solve(params, 'zero-range'), solve(params, 'exact'), [
        'velocity',
        'density',
        'bathCurrent',
        'totalCurrent',
      ]),
    ));

  test('equals uniform wherever that applies, diffusion and pressure included', () => {
    const small = fc.oneof(rings(9), rings(9, 2, fc.constant(0)), channels(3, 3), probed(channels(3, 3)));
    const uniformKinds = fc.oneof(
      rings(9, 2, fc.constant(1)),
      small.map((params) => ({ ...params, q: params.p })),
      small.map((params) => ({ ...params, particles: 0 })),
      rings(9).map((params) => ({ ...params, particles: params.length - 1 })),
    );
    check(
      uniformKinds,
      (params) => {
        const { pairCorrelation, ...closed } = solve(params, 'uniform');
        expectSame(solve(params, 'exact'), closed, Object.keys(closed));
        if (params.length > 2) expectClose(pairCorrelation.value, bruteForce(params).pair(1, 2));
      },
      200,
    );
  });
});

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

test('the mean field of any channel is a stationary state of equation (6) that holds its particles', () =>
  check(
    channels(14, 6, 3),
    (params) => {
      const { length, p, q, particles } = params;
      const measurements = solve(params, 'mean-field');
      const at = lookup(measurements.density, length);
      const [aPlus, aMinus] = [1 + p * (1 - at(1)), 1 + q * (1 - at(-1))];
      const moves = [
        [1, 0, aPlus, aMinus],
        [-1, 0, aMinus, aPlus],
        [0, 1, 1, 1],
        [0, -1, 1, 1],
      ];
      for (const { x, y, value } of measurements.density) {
        const open = moves.filter(
          ([dx, dy]) => at(x + dx, y + dy) !== undefined && ((x + dx) % length !== 0 || y + dy !== 0),
        );
        const change = open.reduce(
          (sum, [dx, dy, inward, outward]) => sum + inward * at(x + dx, y + dy) - outward * value,
          0,
        );
        expectClose(change, 0, 0, 1e-10 * (1 + p + q));
      }
      expect(allValues(measurements).every(Number.isFinite)).toBe(true);
      expect(measurements.velocity.value * Math.sign(p - q)).toBeGreaterThan(-1e-10);
      expectClose(total(measurements.density), particles);
      expectClose(total(solve(params, 'zeroth-order').density), particles, 1e-9, 1e-9);
    },
    200,
  ));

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
