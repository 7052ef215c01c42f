import fc from 'fast-check';
import { velocity } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { asLattice, ssep1dModel, ssep2dModel } from '../../src/models/lattice.js';
import { measurement } from '../../src/operators/measure.js';
import { sharpDensity, sharpDiffusion, sharpMean } from '../../src/operators/sharpen/folds.js';
import { Pass } from '../../src/operators/sharpen/pass.js';
import { Expansion, velocityOf, wallDensityOf } from '../../src/theory/frame/expansion.js';
import { drift, frameOf } from '../../src/theory/frame/frame.js';
import { Jacobian } from '../../src/theory/frame/jacobian.js';
import { frameMeanField } from '../../src/theory/frame/mean-field.js';
import { expectAgreement, reference } from '../helpers.js';
import { anyLattice } from '../lattice/systems.js';
import { allOf, run } from './helpers.js';

const frameFor = (params) => frameOf(asLattice(('width' in params ? ssep2dModel : ssep1dModel).parse(params)));
const ofKind = (pattern) => reference('lattice').cases.filter(({ kind }) => pattern.test(kind));
const exactOf = (params) => predict('width' in params ? 'ssep2d' : 'ssep1d', params, { method: 'exact' }).measurements;

/** The plain estimates of these runs have errors of about 3e-3. */
const MAX_ERRORS = { velocity: 8e-4, diffusion: 0.01, bathCurrent: 2e-4, totalCurrent: 2e-4, wallDensity: 6e-4 };

function expectExact({ measurements, sharpened }, expected, densityAt, slack = 1) {
  expect(sharpened).toEqual(Object.keys(measurements));
  for (const [label, maxError] of Object.entries(MAX_ERRORS)) {
    const exact = expected[label]?.value ?? expected[label];
    if (exact !== undefined && label in measurements)
      expectAgreement(measurements[label], exact, { maxError: slack * maxError, label });
  }
  for (const [bin, site] of measurements.density.entries())
    expectAgreement(site, densityAt(site, bin), { maxError: slack * 8e-4, label: `density at ${site.x}, ${site.y}` });
}

describe('against the master equation', () => {
  test.each(ofKind(/^exact/))('$kind: $note', async ({ params: { column, ...given }, expected }) => {
    const params = column === undefined ? given : { ...given, probeColumn: column };
    const rows = 'width' in params ? expected.density : [expected.density];
    expectExact(await run(params, 2e5), expected, ({ x, y = 0 }) => rows[y + (params.tracerRow ?? 1) - 1].at(x));
  });

  test('single file, against the zero-range process', async () => {
    const [{ params, expected }] = ofKind(/^zrp$/);
    expectExact(await run({ ...params, epsilon: 0 }, 2e5), expected, ({ x }) => expected.density.at(x));
  });

  test.each([
    { length: 9, particles: 4, p: 1.6, q: 0.4, pSwap: 0.1, qSwap: 0.9 },
    { length: 4, width: 3, particles: 8, tracerRow: 1, epsilon: 0.3 },
    { length: 4, width: 3, particles: 5, sides: 'periodic', sideRate: 0.7, epsilon: 0.2 },
    { length: 3, width: 4, particles: 8, sides: 'periodic', sideRate: 1.5, tracerRow: 4 },
    { length: 5, width: 2, particles: 4, sides: 'periodic', sideRate: 0.7, p: 2 },
    { length: 3, width: 4, particles: 4, sides: 'periodic' },
    { length: 3, width: 2, tracerRow: 2, particles: 5, probeColumn: 1, lambda: 2.5, epsilon: 0.4 },
  ])('%j', async (params) => {
    const exact = exactOf(params);
    expectExact(await run(params, 2e5), exact, (_, bin) => exact.density[bin].value);
  });

  test.each([
    [{ length: 7, particles: 2, p: 1.5, q: 0.5, epsilon: 1 }, 1, 1 / 3, 1e3],
    [{ length: 5, width: 2, particles: 0, p: 0.2, q: 0.9 }, -0.7, 0, 1e3],
    [{ length: 6, particles: 5, p: 2, q: 1, epsilon: 0.25 }, 0.25, 1, 1e3],
    [{ length: 4, width: 3, particles: 11 }, 0, 1, 1e12],
    [{ length: 5, particles: 2, p: 0, q: 0 }, 0, 0.5, 1e3],
  ])('where no noise is left, the values are exact: %j', async (params, speed, level, time) => {
    const { measurements } = await run(params, time);
    expect(measurements.velocity).toEqual({ value: speed, error: 0, converged: true });
    for (const site of measurements.density) expect(site).toMatchObject({ value: expect.closeTo(level, 12), error: 0 });
  });

  test('no error bar is smaller than the round-off', async () => {
    const params = { length: 8, particles: 3, epsilon: 1 - 1e-7 };
    const { value, error } = (await run(params, 1e3)).measurements.velocity;
    expect(Math.abs(value - exactOf(params).velocity.value)).toBeLessThan(error);
    expect(error).toBeLessThan(1e-12);
  });

  test.each([
    { length: 8, particles: 3, epsilon: 0.25 },
    { length: 4, width: 3, particles: 3, p: 1.9, q: 0.1, probeColumn: 1, lambda: 0.5 },
  ])('a wrong mean field costs no accuracy: %j', async (params) => {
    const frame = frameFor(params);
    const wrong = frameMeanField(frame).map((value, site) => value && 0.5 + 0.4 * Math.sin(2 + 5 * site));
    const expansion = new Expansion(frame, wrong);
    const reading = (read) =>
      measurement('wrong', (start, keep, { share }) => ({
        ...read(
          share('wrong', (keepSums) => new Pass(expansion, start, keepSums)),
          start,
          keep,
        ),
        sharpened: true,
      }));
    const result = await run(params, 6e5, {
      velocity: reading((pass) => sharpMean(pass, velocityOf(frame))),
      wallDensity: reading((pass) => sharpMean(pass, wallDensityOf(frame))),
      density: reading(sharpDensity),
      diffusion: reading(sharpDiffusion),
    });
    const exact = exactOf(params);
    expectExact(result, exact, (_, bin) => exact.density[bin].value, 3);
    const predicted = expansion.baseValue(velocityOf(frame));
    expect(Math.abs(predicted - exact.velocity.value)).toBeGreaterThan(20 * result.measurements.velocity.error);
  });
});

