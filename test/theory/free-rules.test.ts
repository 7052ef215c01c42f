import fc from 'fast-check';
import { predict } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { quickPrediction } from '../../src/theory/predict.js';
import { allValues, check, expectClose, lookup, total, whole } from './helpers.js';
import { modelOf, rate, solve } from './lattices.js';

describe('the ring with free exchange rates', () => {
  test('has the linear response of the master equation', () =>
    check(
      fc.tuple(whole(3, 9), whole(0, 8), rate, rate, whole(-9, 9), whole(-9, 9)),
      ([length, n, hop, swap, a, b]) => {
        const at = (size) => ({
          length,
          particles: n % length,
          p: hop + 1e-3 + a * size,
          q: hop + 1e-3,
          pSwap: swap + 1e-3,
          qSwap: swap + 1e-3 + b * size,
        });
        const [linear, exact] = ['linear-response', 'exact'].map((method) => solve(at(1e-7), method));
        expectClose(linear.velocity.value, exact.velocity.value, 0, 1e-11);
        expectClose(linear.diffusion.value, exact.diffusion.value, 0, 1e-5);
        for (const [site, { value }] of exact.density.entries())
          expectClose(linear.density[site].value, value, 0, 1e-10);
      },
    ));

  const drive = { p: 1.6, q: 0.4 };
  const mirrored = ({ p, q, pSwap, qSwap, ...rest }) => ({ ...rest, p: q, q: p, pSwap: qSwap, qSwap: pSwap });

  test.each([
    [{ length: 1025, particles: 512, pSwap: 0.5, qSwap: 0.25 }, 'localised', 0.4762, { 1: 0.726 }],
    [{ length: 2049, particles: 256, pSwap: 0.2, qSwap: 0.8 }, 'localised', 0.24, {}],
    [{ length: 2049, particles: 1840, pSwap: 0.2, qSwap: 0.8 }, 'localised', -0.268, {}],
    [
      { length: 1025, particles: 512, pSwap: 0.5, qSwap: 1.25 },
      'extended',
      2.149 / 1025,
      { 1: 0.833, '-1': 0.333, 256: 0.598 },
    ],
  ])('%o is %s', (system, method, velocity, densities) => {
    for (const [params, side] of [
      [{ ...drive, ...system }, 1],
      [mirrored({ ...drive, ...system }), -1],
    ]) {
      const measurements = solve(params, method);
      expectClose(measurements.velocity.value, side * velocity, 2e-3, 0);
      for (const [x, value] of Object.entries(densities))
        expectClose(lookup(measurements.density, params.length)(side * x), value, 0, 2e-3);
      expect(() => solve(params, method === 'extended' ? 'localised' : 'extended')).toThrow(/needs the .* phase/);
    }
  });

  test('has a mean field that tends to the localised forms', () => {
    const params = { ...drive, length: 20_001, particles: 8000, pSwap: 0.5, qSwap: 0.25 };
    const [finite, long] = ['mean-field', 'localised'].map((method) => solve(params, method));
    expectClose(finite.velocity.value, long.velocity.value, 3e-4);
    expect(finite.density.every(({ value }, site) => Math.abs(value - long.density[site].value) < 2e-4)).toBe(true);
  });

  test('binds two tracers at a geometric distance, with a profile that holds the bath', () => {
    const study = { ...drive, length: 200, particles: 99, pSwap: 0.5, qSwap: 1.25, tracers: 2 };
    const { gap, meanDistance, density, bathCurrent, totalCurrent } = solve(study);
    // A simulation gave 0.00400(6) and 0.00404(6).
    expectClose(bathCurrent.value, 0.004, 0, 1.8e-4);
    expectClose(totalCurrent.value, 0.00404, 0, 1.8e-4);
    expectClose(meanDistance.value, 2.44, 0, 5e-3);
    for (const [index, value] of [0.409, 0.242, 0.143].entries())
      expectClose(lookup(gap, 200)(index + 1) + lookup(gap, 200)(-index - 1), value, 0, 5e-4);
    expectClose(total(density), 99, 0, 0.1);
  });
});

test.each([
  [4, 2.582],
  [20, 2.15],
  [100, 707e-3],
  [180, 0.0832],
  [195, 0.0172],
])('the mean field with periodic sides and side hops, for %i particles', (particles, velocity) => {
  const params = { length: 40, width: 5, particles, p: 3, q: 0.3, sideRate: 0.5, sides: 'periodic' };
  const measurements = solve(params, 'mean-field');
  expectClose(measurements.velocity.value, velocity, 3e-3, 0);
  expectClose(total(measurements.density), particles);
  expect(measurements).not.toHaveProperty('pressure');
});

