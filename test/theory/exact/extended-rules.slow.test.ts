import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { quickPrediction } from '../../../src/theory/predict.js';
import { check, expectClose, expectSame, whole } from '../helpers.js';
import { anyRings, channels, modelOf, ringRates, rings, solve } from '../lattices.js';
import { longAfter } from './brute-force-tracers.js';

describe('exact', () => {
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
