import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { diffusion, ssep1d } from '../../../src/index.js';
import { models } from '../../../src/models/index.js';
import { promisesGain } from '../../../src/operators/sharpen/sharpen.js';
import { quickPrediction } from '../../../src/theory/predict.js';

const ring = { length: 400, particles: 120, p: 1.3, q: 0.7 };
const channel = { length: 60, width: 4, particles: 90, p: 1.5, q: 0.5, tracerRow: 1 };

/** All that is chosen for a system. */
function choicesFor([model, given]) {
  const declared = models[model];
  const params = declared.parse(given);
  const theory = quickPrediction(model, params);
  const rounded = (value) => value && Number(Math.abs(value).toPrecision(8));
  return {
    times: ['relaxationTime', 'mixingTime', 'memoryTime', 'ringTime'].map((name) => rounded(declared[name](params))),
    method: theory?.method,
    speed: rounded(theory?.measurements.velocity.value),
    warnings: theory?.warnings,
    sharpens: promisesGain({ model, params }),
  };
}

describe('one system has one set of time scales, one theory and one estimator', () => {
  test.each([0, 0.003, 0.1, 1 / 3, 1, 7])("the paper's ring at epsilon %d", (epsilon) => {
    const { p, q } = ring;
    const [pSwap, qSwap] = [p, q].map((rate) => Number((epsilon * rate).toPrecision(15)));
    const spellings = [
      ['ssep1d', { ...ring, pSwap, qSwap }],
      ['ssep1d', { ...ring, epsilon: 1, pSwap, qSwap }],
      ['ssep1d', { ...ring, epsilon, pSwap }],
      ['ssep1d', { ...ring, p: 9, q: 4, epsilon, tracers: [{ p, q, x: 17 }] }],
      ['ssep1d', { ...ring, epsilon: 0, tracers: [{ pSwap, qSwap }] }],
      ['ssep1d', { ...ring, p: q, q: p, pSwap: qSwap, qSwap: pSwap }],
      ['ssep2d', { ...ring, width: 1, epsilon }],
      ['ssep2d', { ...ring, width: 1, epsilon, sides: 'periodic', sideRate: 8 }],
    ];
    const expected = choicesFor(['ssep1d', { ...ring, epsilon }]);
    for (const spelling of spellings) expect(choicesFor(spelling), JSON.stringify(spelling)).toEqual(expected);
  });

  test.each([
    ['the reach of swaps that never happen', 'ssep1d', { ...ring, epsilon: 0 }, { swapDistance: 2 }],
    ['swaps without a bath', 'ssep1d', { ...ring, particles: 0 }, { swapDistance: 2, pSwap: 3 }],
    ['epsilon times no rate', 'ssep1d', { ...ring, p: 0, q: 0 }, { epsilon: 1 }],
    ['the same in a channel', 'ssep2d', { ...channel, p: 0, q: 0 }, { epsilon: 1 }],
    ['epsilon beside free rates', 'ssep1d', { ...ring, pSwap: 0.5, qSwap: 0.1 }, { epsilon: 1 }],
    ['free rates, mirrored', 'ssep1d', { ...ring, pSwap: 0.5, qSwap: 0.1 }, { p: 0.7, q: 1.3, pSwap: 0.1, qSwap: 0.5 }],
    ['a channel, mirrored', 'ssep2d', channel, { p: 0.5, q: 1.5, tracerRow: 4 }],
    ['side hops that a list takes back', 'ssep2d', channel, { sideRate: 2, tracers: [{ sideRate: 0 }] }],
  ])('%s', (_, model, params, change) => {
    expect(choicesFor([model, { ...params, ...change }])).toEqual(choicesFor([model, params]));
  });

  test('a free tracer has the same diffusion constant, with the same error', async () => {
    const measure = (params) =>
      lastValueFrom(ssep1d({ p: 1, q: 1, ...params }, { seed: 1, time: 5000 }).pipe(diffusion()));
    const spelledOut = await measure({ pSwap: 1, qSwap: 1 });
    expect(spelledOut).toEqual(await measure({ epsilon: 1 }));
    expect(spelledOut.error).toBeLessThan(0.1);
    expect(Math.abs(spelledOut.value - 1)).toBeLessThan(4 * spelledOut.error);
  });

  test('parameters are stored as they were given', () => {
    const given = { ...ring, epsilon: 0.1, pSwap: 0, qSwap: 0, swapDistance: 2 };
    expect(models.ssep1d.parse(given)).toEqual(given);
  });
});
