import { bathCurrent, density, diffusion, ssep1d, ssep2d, totalCurrent, velocity, wallDensity } from 'tracerflow';
import { expect } from 'vitest';
import { expectAgreement, finalResult, reference } from '../../helpers.js';

export const { cases, monteCarlo } = reference('lattice');

export async function run({ column, ...params }, time) {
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

export const exactCases = cases.filter(({ kind }) => kind.startsWith('exact'));

/** The first case of each kind is a quick test, and the others are slow ones. */
export const isFirstOfKind = (each) => each === exactCases.find(({ kind }) => kind === each.kind);

export async function expectReferenceCase({ params, expected }) {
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
}
