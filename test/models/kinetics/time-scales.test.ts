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

const gate = (letter) => (at) => (at(2) === letter || at(-1) === letter ? 1e-5 : 1);

// One wall row empties into the other at 1e-5. The lanes' rates, to and fro, add up to 2e-5.
test.each([
  ['between the wall rows and the middle', { width: 4, rules: { 'T. -> .T': gate('#') } }, 1 / 1e-5],
  [
    'between two lanes of a layout',
    { width: 2, layout: ['..', '.x'], rules: { 'T. -> .T': { right: 1, up: 1e-5, down: 2e-5 } }, counts: { T: 1 } },
    1 / 2e-5,
  ],
])('a barrier %s sets the relaxation time', (_, spec, time) => {
  expect(Math.abs(Math.log(timesOf({ length: 6, counts: { T: 1 }, ...spec })[0] / time))).toBeLessThan(0.3);
});

const beside = (letter, rate) => (at) => (at(1) === letter || at(-1) === letter ? rate : 1e-5);

test.each([
  [
    'a pair that seldom binds or parts',
    { counts: { A: 1, B: 1 }, rules: { 'A. -> .A': gate('B'), 'B. -> .B': gate('A') } },
  ],
  ['a bath that seldom nucleates', { rules: { ...HOPS, '. -> o': beside('o', 8), 'o -> .': 1 } }],
  ['leaps that seldom change sublattice', { rules: { 'T*. -> .*T': 1, 'T. -> .T': 1e-5 } }],
  [
    'three tracers that seldom change their order',
    { layout: ['A.B.C.'], counts: {}, rules: { 'A. -> .A': 1, 'B. -> .B': 1, 'C. -> .C': 1, 'AB -> BA': 1e-5 } },
  ],
  [
    'a rule that needs two scarce particles',
    { length: 2000, counts: { T: 1, o: 4 }, rules: { ...HOPS, 'oTo -> oUo': 1, 'oUo -> oTo': 1, 'o. -> .o': 1e3 } },
  ],
  [
    'two species that are pressed against a wall',
    {
      width: 3,
      counts: { T: 1, o: 4, b: 4 },
      rules: { ...HOPS, 'b. -> .b': { right: 1, left: 1, up: 1, down: 1e-5 } },
    },
  ],
])('%s must be waited for', (_, spec) => {
  expect(timesOf({ length: 6, counts: { T: 1 }, ...spec })[0]).toBeGreaterThan(2e4);
});

test('a rare step against a strong force need not be', () => {
  const pulled = { right: (at) => (at(2) === 'o' ? 0.5 : 1), left: (at) => (at(2) === 'o' ? 1e-9 : 2e-9) };
  expect(timesOf({ length: 6, counts: { T: 1, o: 2 }, rules: { ...HOPS, 'T. -> .T': pulled } })[0]).toBeLessThan(5);
});

// The slowest modes are those of the master equation. Diffusion round the ring would take 104, 162 and 162.
test.each([
  [{ length: 32, particles: 1, p: 1.3, q: 0.7 }, 15.3],
  [{ length: 40, particles: 2, p: 1.9, q: 0.1 }, 12.8],
  [{ length: 40, particles: 2, p: 0.3, q: 3 }, 11.4],
])('a dilute single file relaxes once it is swept into a pile: %o', (params, slowestMode) => {
  const time = ssep1dModel.relaxationTime(ssep1dModel.parse({ ...params, epsilon: 0 }));
  expect(time).toBeGreaterThan(slowestMode);
  expect(time).toBeLessThan(4 * slowestMode);
});

test.each([1, 3])('nor need a rare exchange with a bath that can go round the tracer: width %i', (width) => {
  const rules = { ...HOPS, 'o. -> .o': 2, 'To -> oT': { right: 1e-7 } };
  expect(timesOf({ length: 6, width, counts: { T: 1, o: 2 }, rules })[0]).toBeLessThan(10);
});

test('nor a slow hop of a tracer that soon turns and hops fast', () => {
  const rules = { 'R. -> .R': { right: 1 }, 'L. -> .L': { left: 1e-6 }, 'R -> L': 1, 'L -> R': 1 };
  expect(timesOf({ length: 6, counts: { R: 1 }, rules })[0]).toBeLessThan(10);
});
