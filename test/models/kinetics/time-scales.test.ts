import { expect, test } from 'vitest';
import { ssep1dModel, ssep2dModel } from '../../../src/models/lattice.js';
import { declared, HOPS, VARIED } from '../../theory/rule-models.js';

// Each beside the slowest mode of its master equation.
test.each([
  [ssep1dModel, { length: 9, particles: 4, p: 1, q: 1, pSwap: 0.01, qSwap: 0.01, tracers: 2 }, 211],
  [ssep1dModel, { length: 12, particles: 5, p: 1.6, q: 0.4, pSwap: 0.5, qSwap: 1.25 }, 2.8],
  [ssep2dModel, { length: 3, width: 3, particles: 4, sideRate: 0.02 }, 101],
  [ssep2dModel, { length: 3, width: 3, particles: 4, sideRate: 0.02, sides: 'periodic' }, 34],
])('relaxation time %# is near the exact one', (model, params, exact) => {
  expect(Math.abs(Math.log(model.relaxationTime(model.parse(params)) / exact))).toBeLessThan(0.3);
});

function timesOf(spec) {
  const { model, params } = declared(spec);
  return ['relaxationTime', 'mixingTime', 'memoryTime', 'ringTime'].map((name) => model[name](params));
}

test.each(Object.entries(VARIED))('the times of %s scale with its rates', (_, spec) => {
  const scaled = (rate) =>
    typeof rate === 'number'
      ? 1e-5 * rate
      : typeof rate === 'function'
        ? (at) => 1e-5 * rate(at)
        : Object.fromEntries(Object.entries(rate).map(([key, each]) => [key, scaled(each)]));
  const slow = timesOf({ ...spec, rules: scaled(spec.rules) });
  for (const [index, time] of timesOf(spec).entries()) expect((1e-5 * slow[index]) / time).toBeCloseTo(1, 6);
});

test.each([
  [
    'a tracer that seldom turns',
    { rules: { 'R. -> .R': { right: 1 }, 'R -> L': 1e-4, 'L -> R': 3e-4 }, counts: { R: 1 } },
    2500,
  ],
  ['rare adsorption', { rules: { ...HOPS, '. -> o': 2e-4, 'o -> .': 3e-4 } }, 2000],
  ['fast adsorption on a long ring', { length: 5000, rules: { ...HOPS, '. -> o': 0.2, 'o -> .': 0.3 } }, 2],
  ['a slow bath', { rules: { ...HOPS, 'o. -> .o': 0.01 } }, (30 / (2 * Math.PI)) ** 2 / 0.01],
])('%s relaxes as its slowest process', (_, spec, time) => {
  expect(timesOf({ length: 30, counts: { T: 1, o: 10 }, ...spec })[0] / time).toBeCloseTo(1, 1);
});
