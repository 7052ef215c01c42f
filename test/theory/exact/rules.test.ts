import { describe, expect, test } from 'vitest';
import { placedLetters } from '../../../src/models/rules/start.js';
import { siteAt, WALL } from '../../../src/models/rules/table.js';
import { predict } from '../../../src/theory/index.js';
import { declared, HOPS, referenceCases, ruleModel, VARIED } from '../rule-models.js';

/** A rule's rate with its origin at (0, 0) of what `letterAt` shows: 0 where it does not match. */
function rateAt(rule, letterAt) {
  const { from, to, step, neighbours, rates } = rule;
  if (letterAt(0, 0) !== from || (step && letterAt(step.dx, step.dy) !== to)) return 0;
  let combination = 0;
  for (const { dx, dy, classes } of neighbours) {
    const letter = letterAt(dx, dy);
    const found = classes.findIndex((letters) => letters.includes(letter));
    if (found < 0) return 0;
    combination = combination * classes.length + found;
  }
  return rates[combination];
}

test.each(referenceCases)('$name equals the reference', ({ expected, ...spec }) => {
  const { exact, measurements } = predict(ruleModel(spec), {}, { method: 'exact' });
  const { velocity, diffusion, eventRate, letterDensity, letterShare } = measurements;
  expect(exact).toBe(true);
  expect(velocity.value).toBeCloseTo(expected.velocity, 9);
  expect(diffusion.value).toBeCloseTo(expected.diffusion, 9);
  for (const [kind, rate] of Object.entries(expected.rates)) expect(eventRate[kind].value).toBeCloseTo(rate, 8);
  // Between walls, the reference follows the tracer's row, and a profile does not.
  if (spec.name === 'obstacles') return;
  const { 0: own, ...around } = expected.at;
  for (const [x, chances] of Object.entries(around))
    for (const [letter, profile] of Object.entries(letterDensity))
      expect(profile.find((bin) => bin.x === Number(x) && !bin.y).value).toBeCloseTo(chances[letter], 9);
  if (!own.T) expect(letterShare.R.value).toBeCloseTo(own.R, 9);
});

/** The displacement's mean and variance, by the Taylor series of the master equation in the laboratory frame. */
function bruteForce(table, time) {
  const { width, rules } = table;
  const [first] = table.start.tracers;
  const states = [{ letters: [...placedLetters(table)], tracer: siteAt(table, first.x, first.y) }];
  const numbers = new Map([[JSON.stringify(states[0]), 0]]);
  const moves = [];
  for (const [from, { letters, tracer }] of states.entries())
    for (const site of letters.keys())
      for (const rule of rules) {
        const at = (dx, dy) => siteAt(table, Math.floor(site / width) + dx, (site % width) + 1 + dy);
        const rate = rateAt(rule, (dx, dy) => letters[at(dx, dy)] ?? WALL);
        if (rate === 0) continue;
        const other = rule.step ? at(rule.step.dx, rule.step.dy) : site;
        const sign = tracer === site ? 1 : tracer === other ? -1 : 0;
        const next = {
          letters: letters.with(other, rule.from).with(site, rule.to),
          tracer: sign ? site + other - tracer : tracer,
        };
        if (!numbers.has(JSON.stringify(next))) numbers.set(JSON.stringify(next), states.push(next) - 1);
        moves.push([from, numbers.get(JSON.stringify(next)), rate, sign * (rule.step?.dx ?? 0)]);
      }
  let term = [0, 1, 2].map((order) => new Float64Array(states.length).fill(Number(order === 0), 0, 1));
  const moments = [1, 0, 0];
  for (let power = 1; power < 50; power++) {
    const next = term.map(() => new Float64Array(states.length));
    for (const [from, to, rate, step] of moves) {
      const [m0, m1, m2, weight] = [term[0][from], term[1][from], term[2][from], (rate * time) / power];
      for (const order of [0, 1, 2]) next[order][from] -= weight * term[order][from];
      next[0][to] += weight * m0;
      next[1][to] += weight * (m1 + step * m0);
      next[2][to] += weight * (m2 + 2 * step * m1 + step * step * m0);
    }
    term = next;
    for (const order of [1, 2]) moments[order] += term[order].reduce((sum, value) => sum + value);
  }
  return [moments[1], moments[2] - moments[1] ** 2];
}

describe('at finite times', () => {
  const layouts = [['o..', '.To', 'o..'], ['o..', '.Ro', 'o..'], ['A.B...'], ['Ta.a..']];
  test.each(Object.keys(VARIED).map((name, index) => [name, layouts[index]]))(
    '%s equals brute force',
    (name, layout) => {
      const spec = { ...VARIED[name], counts: undefined, layout };
      const { cumulants } = predict(ruleModel(spec), {}, { times: [0.5] }).measurements;
      for (const [order, value] of bruteForce(declared(spec).table, 0.5).entries())
        expect(cumulants[order].value).toBeCloseTo(value, 9);
    },
  );

  test('each letter fills an empty ring as its rates say', () => {
    const rules = { '. -> a': 0.3, '. -> b': 0.1 };
    const { letterDensity } = predict(
      ruleModel({ length: 4, counts: { T: 1 }, rules }),
      {},
      { times: [2] },
    ).measurements;
    expect(letterDensity.a[0].value).toBeCloseTo(0.75 * (1 - Math.exp(-0.8)), 10);
    expect(letterDensity.b[2].value).toBeCloseTo(0.25 * (1 - Math.exp(-0.8)), 10);
  });
});

test('it says when a model freezes, or has several steady states', () => {
  const filling = ruleModel({ length: 6, counts: { T: 1 }, rules: { ...HOPS, '. -> o': 1 } });
  const { measurements, warnings } = predict(filling, {}, { method: 'exact' });
  expect(measurements.velocity.value).toBe(0);
  expect(warnings.join()).toMatch(/freezes: this is the one configuration/);
  const obstacles = ruleModel({ length: 4, width: 2, counts: { T: 1, x: 2 }, rules: { 'T. -> .T': 1 } });
  expect(() => predict(obstacles, {}, { method: 'exact' })).toThrow(/several steady states.*; run it with replicas/);
});

test('it refuses a large lattice, however few states it starts from', () => {
  const wide = ruleModel({ length: 20_000, layout: [`T${'o.'.repeat(9_999)}.`], rules: { ...HOPS, 'o -> .': 1 } });
  expect(() => predict(wide, {}, { method: 'exact' })).toThrow(/too large; use method mean-field/);
});

test("rules that spell a built-in have its closed forms, and others don't", () => {
  const ring = {
    length: 500,
    counts: { Z: 1, b: 99 },
    rules: { '.b -> b.': 1, 'Z. -> .Z': { right: 1.3, left: 0.7 } },
  };
  const { method, measurements } = predict(ruleModel(ring));
  expect(method).toBe('zero-range');
  expect(measurements).toMatchObject(predict('ssep1d', { epsilon: 0 }).measurements);
  for (const more of [
    { '.b -> b.': 0.9 },
    { '.b -> b.': { right: 1 } },
    { 'Z.b -> b.Z': 0.1 },
    { 'b -> .': 0.1, '. -> b': 0.1 },
  ])
    expect(predict(ruleModel({ ...ring, rules: { ...ring.rules, ...more } }))).toMatchObject({
      method: 'mean-field',
      exact: false,
    });
});