describe('no prediction is given for a system that it does not describe', () => {
  const free = { length: 257, particles: 128, p: 1.6, q: 0.4, pSwap: 0.5 };

  test.each([
    ['ssep1d', { tracers: 2 }, undefined],
    ['ssep1d', { tracers: 2, epsilon: 1 }, undefined],
    ['ssep1d', { tracers: 2, epsilon: 0 }, undefined],
    ['ssep1d', { tracers: 2, epsilon: 0, initial: 'even' }, 'zero-range'],
    ['ssep1d', { swapDistance: 2 }, undefined],
    ['ssep1d', { swapDistance: 2, epsilon: 1 }, undefined],
    ['ssep1d', { swapDistance: 2, epsilon: 0 }, 'zero-range'],
    ['ssep1d', { pSwap: 0.013, qSwap: 0.007 }, 'pushing'],
    ['ssep1d', { p: 1, q: 1, qSwap: 0.5 }, 'mean-field'],
    ['ssep1d', { p: 1.001, q: 1, pSwap: 0.3, qSwap: 0.3 }, 'linear-response'],
    ['ssep1d', { ...free, qSwap: 0.25 }, 'mean-field'],
    ['ssep1d', { ...free, qSwap: 0.875 }, undefined],
    ['ssep1d', { ...free, qSwap: 1.25 }, 'extended'],
    ['ssep1d', { ...free, qSwap: 1.25, tracers: 3 }, undefined],
    ['ssep1d', { ...free, qSwap: 1.25, tracers: [{}, { p: 1.5 }] }, undefined],
    ['ssep2d', { tracers: 2 }, undefined],
    ['ssep2d', { sideRate: 0.5 }, undefined],
    ['ssep2d', { sideRate: 0.5, sides: 'periodic' }, 'mean-field'],
    ['ssep2d', { epsilon: 0.2 }, 'mean-field'],
    ['ssep2d', { width: 1, particles: 30, epsilon: 0.2 }, 'mean-field'],
  ])('%s %o has %s', (model, params, method) => {
    expect(quickPrediction(model, params)?.method).toBe(method);
  });

  test.each([
    ...['pushing', 'long-ring'].flatMap((method) =>
      [{ tracers: 2 }, { pSwap: 1 }, { swapDistance: 2 }].map((params) => ['ssep1d', method, params]),
    ),
    ...['zeroth-order', 'continuum'].flatMap((method) =>
      [{ tracers: 2 }, { sideRate: 1 }, { sides: 'periodic' }, { epsilon: 0.1 }].map((params) => [
        'ssep2d',
        method,
        params,
      ]),
    ),
  ])('%s by %s refuses %o', (model, method, params) => {
    expect(() => predict(model, params, { method })).toThrow(/needs (one tracer|the paper's rules)/);
  });

  test("a tracer's own rates and row take the place of the top-level ones", () => {
    const own = { p: 1.9, q: 0.1, tracerRow: 5 };
    expect(predict('ssep2d', { tracers: [{ ...own, x: 7 }] })).toEqual(predict('ssep2d', own));
  });

  test('the mean field follows the exchanges in a channel', () => {
    const params = { length: 6, width: 3, particles: 6, p: 1.9, q: 0.1, epsilon: 0.5 };
    expectClose(solve(params, 'mean-field').velocity.value, solve(params, 'exact').velocity.value, 0.01);
  });

  test('whatever is given is finite and within [0, 1]', () => {
    const wide = fc.oneof(
      fc.constant(0),
      whole(-300, 300).map((power) => 10 ** (power / 100)),
    );
    const rates = { p: wide, q: wide };
    const ring = fc.record({
      ...rates,
      length: fc.constant(300),
      particles: whole(0, 298),
      pSwap: wide,
      qSwap: wide,
      tracers: whole(1, 2),
    });
    const strip = fc.record({
      ...rates,
      length: fc.constant(20),
      width: whole(2, 5),
      particles: whole(0, 39),
      sideRate: wide,
      epsilon: wide.map((rate) => rate / 100),
      sides: fc.constant('periodic'),
    });
    check(
      fc.oneof(ring, strip),
      (params) => {
        const { measurements = { density: [] } } = quickPrediction(modelOf(params), params) ?? {};
        expect(allValues(measurements).every(Number.isFinite)).toBe(true);
        expect(measurements.density.every(({ value }) => value >= -1e-12 && value <= 1 + 1e-12)).toBe(true);
      },
      400,
    );
  });
});
