import { cumulants, density, displacementDensity } from 'tracerflow';
import { expect } from 'vitest';
import { placeOf } from '../../../src/statistics/estimate.js';
import { expectAgreement } from '../../helpers.js';

export const all = { cumulants: cumulants(), density: density(), displacementDensity: displacementDensity() };

/** The errors must be small beside the spread, to the power of the order. */
export function expectCumulants(rows, expected) {
  expect(rows.map(({ order }) => order)).toEqual([1, 2, 3, 4]);
  const spread = Math.max(1, expected[1] ** (1 / 2), Math.abs(expected[3]) ** (1 / 4));
  for (const [at, row] of rows.entries())
    expectAgreement(row, expected[at], {
      maxError: [0.012, 0.02, 0.05, 0.16][at] * spread ** (at + 1),
      label: placeOf(row),
    });
}

export function expectProfile(rows, expected, maxError) {
  expect(rows.map(placeOf)).toEqual(expected.map(placeOf));
  for (const [at, row] of rows.entries()) expectAgreement(row, expected[at].value, { maxError, label: placeOf(row) });
}
