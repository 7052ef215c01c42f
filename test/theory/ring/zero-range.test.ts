import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { quickPrediction } from '../../../src/theory/predict.js';
import { check, expectClose, expectSame, total } from '../helpers.js';
import { rate, rings, solve, withMore } from '../lattices.js';

describe('several tracers in single file', () => {
  const pair = {
    length: 9,
    epsilon: 0,
    tracers: [
      { p: 1.5, q: 0.5, x: 0 },
      { p: 2, q: 0.2, x: 4 },
    ],
  };

  test.each([
    [[5, 6, 7], 0.2121],
    [[1, 6, 7], 0.2477],
    [[1, 2, 7], 0.2401],
    [[1, 2, 3], 0.2032],
  ])('keep the particles between them: from %o', (x, velocity) => {
    for (const method of ['exact', 'zero-range'])
      expectClose(solve({ ...pair, initial: { x } }, method).velocity.value, velocity, 0, 5e-5);
  });

  test('have no prediction where the seed decides', () => {
    expect(quickPrediction('ssep1d', { ...pair, particles: 3 })).toBeUndefined();
    expect(() => solve({ ...pair, particles: 3 })).toThrow(/several steady states.*side by side/);
    expectClose(solve({ ...pair, particles: 3, initial: { ahead: 1 } }, 'zero-range').velocity.value, 0.2477, 0, 5e-5);
  });

  test('form a zero-range process', () =>
    check(withMore(rings(10, 4, { p: rate.map((p) => p + 0.1), q: rate }), { epsilon: fc.constant(0) }), (params) => {
      const { diffusion, ...exact } = solve(params, 'exact');
      expectSame(solve(params, 'zero-range'), exact, Object.keys(exact));
    }));

  test('stand still when the products of their rates are equal, however large', () => {
    const tracers = Array.from({ length: 200 }, (_, id) => (id % 2 ? { p: 1000, q: 500 } : { p: 500, q: 1000 }));
    const { velocity, density, gap } = solve({ length: 2000, particles: 800, epsilon: 0, initial: 'even', tracers });
    expectClose(velocity.value, 0);
    expectClose(total(density), 800);
    expectClose(total(gap), 1);
  });
});
