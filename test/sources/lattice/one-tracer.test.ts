import { describe, expect, test } from 'vitest';
import { expectAgreement } from '../../helpers.js';
import { cases, exactCases, expectReferenceCase, isFirstOfKind, run } from './one-tracer.js';

describe('against the master equation', () => {
  test.each(exactCases.filter(isFirstOfKind))('$kind: $note', expectReferenceCase);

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
