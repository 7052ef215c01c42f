import { predict } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { quickTransient } from '../../src/theory/predict.js';
import { reference } from '../helpers.js';
import { expectClose, expectRows, lookup, total } from './helpers.js';

const { cases, swapDistanceCases } = reference('extended');

const at = (rows, wanted) => rows.filter(({ time }) => time === wanted);
const cumulantsAt = (model, params, time, method) =>
  predict(model, params, { times: [time], method }).measurements.cumulants.map(({ value }) => value);
const singleFile = { p: 1.6, q: 0.4, epsilon: 0 };

describe('exact', () => {
  const transients = [...cases, ...swapDistanceCases].filter(({ kind }) => kind === 'transient');

  test.each(transients)('$name', ({ model, params, times, expected }) => {
    const { method, measurements } = quickTransient(model, params, times);
    expect(method).toBe('exact');
    for (const [index, time] of times.entries()) {
      const cumulants = expected.cumulants[index].map((value, order) => ({ time, order: order + 1, value }));
      expectRows(at(measurements.cumulants, time), cumulants);
      const correlations = expected.displacementDensity[index].map((bin) => ({ time, ...bin }));
      expectRows(at(measurements.displacementDensity, time), correlations);
      expectClose(total(at(measurements.density, time)), params.particles);
    }
  });

  test.each([
    [{ initial: { x: [2, 4, 6, 8] } }],
    [{ initial: 'even', particles: 4 }],
    [{ initial: { x: [5, 7, 9, 1] }, tracers: [{ x: 3 }] }],
  ])('from a quenched start: %o', (start) => {
    const cumulants = cumulantsAt('ssep1d', { length: 10, ...singleFile, ...start }, 4);
    for (const [order, value] of [1.20538753, 1.27042418, -0.10645144, 0.11866546].entries())
      expectClose(cumulants[order], value, 0, 1e-8);
  });

  test.each([3, 6])('starts from a step with %i particles', (particles) => {
    const { density } = predict('ssep1d', { length: 9, particles, initial: { ahead: 3 } }, { times: [0] }).measurements;
    for (const { x, value } of density) expectClose(value, x > 0 ? 3 / 4 : (particles - 3) / 4);
  });

  test.each([
    ['ssep1d', { length: 8, particles: 3, epsilon: 0.25 }],
    ['ssep2d', { length: 3, width: 3, particles: 5, sideRate: 0.4, sides: 'periodic' }],
  ])('ends in the steady state, at any late time: %s', (model, params) => {
    const { cumulants, density } = predict(model, params, { times: [1e9] }).measurements;
    const steady = predict(model, params).measurements;
    expectClose(cumulants[0].value, 1e9 * steady.velocity.value, 1e-8);
    expectClose(cumulants[1].value, 2e9 * steady.diffusion.value, 1e-8);
    for (const [site, { value }] of density.entries()) expectClose(value, steady.density[site].value);
  });

  test('keeps the higher cumulants of a tracer that has drifted far', () => {
    for (const time of [0.3, 50, 1e6]) {
      const [exact, free] = ['exact', 'free'].map((method) =>
        cumulantsAt('ssep1d', { length: 6, particles: 2, p: 3, q: 0.5, epsilon: 1 }, time, method),
      );
      for (const [order, value] of free.entries()) expectClose(exact[order], value, 1e-8);
    }
  });

  test('mixes the steady states of tracers that divide the bath, so that the variance grows as t²', () => {
    const params = {
      length: 9,
      particles: 3,
      epsilon: 0,
      tracers: [
        { p: 1.5, q: 0.5 },
        { p: 2, q: 0.2 },
      ],
    };
    const [velocities, ways] = [
      [0.2121, 0.2477, 0.2401, 0.2032],
      [4, 18, 12, 1],
    ];
    const mean = (power) =>
      velocities.reduce((sum, velocity, index) => sum + (ways[index] / 35) * velocity ** power, 0);
    const rows = predict('ssep1d', params, { times: [200, 400, 600] }).measurements.cumulants;
    const [early, middle, late] = rows.filter(({ order }) => order === 2).map(({ value }) => value);
    expectClose((early - 2 * middle + late) / (2 * 200 ** 2), mean(2) - mean(1) ** 2, 0.01, 0);
  });
});

