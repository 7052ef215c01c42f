import fc from 'fast-check';
import { continuumDensity, diskRates, predict, uStar } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { quickPrediction } from '../../src/theory/predict.js';
import { allValues, check, expectClose, total, whole } from './helpers.js';
import { modelOf, solve } from './lattices.js';

test.each([
  ['ssep1d', {}, 'mean-field', false, /^$/],
  ['ssep1d', { epsilon: 0 }, 'zero-range', true, /^$/],
  ['ssep1d', { epsilon: 0.01 }, 'pushing', false, /small epsilon/],
  ['ssep1d', { epsilon: 100, particles: 400, p: 0.013, q: 0.007 }, 'pushing', false, /small epsilon/],
  ['ssep1d', { epsilon: 1 }, 'uniform', true, /^$/],
  ['ssep1d', { length: 8, particles: 3 }, 'exact', true, /^$/],
  ['ssep1d', { length: 100_000, particles: 50_000, epsilon: 0 }, 'pushing', false, /^$/],
  ['ssep2d', {}, 'mean-field', false, /^$/],
  ['ssep2d', { width: 2, particles: 50 }, 'mean-field', false, /width 2/],
  ['ssep2d', { p: 10, q: 8 }, 'mean-field', false, /faster than the bath/],
  ['ssep2d', { p: 1, q: 1 }, 'uniform', true, /^$/],
  ['disks', {}, 'rods', false, /^$/],
  ['disks', { gamma: 20 }, 'rods', false, /near gamma = 2.5/],
  ['disks', { width: 1.9, walls: 'speedmap' }, 'rods', false, /speedmap/],
  ['disks', { particles: 0 }, 'force-balance', true, /^$/],
])('%s %o is predicted by %s', (model, params, method, exact, warning) => {
  for (const prediction of [predict(model, params), quickPrediction(model, params)]) {
    expect(prediction).toMatchObject({ method, exact });
    expect(prediction.warnings.join()).toMatch(warning);
  }
});

test('a quick prediction falls back to a cheaper method, or to none', () => {
  const params = { length: 16, particles: 6 };
  expect([predict('ssep1d', params).exact, quickPrediction('ssep1d', params).exact]).toEqual([true, false]);
  expect(quickPrediction('ssep2d', { length: 2000, width: 2000 })).toBeUndefined();
  expect(quickPrediction('disks', { length: 10, width: 5, particles: 20 })).toBeUndefined();
});

test("profiles are in a run's order, without the tracer's site", () => {
  const { density } = predict('ssep2d', { length: 4, width: 2, particles: 2 }).measurements;
  expect(density.map(({ x, y }) => `${x},${y}`).join(' ')).toBe('-1,0 1,0 2,0 -1,1 0,1 1,1 2,1');
  const ring = predict('ssep1d', { length: 5, particles: 2, epsilon: 1 }).measurements.density;
  expect(ring).toEqual([-2, -1, 1, 2].map((x) => ({ x, value: 0.5, error: 0, converged: true })));
});

test.each(['lattice-map', 'rods'])('%s holds its disks in any bins, and is mirrored with the force', (method) => {
  const [forward, backward] = [0.2, -0.2].map(
    (force) => predict('disks', { length: 50.4, particles: 7, force }, { bins: 33, method }).measurements,
  );
  expectClose((total(forward.density) * 50.4) / 33, 7);
  expectClose(forward.velocity.value, -backward.velocity.value);
  for (const [bin, { value }] of forward.density.entries()) expectClose(value, backward.density[32 - bin].value);
  expectClose(diskRates().p, 1.12471, 0, 5e-6);
});

test.each([
  [() => predict('ssep1d', {}, { method: 'zero-range' }), /needs epsilon = 0; use method mean-field/],
  [() => predict('ssep1d', { epsilon: 1 }, { method: 'exact' }), /too large.*use method uniform/],
  [() => predict('ssep2d', { length: 1000, width: 100, particles: 5e4 }, { method: 'exact' }), /too large.*mean-field/],
  [() => predict('ssep2d', {}, { method: 'long-ring' }), /must be one of exact, .*continuum/],
  [() => predict('ssep2d', {}, { method: 'measured-neighbours' }), /needs neighbours/],
  [() => predict('ssep2d', {}, { method: 'mean-field', neighbours: [0, 0, 0, 0] }), /use method measured-neighbours/],
  [() => predict('ssep2d', {}, { neighbours: [0.5, 2, 0, 0] }), /four densities/],
  [() => predict('ssep2d', {}, { neighbours: predict('ssep1d').measurements.density }), /no site at x = 1, y = 0/],
  [() => predict('ssep2d', { length: 2000, width: 2000 }), /no method applies.*limited to/],
  [() => predict('ssep1d', {}, { epsilon: 0 }), /option of the theory of disks/],
  [() => predict('ssep1d', {}, { methods: 'exact' }), /no parameter "methods"/],
  [() => predict('ssep1d', { particles: 500 }), /at most 499/],
  [() => predict('ssep3d'), /must be one of/],
  [() => predict('disks', {}, { method: 'force-balance' }), /single file.*use method rods/],
  [() => predict('disks', { width: 1.9 }, { velocity: 0.001 }), /single file needs no measured velocity/],
  [() => predict('disks', {}, { p: 3 }), /p must be a number from 0 to 2/],
  [() => uStar({ density: 1.5, p: 1, q: 0 }), /density must be/],
  [() => continuumDensity({ width: 4, aPlus: 1, aMinus: 1, dipole: 1 }, 1, 3), /y must be inside/],
])('bad input %# is refused with its cause', (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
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
