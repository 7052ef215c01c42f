import fc from 'fast-check';
import { predict } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { quickPrediction } from '../../src/theory/predict.js';
import { reference } from '../helpers.js';
import { longAfter } from './brute-force-tracers.js';
import { check, expectClose, expectRows, expectSame, lookup, total, whole } from './helpers.js';
import { anyRings, channels, modelOf, rate, ringRates, rings, solve, withMore } from './lattices.js';

const { cases, swapDistanceCases } = reference('extended');
describe('exact', () => {
  const steady = [...cases, ...swapDistanceCases].filter(({ kind }) => kind === 'steady');

  test.each(steady)('$name', ({ model, params, expected }) => {
    const { measurements } = predict(model, params, { method: 'exact' });
    for (const [name, wanted] of Object.entries(expected)) {
      if (typeof wanted === 'number') expectClose(measurements[name].value, wanted, 1e-8, 1e-9);
      else if (name === 'velocities')
        expectRows(
          measurements[name],
          wanted.map((value, particle) => ({ particle, value })),
        );
      else expectRows(measurements[name], wanted);
    }
  });

  test('equals a dense solution in the laboratory frame, or says that the seed decides', () => {
    let solved = 0;
    const small = [
      [2, 2],
      [3, 2],
      [2, 3],
    ];
    check(
      fc.oneof(anyRings(6, 3), channels(small, 2)),
      (params) => {
        const measurements = quickPrediction(modelOf(params), params)?.measurements;
        if (!measurements) return expect(() => solve(params)).toThrow(/several steady states/);
        solved++;
        for (const [name, expected] of Object.entries(longAfter(params)))
          for (const row of measurements[name] ?? []) expectClose(row.value, expected(row), 1e-8, 1e-8);
      },
      150,
    );
    expect(solved).toBeGreaterThan(140);
  });

  test("has the ring's exact identities, and so no negative mobility from exchanges between neighbours", () =>
    check(rings(9, 1), (params) => {
      const { length, tracers, initial } = params;
      const [{ p, q, pSwap, qSwap }, particles] = [tracers[0], initial.x.length];
      const { velocity, density, bathCurrent } = solve(params, 'exact');
      const [front, back] = [1, -1].map((x) => lookup(density, length)(x));
      expectClose(velocity.value, p * (1 - front) - q * (1 - back) + pSwap * front - qSwap * back);
      expectClose((length - 1) * (pSwap * front - qSwap * back), particles * velocity.value - front + back);
      expectClose(length * bathCurrent.value, (1 - pSwap) * front - (1 - qSwap) * back);
      if (p >= q && pSwap >= qSwap) expect(velocity.value).toBeGreaterThan(-1e-12);
    }));

  test('gives the pressure of equilibrium with several tracers and side hops', () => {
    const params = { length: 3, width: 2, particles: 2, p: 1, q: 1, sideRate: 0.5, tracers: 2, probeColumn: 1 };
    expectClose(solve({ ...params, lambda: 0 }, 'exact').pressure[0].value, Math.log(5 / 3));
  });

  test('equals uniform wherever that applies', () => {
    const balanced = (params) => {
      const [tracer] = params.tracers;
      const own = 'width' in params ? { q: tracer.p } : { p: tracer.q + 1, pSwap: tracer.qSwap + 1, q: tracer.q };
      return { ...params, tracers: [{ ...tracer, ...own }] };
    };
    const undriven = (params) => ({
      ...params,
      tracers: params.tracers.map((own) => ({ ...own, q: own.p, qSwap: own.pSwap })),
    });
    const exactRates = { ...ringRates, q: whole(0, 3), qSwap: whole(0, 3) };
    const strips = channels(
      [
        [2, 2],
        [3, 3],
      ],
      1,
    );
    const probed = strips.map((params) => ({
      ...params,
      sides: 'walls',
      probeColumn: 1,
      lambda: 0.4,
      initial: { x: params.initial.x.slice(1), y: params.initial.y.slice(1) },
    }));
    check(
      fc.oneof(
        fc.oneof(rings(8, 1, exactRates), strips, probed).map(balanced),
        anyRings(8, 1).map(undriven),
        strips.map((params) => ({ ...params, epsilon: 1 })),
      ),
      (params) => {
        const { pairCorrelation, ...closed } = solve(params, 'uniform');
        expectSame(solve(params, 'exact'), closed, Object.keys(closed));
      },
      200,
    );
  });
});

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
