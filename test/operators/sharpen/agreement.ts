import { predict } from 'tracerflow/theory';
import { expect } from 'vitest';
import { asLattice, ssep1dModel, ssep2dModel } from '../../../src/models/lattice.js';
import { frameOf } from '../../../src/theory/frame/frame.js';
import { expectAgreement, reference } from '../../helpers.js';
import { run } from './helpers.js';

export const frameFor = (params) => frameOf(asLattice(('width' in params ? ssep2dModel : ssep1dModel).parse(params)));
export const ofKind = (pattern) => reference('lattice').cases.filter(({ kind }) => pattern.test(kind));
export const exactOf = (params) =>
  predict('width' in params ? 'ssep2d' : 'ssep1d', params, { method: 'exact' }).measurements;

/** The plain estimates of these runs have errors of about 3e-3. */
const MAX_ERRORS = { velocity: 8e-4, diffusion: 0.01, bathCurrent: 2e-4, totalCurrent: 2e-4, wallDensity: 6e-4 };

export function expectExact({ measurements, sharpened }, expected, densityAt, slack = 1) {
  expect(sharpened).toEqual(Object.keys(measurements));
  for (const [label, maxError] of Object.entries(MAX_ERRORS)) {
    const exact = expected[label]?.value ?? expected[label];
    if (exact !== undefined && label in measurements)
      expectAgreement(measurements[label], exact, { maxError: slack * maxError, label });
  }
  for (const [bin, site] of measurements.density.entries())
    expectAgreement(site, densityAt(site, bin), { maxError: slack * 8e-4, label: `density at ${site.x}, ${site.y}` });
}

export async function expectReferenceCase({ params: { column, ...given }, expected }) {
  const params = column === undefined ? given : { ...given, probeColumn: column };
  const rows = 'width' in params ? expected.density : [expected.density];
  expectExact(await run(params, 2e5), expected, ({ x, y = 0 }) => rows[y + (params.tracerRow ?? 1) - 1].at(x));
}
