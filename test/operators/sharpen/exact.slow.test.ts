import { velocity } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { measurement } from '../../../src/operators/measure.js';
import { sharpDensity, sharpDiffusion, sharpMean } from '../../../src/operators/sharpen/folds.js';
import { RemainderIntegrator } from '../../../src/operators/sharpen/remainder-integrator.js';
import { Expansion, velocityOf, wallDensityOf } from '../../../src/theory/frame/expansion.js';
import { frameMeanField } from '../../../src/theory/frame/mean-field.js';
import { expectAgreement } from '../../helpers.js';
import { exactCases, isFirstOfKind } from '../../sources/lattice/one-tracer.js';
import { exactOf, expectExact, expectReferenceCase, frameFor } from './agreement.js';
import { allOf, run } from './helpers.js';

describe('against the master equation', () => {
  test.each(exactCases.filter((each) => !isFirstOfKind(each)))('$kind: $note', expectReferenceCase);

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
    { length: 8, particles: 3, epsilon: 0.25 },
    { length: 4, width: 3, particles: 3, p: 1.9, q: 0.1, probeColumn: 1, lambda: 0.5 },
  ])('a wrong mean field costs no accuracy: %j', async (params) => {
    const frame = frameFor(params);
    const wrong = frameMeanField(frame).map((value, site) => value && 0.5 + 0.4 * Math.sin(2 + 5 * site));
    const expansion = new Expansion(frame, wrong);
    const reading = (read) =>
      measurement('wrong', (start, keep, { share }) => ({
        ...read(
          share('wrong', (keepSums) => new RemainderIntegrator(expansion, start, keepSums)),
          start,
          keep,
        ),
        sharpened: true,
      }));
    const result = await run(params, 6e5, {
      velocity: reading((pass) => sharpMean(pass, velocityOf(frame))),
      wallDensity: reading((pass) => sharpMean(pass, wallDensityOf(frame))),
      density: reading((pass, start) => sharpDensity(pass, start)),
      diffusion: reading(sharpDiffusion),
    });
    const exact = exactOf(params);
    expectExact(result, exact, (_, bin) => exact.density[bin].value, 3);
    const predicted = expansion.baseValue(velocityOf(frame));
    expect(Math.abs(predicted - exact.velocity.value)).toBeGreaterThan(20 * result.measurements.velocity.error);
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
