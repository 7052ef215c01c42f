import { continuumDensity, diskRates, predict, uStar } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { gmres } from '../../src/theory/exact/gmres.js';
import { quickPrediction } from '../../src/theory/predict.js';
import { expectClose, total } from './helpers.js';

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

test('the solver gives up on a system without a solution', () => {
  const system = {
    rightSide: Float64Array.of(1, 1),
    multiply: ([first], into) => into.set([first, 0]),
    precondition() {},
    normalise() {},
    scale: () => 1,
    entries: 1,
  };
  expect(() => gmres(system, new Float64Array(2))).toThrow(/did not converge/);
});

test('exact solves a long, dilute ring, whose slow modes defeat plain iteration', () => {
  const params = { length: 150, particles: 2, p: 1.02, q: 1, epsilon: 0 };
  const [exact, gaps] = ['exact', 'zero-range'].map((method) => predict('ssep1d', params, { method }).measurements);
  expectClose(exact.velocity.value, gaps.velocity.value);
  for (const [site, { value }] of exact.density.entries()) expectClose(value, gaps.density[site].value);
});
