import { describe, expect, it } from 'vitest';
import { cliJson, expectAgreement } from '../helpers.js';
import { cases } from './reference-cases.js';

describe('simulated pressure', () => {
  it('agrees with the 81 × 9 reference, and has the theory beside it', () => {
    const { measurements, theory } = cliJson(
      'pressure --width 9 --particles 365 --p 1.9 --q 0.1 --columns=-5,-3,-1,1 --time 2e4 --seed 1',
    );
    const expected = cases('monteCarloPressure');
    expect(measurements.pressure.map(({ x }) => x)).toEqual(expected.map(({ params }) => params.column));
    for (const [index, { measured }] of expected.entries()) {
      const { mean, standardError: referenceError } = measured.pressure;
      expectAgreement(measurements.pressure[index], mean, { maxError: 0.018, referenceError });
    }
    expect(theory.measurements.pressure.map(({ value }) => value.toFixed(3))).toEqual([
      '0.702',
      '0.714',
      '0.731',
      '0.738',
    ]);
    expect(measurements.wallDensity).toHaveLength(4 * 5);
  });
});
