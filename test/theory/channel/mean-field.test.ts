import { expect, test } from 'vitest';
import { allValues, check, expectClose, lookup, total } from '../helpers.js';
import { channels, solve } from '../wide-rates.js';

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
