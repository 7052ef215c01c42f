import { expect, test } from 'vitest';
import { gaussLegendre } from '../../src/statistics/quadrature.js';

test.each([1, 2, 3, 8, 40, 200])('%i Gauss–Legendre nodes integrate every power below twice their number', (count) => {
  const { nodes, weights } = gaussLegendre(count);
  expect(nodes).toEqual(nodes.toSorted((a, b) => a - b));
  for (let power = 0; power < 2 * count; power++) {
    const integral = nodes.reduce((sum, node, index) => sum + weights[index] * node ** power, 0);
    expect(integral).toBeCloseTo(1 / (power + 1), 13);
  }
});

test.each([0, 2.5, Number.NaN, 1001])('%s nodes are refused', (count) => {
  expect(() => gaussLegendre(count)).toThrow(/whole number from 1 to 1000/);
});
