import fc from 'fast-check';
import { describe, test } from 'vitest';
import { bruteForce } from '../brute-force.js';
import { check, expectClose, expectSame } from '../helpers.js';
import { channels, probed, rings, solve } from '../wide-rates.js';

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
