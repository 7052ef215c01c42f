import { bathCurrent, density, diffusion, ssep1d, ssep2d, totalCurrent, velocity, wallDensity } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { expectAgreement, finalResult, reference } from '../helpers.js';

const { cases, monteCarlo } = reference('lattice');

async function run({ column, ...params }, time) {
  const source =
    'width' in params
      ? ssep2d({ ...params, probeColumn: column }, { seed: 1, time })
      : ssep1d(params, { seed: 1, time });
  const measurements = {
    velocity: velocity(),
    diffusion: diffusion(),
    density: density(),
    bathCurrent: bathCurrent(),
    totalCurrent: totalCurrent(),
  };
  if (column !== undefined) measurements.wallDensity = wallDensity();
  return (await finalResult(source, measurements, time / 10)).measurements;
}

const siteOf = (profile, { length, tracerRow = 1 }, column, row) =>
  profile.find(({ x, y = 0 }) => (x - column) % length === 0 && y === row + 1 - tracerRow);

describe('against the master equation', () => {
  test.each(cases.filter(({ kind }) => kind.startsWith('exact')))('$kind: $note', async ({ params, expected }) => {
    const measured = await run(params, 2e6);
    const maxErrors = {
      velocity: 0.002,
      diffusion: 0.04 * expected.diffusion,
      bathCurrent: 5e-4,
      totalCurrent: 5e-4,
      wallDensity: 0.001,
    };
    for (const [label, maxError] of Object.entries(maxErrors)) {
      if (label in expected) expectAgreement(measured[label], expected[label], { maxError, label });
    }
    const rows = 'width' in params ? expected.density : [expected.density];
    expect(measured.density).toHaveLength(rows.flat().length - 1);
    for (const { x, y = 0, ...estimate } of measured.density) {
      const exact = rows[y + (params.tracerRow ?? 1) - 1].at(x);
      expectAgreement(estimate, exact, { maxError: 0.001, label: `density at ${x}, ${y}` });
    }
  });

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

  test('a channel of width 1 is the ring without exchanges', async () => {
    const { params, expected } = cases.find((entry) => entry.kind === 'exact1d' && entry.params.epsilon === 0);
    const { epsilon: _, ...rest } = params;
    const measured = await run({ ...rest, width: 1 }, 1e6);
    expectAgreement(measured.velocity, expected.velocity, { maxError: 0.001 });
    for (const bin of measured.density) expectAgreement(bin, expected.density.at(bin.x), { maxError: 0.002 });
  });

  test('a lone tracer is a Poisson walker', async () => {
    const measured = await run({ length: 5, width: 2, particles: 0, p: 0.2, q: 0.9 }, 1e6);
    expectAgreement(measured.velocity, -0.7, { maxError: 0.002 });
    // A fixed clock step would give 0.33 here.
    expectAgreement(measured.diffusion, 0.55, { maxError: 0.003 });
    expect(measured.density.every(({ value, error, converged }) => value === 0 && error === 0 && converged)).toBe(true);
  });

  test('on a full ring the tracer moves by swaps alone', async () => {
    const measured = await run({ length: 6, particles: 5, p: 2, q: 1, epsilon: 0.25 }, 1e6);
    expectAgreement(measured.velocity, 0.25, { maxError: 0.002 });
    expectAgreement(measured.bathCurrent, -0.25 / 6, { maxError: 3e-4 });
    expect(measured.totalCurrent).toEqual({ value: 0, error: 0, converged: true });
  });

  test.each([
    { length: 4, width: 3, particles: 11 },
    { length: 4, particles: 0, p: 0, q: 0 },
  ])('a system in which nothing can move ends normally: %j', async (params) => {
    const measured = await run(params, 1e12);
    for (const name of ['velocity', 'diffusion', 'bathCurrent'])
      expect(measured[name]).toEqual({ value: 0, error: 0, converged: true });
    expect(measured.density[0].value).toBe(params.particles > 0 ? 1 : 0);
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
