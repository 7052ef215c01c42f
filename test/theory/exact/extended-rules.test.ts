import { predict } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { reference } from '../../helpers.js';
import { check, expectClose, expectRows, lookup } from '../helpers.js';
import { rings, solve } from '../lattices.js';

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
});
