import { describe, expect, it } from 'vitest';
import { ssep1dModel } from '../../src/models/lattice.js';
import { calibrate } from '../../src/studies/calibrate.js';
import { expectAgreement } from '../helpers.js';

describe('calibrate', () => {
  it("finds Rice's p and the reference's epsilon, and maps them to the ring", async () => {
    const { measurements, lattice } = await calibrate({ width: 2.1, dt: 0.4 }, { seed: 1, time: 2e6 });
    const { p, q, epsilon, printedEpsilon } = measurements;
    expectAgreement(p, 1.12471, { maxError: 0.0012 });
    expectAgreement(epsilon, 0.00736, { maxError: 0.0005, referenceError: 0.00011 });
    expect(printedEpsilon.value).toBeGreaterThan(2 * epsilon.value);
    expect(lattice.timeScale).toBe(2);
    expect(ssep1dModel.parse(lattice.params)).toEqual({
      length: 1000,
      particles: 99,
      p: p.value,
      q: q.value,
      epsilon: epsilon.value,
    });
    // The disks themselves move at 0.02005(38) in lattice time.
    expectAgreement(lattice.latticeVelocity, 0.02005, { maxError: 0.0012, referenceError: 0.00038 });
    expect(lattice.rawVelocity.value).toBe(lattice.latticeVelocity.value / 2);
  });
});
