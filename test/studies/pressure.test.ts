import { from, lastValueFrom } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { integratePressure, pressureLambdas } from '../../src/operators/lattice/integrate-pressure.js';
import { wallDensity } from '../../src/operators/lattice/wall-density.js';
import { pressureSweep } from '../../src/studies/pressure.js';
import { sweep } from '../../src/studies/sweep.js';
import { predict } from '../../src/theory/index.js';
import { expectAgreement } from '../helpers.js';
import { cases } from './reference-cases.js';

async function simulated(params, columns, time, options) {
  const vary = { probeColumn: columns, lambda: pressureLambdas(params, options) };
  const runs = sweep(
    { model: 'ssep2d', params, measurements: { wallDensity: wallDensity() } },
    { vary, time, seed: 1 },
  );
  return (await lastValueFrom(runs.pipe(integratePressure(options)))).pressure;
}

/** The pressure from given values of ρ_W. */
async function integrated(params, lambdas, curve, { options, error = 0, seed } = {}) {
  const results = lambdas.map((lambda, index) => ({
    params: { probeColumn: 1, ...params, lambda },
    seed: seed ?? index,
    time: 2,
    warmUp: 1,
    measurements: { wallDensity: { value: curve(lambda), error, converged: true } },
  }));
  return (await lastValueFrom(from(results).pipe(integratePressure(options)))).pressure[0];
}

describe('simulated pressure', () => {
  it.each([0, 1, 2])('agrees with exact case %i', async (index) => {
    const {
      params: { column, lambda: _, ...params },
      expected,
    } = cases('exactWall')[index];
    const [pressure] = await simulated(params, [column], 2e5);
    expectAgreement(pressure, expected.pressure, { maxError: 0.004 });
  });

  it.each([
    [10, 'gauss', 1e5, 0.006],
    [10, 'paper', 3e4, 0.007],
    [19, 'gauss', 2e5, 0.02],
  ])(
    'agrees with the closed form at p = q, for %i particles on 20 sites, by %s',
    async (particles, method, time, maxError) => {
      const [pressure] = await simulated({ length: 5, width: 4, particles, p: 1, q: 1 }, [2], time, { method });
      expectAgreement(pressure, Math.log(20 / (20 - particles)), { maxError });
    },
  );
});

describe('the integral', () => {
  it.each([
    { length: 5, width: 4, particles: 19, p: 1.9, q: 0.1, probeColumn: 1 },
    { length: 5, width: 4, particles: 18, p: 10, q: 0, probeColumn: -1, tracerRow: 4 },
    { length: 10, width: 1, particles: 3, p: 10, q: 0, probeColumn: 1 },
    { length: 3, width: 3, particles: 4, p: 1.9, q: 0.1, probeColumn: 0 },
  ])('is good to 0.1% on the exact ρ_W of a driven channel: %o', async (params) => {
    const exact = (lambda) => predict('ssep2d', { ...params, lambda }, { method: 'exact' }).measurements;
    const { value } = await integrated(params, pressureLambdas(params), (lambda) => exact(lambda).wallDensity.value);
    expect(Math.abs(value / exact(1).pressure[0].value - 1)).toBeLessThan(1e-3);
  });

  const dense = { length: 20, width: 5, particles: 95 };
  const equilibrium = (z) => (lambda) => (z * lambda) / (1 + z * lambda);

  it("owns up to the error of the paper's fit in a dense channel", async () => {
    const options = { method: 'paper' };
    const { value, error } = await integrated(dense, pressureLambdas(dense, options), equilibrium(19), { options });
    expect(error).toBeGreaterThan(0.01);
    expect(error).toBeCloseTo(Math.abs(value - Math.log(20)), 6);
  });

  it('takes any values of λ, in any order', async () => {
    const pressure = await integrated(dense, [1, 0, 0.02, 0.5, 0.05, 0.2, 0.1, 0.75], equilibrium(25));
    expectAgreement(pressure, Math.log(26), { maxError: 0.002, sigmas: 1 });
  });

  it.each(['gauss', 'paper'])('propagates the errors of %s, linearly if the runs share a seed', async (method) => {
    const options = { method };
    const lambdas = pressureLambdas({}, options);
    const at = (shifted, more) =>
      integrated({}, lambdas, (lambda) => equilibrium(0.6)(lambda) + (lambda === shifted ? 0.01 : 0), {
        options,
        ...more,
      });
    const { value, error } = await at(-1, { error: 0.01 });
    const shifts = await Promise.all(lambdas.map(async (lambda) => Math.abs((await at(lambda)).value - value)));
    expect(error).toBeCloseTo(Math.hypot(...shifts), 6);
    expect((await at(-1, { error: 0.01, seed: 1 })).error).toBeCloseTo(
      shifts.reduce((sum, shift) => sum + shift),
      6,
    );
  });

  it('refuses what it cannot integrate', async () => {
    await expect(integrated({}, [0.5], () => 0.2)).rejects.toThrow(/2 or more values of lambda/);
    await expect(integrated({}, [0.5, 2], () => 0.2)).rejects.toThrow(/from 0 to 1; got 2/);
    expect(() => pressureSweep({ params: { tracerRow: 5 }, columns: [1, 0] })).toThrow(/^column 0 cannot be reached/);
    expect(() => pressureSweep({ columns: [81] })).toThrow(/^column must be a whole number from -80 to 80/);
  });
});
