import fc from 'fast-check';
import { cumulants, density, derive, snapshot } from 'tracerflow';
import { expect, test } from 'vitest';
import { PowerSums } from '../../src/statistics/power-sums.js';
import { covariancesOf, cumulantsOf } from '../../src/statistics/replicas.js';
import { finalOf, ring } from '../operators/transient/helpers.js';

function sumsOf(values, degree = 8) {
  const sums = new PowerSums({ degree });
  for (const value of values) sums.add(value);
  return sums;
}

test('the estimates are unbiased: over all samples of five, they average to the true values', () => {
  // x is 0 or 3, with chance 0.2 of 3, and the count n is x / 3.
  const means = [0, 0, 0, 0, 0];
  for (let bits = 0; bits < 32; bits++) {
    const counts = [0, 1, 2, 3, 4].map((at) => (bits >> at) & 1);
    const joint = new PowerSums({ degree: 2, bins: 1 });
    for (const n of counts) joint.add(3 * n, Int32Array.of(n));
    const ofX = sumsOf(counts.map((n) => 3 * n));
    const chance = counts.reduce((product, n) => product * (n ? 0.2 : 0.8), 1);
    for (const [at, { value }] of [...cumulantsOf(ofX), ...covariancesOf(joint, ofX, 1)].entries())
      means[at] += chance * value;
  }
  const expected = [0.6, 9 * 0.16, 27 * 0.16 * 0.6, 81 * 0.16 * (1 - 6 * 0.16), 3 * 0.16];
  expect(means).toEqual(expected.map((value) => expect.closeTo(value, 10)));
});

test('neither a drift of 1e12 nor the cut into parts changes the higher cumulants or their errors', () => {
  const samples = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 8, maxLength: 60 });
  const property = fc.property(samples, fc.nat(60), (values, cut) => {
    const far = [-21, 21, 0, ...values].map((value) => value + 1e12);
    const pooled = sumsOf(far.slice(0, cut)).merge(sumsOf(far.slice(cut)).data);
    const [, ...expected] = cumulantsOf(sumsOf([-21, 21, 0, ...values]));
    for (const [at, { value, error }] of expected.entries()) {
      expect(Math.abs(cumulantsOf(pooled)[at + 1].value - value)).toBeLessThan(1e-8 * error);
      expect(cumulantsOf(pooled)[at + 1].error / error).toBeCloseTo(1, 8);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('too few replicas for κ₄ is not converged, and nor is what is derived from it', async () => {
  const ratios = derive({ k: cumulants() }, ({ k }) => ({
    fano: k[1].value / k[0].value,
    kurtosis: k[3].value / k[1].value ** 2,
  }));
  const { measurements, warnings } = await finalOf(
    'ssep1d',
    { k: cumulants(), ratios },
    { params: ring, times: [2], replicas: 1000 },
  );
  expect(measurements.k.map(({ converged }) => converged)).toEqual([true, true, true, false]);
  expect([measurements.ratios.fano[0].converged, measurements.ratios.kurtosis[0].converged]).toEqual([true, false]);
  expect(warnings).toEqual([expect.stringMatching(/^not converged: k.4, ratios.kurtosis: .*--replicas 4000/)]);
});

test('what seldom or never varied has no trusted error, and what cannot vary is exact', async () => {
  const options = { params: { ...ring, initial: 'even' }, times: [0, 1e-9, 1e-3], replicas: 2000 };
  const all = { k: cumulants(), n: density(), front: snapshot((state) => state.occupied(1)) };
  const { k, n, front } = (await finalOf('ssep1d', all, options)).measurements;
  const verdicts = (rows, when) =>
    rows.filter(({ time }) => time === when).map(({ error, converged }) => `${error} ${converged}`);
  for (const rows of [k, n, front]) {
    expect(new Set(verdicts(rows, 0))).toEqual(new Set(['0 true']));
    expect(new Set(verdicts(rows, 1e-9))).toEqual(new Set(['null false']));
    expect(verdicts(rows, 1e-3).join()).not.toMatch(/true/);
  }
});
