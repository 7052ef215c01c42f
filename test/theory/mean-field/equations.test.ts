import { expect, test } from 'vitest';
import { kineticsOf } from '../../../src/models/kinetics/kinetics.js';
import { asLattice, ssep1dModel, ssep2dModel } from '../../../src/models/lattice.js';
import { predict } from '../../../src/theory/index.js';
import { profileOf } from '../../../src/theory/lattice/measurements.js';
import { MeanFieldEquations } from '../../../src/theory/mean-field/equations.js';
import { tableMeanField } from '../../../src/theory/mean-field/solution.js';
import { steadyField } from '../../../src/theory/mean-field/steady-field.js';
import { declared, HOPS, referenceCases, ruleModel, VARIED } from '../rule-models.js';

test.each([
  ['ssep1d', {}],
  ['ssep1d', { length: 60, particles: 30, p: 40, q: 0.1, epsilon: 0.01 }],
  ['ssep2d', { tracerRow: 1 }],
  ['ssep2d', { length: 20, particles: 50, sides: 'periodic', sideRate: 0.5, epsilon: 0.2 }],
])("the table's mean field equals the built-in's own: %s %j", (name, params) => {
  const lattice = asLattice((name === 'ssep1d' ? ssep1dModel : ssep2dModel).parse(params));
  const { velocity, density } = tableMeanField.solve(lattice, {});
  const expected = predict(name, params, { method: 'mean-field' }).measurements;
  expect(velocity).toBeCloseTo(expected.velocity.value, 8);
  const gaps = profileOf(lattice, density, true).map(({ value }, bin) => Math.abs(value - expected.density[bin].value));
  expect(Math.max(...gaps)).toBeLessThan(1e-8);
});

test.each(Object.entries(VARIED))('the derivatives equal finite differences: %s', (_, spec) => {
  const equations = new MeanFieldEquations(kineticsOf(declared(spec).table));
  const z = steadyField(equations);
  const jacobian = Array.from(z, () => new Float64Array(z.length));
  equations.jacobian(z)((row, column, value) => {
    jacobian[column][row] += value;
  });
  const gradient = equations.velocityGradient(z);
  let worst = 0;
  for (const column of z.keys()) {
    const [above, below] = [1e-6, -1e-6].map((step) => equations.evaluate(z.with(column, z[column] + step)));
    const slopes = above.drift.map((value, row) => (value - below.drift[row]) / 2e-6 - jacobian[column][row]);
    worst = Math.max(
      worst,
      ...slopes.map(Math.abs),
      Math.abs((above.velocity - below.velocity) / 2e-6 - gradient[column]),
    );
  }
  expect(worst).toBeLessThan(1e-7);
});

test('it is exact where the sites are independent', () => {
  const rules = {
    'o. -> .o': 0.3,
    '. -> o': 2e-4,
    'o -> .': 6e-4,
    'R. -> .R': { right: 3 },
    'Ro -> oR': { right: 3 },
    'R -> L': 0.1,
    'L -> R': 0.3,
  };
  const { exact, measurements } = predict(ruleModel({ length: 40, width: 3, counts: { R: 1 }, rules }));
  expect(exact).toBe(false);
  expect(measurements.velocity.value).toBeCloseTo(2.25, 8);
  for (const { value } of measurements.density) expect(value).toBeCloseTo(0.25, 8);
});

test.each(referenceCases)('it is found for $name, and keeps the particles', (spec) => {
  const total = (method) =>
    predict(ruleModel(spec), {}, { method }).measurements.density.reduce((sum, { value }) => sum + value, 0);
  expect(total('mean-field')).toBeCloseTo(total('exact'), 8);
});

test('scaling every rate scales the velocity', () => {
  const velocityAt = (unit) => {
    const rules = {
      'o. -> .o': 0.2 * unit,
      'T. -> .T': { right: HOPS['T. -> .T'].right * unit, up: unit, down: unit },
    };
    return (
      predict(ruleModel({ length: 20, width: 3, counts: { T: 1, o: 20 }, rules })).measurements.velocity.value / unit
    );
  };
  expect(velocityAt(1e-7)).toBeCloseTo(velocityAt(1e5), 9);
});

test('a built-in with side hops between walls has one, near the exact velocity', () => {
  const [field, exact] = ['mean-field', 'exact'].map(
    (method) => predict('ssep2d', { length: 5, width: 3, particles: 4, sideRate: 1 }, { method }).measurements,
  );
  expect(Math.abs(field.velocity.value / exact.velocity.value - 1)).toBeLessThan(0.08);
});

test('a bath that separates into phases has no mean field, as its roots are unstable', () => {
  const bathAmong = (...letters) => letters.filter((letter) => letter === 'o').length;
  const solve = (bond) => {
    const hop = (at) =>
      Math.exp((bond / 2) * (bathAmong(at(2), at(1, 1), at(1, -1)) - bathAmong(at(-1), at(0, 1), at(0, -1))));
    const model = ruleModel({ length: 30, width: 7, counts: { T: 1, o: 60 }, rules: { ...HOPS, 'o. -> .o': hop } });
    return predict(model, {}, { method: 'mean-field' }).measurements.velocity.value;
  };
  expect(solve(0.5)).toBeGreaterThan(0.3);
  expect(() => solve(1.5)).toThrow(/stable field/);
});

test.each([
  { particles: 25, sideRate: 0.2 },
  { particles: 20, sideRate: 0.5, epsilon: 0.1, tracers: 2 },
])('a tracer that changes rows is not taken for that: %j', (params) => {
  const { velocity } = predict('ssep2d', { length: 12, width: 3, ...params }, { method: 'mean-field' }).measurements;
  expect(velocity.value).toBeGreaterThan(0.1);
});
