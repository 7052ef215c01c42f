import { predict } from 'tracerflow/theory';
import { describe, test } from 'vitest';
import { expectAgreement } from '../../helpers.js';
import { exactCases, expectReferenceCase, isFirstOfKind, monteCarlo, run } from './one-tracer.js';

const siteOf = (profile, { length, tracerRow = 1 }, column, row) =>
  profile.find(({ x, y = 0 }) => (x - column) % length === 0 && y === row + 1 - tracerRow);

describe('against the master equation', () => {
  test.each(exactCases.filter((each) => !isFirstOfKind(each)))('$kind: $note', expectReferenceCase);

  // The kernel moves the holes above half filling, which the reference cases reach only on the ring.
  test.each([
    { length: 4, width: 3, tracerRow: 1, particles: 8, p: 0.3, q: 1.6 },
    { length: 4, width: 2, tracerRow: 1, particles: 6, p: 1.9, q: 0.1, column: -1, lambda: 0.4 },
    { length: 3, width: 2, tracerRow: 2, particles: 5, p: 1.5, q: 0.5, column: 1, lambda: 2.5 },
  ])('a dense channel: %j', async ({ column, ...params }) => {
    const exact = predict('ssep2d', { ...params, probeColumn: column }, { method: 'exact' }).measurements;
    const measured = await run({ ...params, column }, 1e6);
    expectAgreement(measured.velocity, exact.velocity.value, { maxError: 0.002 });
    if (column) expectAgreement(measured.wallDensity, exact.wallDensity.value, { maxError: 0.002 });
    for (const [site, estimate] of measured.density.entries())
      expectAgreement(estimate, exact.density[site].value, { maxError: 0.002 });
  });
});

describe("against simulations of the paper's systems", () => {
  test.each(monteCarlo.filter(({ kind }) => kind !== 'monteCarloPressure'))(
    '$kind: $params',
    async ({ params, columns, measured: expected }) => {
      const measured = await run(params, params.width ? 2e5 : 6e5);
      for (const [label, maxError] of Object.entries({ velocity: 0.004, bathCurrent: 7e-5, totalCurrent: 7e-5 })) {
        if (label in expected)
          expectAgreement(measured[label], expected[label].mean, {
            maxError,
            referenceError: expected[label].standardError,
            label,
          });
      }
      const [means, errors] = [expected.density.mean, expected.density.standardError].map((values) =>
        params.width ? values : [values],
      );
      for (const [row, values] of means.entries()) {
        for (const [entry, column] of columns.entries()) {
          if (values[entry] === 0) continue;
          const options = {
            maxError: params.width ? 0.002 : 0.01,
            referenceError: errors[row][entry],
            label: `density at ${column}, row ${row}`,
          };
          expectAgreement(siteOf(measured.density, params, column, row), values[entry], options);
        }
      }
    },
  );
});