describe('single file at long times', () => {
  const undriven = { length: 101, particles: 50, p: 1, q: 1, epsilon: 0 };

  test('drifts as √t, alone or as a block with the same product of drives', () => {
    const ring = { length: 401, particles: 200, ...singleFile };
    expectClose(cumulantsAt('ssep1d', ring, 400)[0], 12, 0, 0.005);
    expectClose(cumulantsAt('ssep1d', { ...ring, p: 0.4, q: 1.6 }, 400)[0], -12, 0, 0.005);
    const block = (rear, front) => ({
      ...ring,
      length: 402,
      tracers: [
        { x: 401, p: rear, q: 1 },
        { x: 0, p: front, q: 1 },
      ],
    });
    for (const params of [block(2, 2), block(8, 0.5)]) expectClose(cumulantsAt('ssep1d', params, 400)[0], 12, 0, 0.005);
    expect(() => cumulantsAt('ssep1d', block(0.5, 8), 400)).toThrow(/stay together/);
  });

  test('has the known cumulants and profile, less what a fixed number of particles takes away', () => {
    const { cumulants, displacementDensity } = predict('ssep1d', undriven, { times: [64] }).measurements;
    expectClose(cumulants[1].value, 16 / Math.sqrt(Math.PI));
    expectClose(cumulants[3].value, 22.5, 0, 0.05);
    expectClose(cumulantsAt('ssep1d', { ...undriven, particles: 80 }, 64)[3], 2.41, 0, 0.005);
    for (const [x, value] of [
      [1, 0.232],
      [8, 0.12],
      [-16, -0.039],
    ])
      expectClose(lookup(displacementDensity, 101)(x), value, 0, 5e-4);
    expectClose(
      cumulantsAt('ssep1d', { ...undriven, length: 201, particles: 100, initial: 'even' }, 100)[1],
      7.98,
      0,
      0.005,
    );
  });

  test('piles up ahead of the tracer what it has swept', () => {
    const { cumulants, density } = predict(
      'ssep1d',
      { length: 20_001, particles: 4000, ...singleFile },
      { times: [1e6] },
    ).measurements;
    const excess = (side) => total(density.filter(({ x }) => x * side > 0)) - 2000;
    for (const side of [1, -1]) expectClose(excess(side), side * 0.2 * cumulants[0].value, 2e-3);
  });

  test('stands still in a step that balances its drive', () => {
    const step = { length: 2001, particles: 1000, initial: { ahead: 800 }, ...singleFile };
    expectClose(cumulantsAt('ssep1d', step, 1000)[0], 0);
  });

  test('is given only at the times for which it holds', () => {
    const { measurements, warnings } = predict('ssep1d', undriven, { times: [1, 64, 1000] });
    expect([...new Set(measurements.cumulants.map(({ time }) => time))]).toEqual([64]);
    expect(warnings.join()).toMatch(/holds only from time 10 to 258.*felt the size of the ring/);
    expect(quickTransient('ssep1d', undriven, [1, 1000])).toBeUndefined();
  });
});

test.each([0.5, 5, 50])('dense single file is exact for one hole, at time %d', (time) => {
  const params = { length: 201, particles: 199, ...singleFile };
  const [exact, dense] = ['exact', 'dense-file'].map((method) => cumulantsAt('ssep1d', params, time, method));
  for (const [order, value] of exact.entries()) expectClose(dense[order], value, 1e-8);
});

test('a dense strip spreads as t^(3/2)', () => {
  const strip = { length: 1000, width: 3, particles: 2984, p: 3.6, q: 0, sideRate: 0.2, sides: 'periodic' };
  const { method, measurements } = quickTransient('ssep2d', strip, [100, 1000]);
  const [early, drift, variance] = measurements.cumulants;
  expect([method, early.order, drift.time]).toEqual(['dense-strip', 1, 1000]);
  expectClose(drift.value, 4.27, 0, 0.005);
  expectClose(variance.value, 28.9 - (854 ** 2 * 0.005) / 2999, 0, 0.06);
});

test.each([
  ['ssep1d', { epsilon: 0.1 }],
  ['ssep1d', { epsilon: 0, qSwap: 0.1 }],
  ['ssep1d', { epsilon: 0, tracers: 2 }],
  ['ssep1d', { epsilon: 1, swapDistance: 2 }],
  ['ssep2d', {}],
  ['ssep2d', { particles: 400, sideRate: 1 }],
  ['disks', {}],
])('%s %o has no theory at finite times', (model, params) => {
  expect(quickTransient(model, params, [100, 1000])).toBeUndefined();
  expect(() => predict(model, params, { times: [100, 1000] })).toThrow(/no method applies|no theory of disks/);
});

test.each([
  [[]],
  [[-1]],
  [[2, 1]],
  [[1, 1]],
  [['1']],
  [[Number.NaN]],
  [4],
  [Array.from({ length: 201 }, (_, time) => time)],
])('bad times %# are refused', (times) =>
  expect(() => predict('ssep1d', {}, { times })).toThrow(/times must be a list of 1 to 200 rising times/),
);