describe('the solver', () => {
  test.each(ofKind(/^meanField[12]d$/))('finds the reference $kind: $note', ({ params, columns, expected }) => {
    const field = frameMeanField(frameFor(params));
    for (const [row, values] of ('width' in params ? expected.density : [expected.density]).entries()) {
      for (const [entry, value] of values.entries()) {
        const column = ((columns?.[entry] ?? entry) + params.length) % params.length;
        expect(field[row * params.length + column]).toBeCloseTo(value, 8);
      }
    }
  });

  test("inverts the drift's derivative, and its adjoint agrees", () => {
    const check = ({ params }, phase) => {
      const frame = frameFor(params);
      const used = (site) => site !== frame.tracer && (site < frame.sites || frame.probe);
      const wave = (number) =>
        new Float64Array(frame.sites + 1).map((_, site) =>
          used(site) ? 0.5 + 0.4 * Math.sin(number * site + phase) : 0,
        );
      const [field, raw] = [wave(1), wave(2.3)];
      const mean = raw.reduce((sum, value) => sum + value) / raw.filter(Boolean).length;
      const change = raw.map((value) => value && value - mean);
      // The drift is quadratic, so a central difference is exact.
      const [above, below] = [1, -1].map((sign) =>
        drift(
          frame,
          field.map((value, site) => value + sign * change[site]),
        ),
      );
      const source = above.map((value, site) => (value - below[site]) / 2);
      const jacobian = new Jacobian(frame, field);
      const site = frame.probe ? frame.sites : frame.directions[0].target;
      const adjoint = jacobian.adjoint([[site, 1]]);
      expect(source.reduce((sum, value, at) => sum + value * adjoint[at], 0)).toBeCloseTo(change[site], 8);
      for (const [at, value] of jacobian.solve(source).entries()) expect(value).toBeCloseTo(change[at], 8);
    };
    fc.assert(fc.property(anyLattice, fc.nat(99), check), { seed: 1, numRuns: 200 });
  });
});

test("the paper's systems gain what they should", async () => {
  const gain = async (params, time) => {
    const { plain, sharp } = (await run(params, time, { plain: velocity(), sharp: allOf(params).velocity }))
      .measurements;
    expectAgreement(sharp, plain.value, { maxError: plain.error, referenceError: plain.error });
    return (plain.error / sharp.error) ** 2;
  };
  expect(await gain({ width: 5 }, 5e4)).toBeGreaterThan(15);
  expect(await gain({}, 1e5)).toBeGreaterThan(1e4);
});
