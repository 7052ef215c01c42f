import { expect, test } from 'vitest';
import { compileTable } from '../../src/models/rules/compile.js';
import { letterKeys } from '../../src/sinks/letter-keys.js';
import { parameterAxis } from '../../src/sinks/quantities/axes.js';
import { isTheory } from '../../src/sinks/quantities/report-input.js';
import { runPage } from '../../src/sinks/report/run-page.js';
import { figureSvg } from '../../src/sinks/report/svg.js';
import { sweepPage } from '../../src/sinks/report/sweep-page.js';
import { figuresIn, resultWith, siteProfile } from './report/helpers.js';

const tableOf = (rules, counts) => compileTable({ length: 60, width: 1, sides: 'walls' }, { rules, counts });
const table = tableOf(
  {
    'R. -> .R': { right: 3 },
    'R -> L': 0.2,
    '.o -> o.': { right: 0.1, left: 0.3 },
    '. -> a': (at) => (at(1) === 'o' ? 2 : 0.5),
    'z -> .': 1,
  },
  { R: 1, o: 5, x: 2 },
);

test('the letters that can appear have a role, and the usual ones their usual colours', () => {
  const keys = letterKeys(table);
  expect(keys.map(({ letter, role }) => `${letter} ${role}`).join()).toBe('R tracer,L tracer,o bath,a bath,x obstacle');
  expect([keys[0].colour, keys[2].colour]).toEqual(['#d55e00', '#56a0d3']);
});

test.each([{}, Object.fromEntries([...'abcdefghijklmnopqrstuvwxyz'].map((letter) => [`${letter} -> .`, 1]))])(
  'all 52 letters have colours of their own, case %#',
  (rules) => {
    const letters = [...'abcdefghijklmnopqrstuvwxyz'].flatMap((letter) => [letter, letter.toUpperCase()]);
    const keys = letterKeys(tableOf(rules, Object.fromEntries(letters.map((letter) => [letter, 1]))));
    expect(new Set(keys.map(({ colour }) => colour)).size).toBe(52);
  },
);

test('a report lists the rules as they were written, and draws each letter in its colour', async () => {
  const profile = siteProfile(60, 1, (x) => 0.1 + x / 1000);
  const axis = 'x, sites ahead of the tracer';
  const captions = { one: { quantity: 'density of x', axis }, other: { quantity: 'density of a', axis } };
  const page = runPage(resultWith({ one: profile, other: profile }, { model: 'mine', table, captions }));
  const [{ letters }, { table: listed }] = page.sections.find(({ title }) => title === 'Rules').blocks;
  expect(listed.rows.map(([rule, { numbers }]) => `${rule}: ${numbers}`)).toEqual([
    'R. -> .R: 3 right',
    'R -> L: 0.2',
    '.o -> o.: 0.1 right; 0.3 left',
    '. -> a: 0.5 to 2',
    'z -> .: 1',
  ]);
  const drawn = await Promise.all(figuresIn(page).map(figureSvg));
  const lettersIn = (svg) => letters.flatMap(({ letter, colour }) => (svg.includes(colour) ? letter : [])).join('');
  expect(drawn.map(lettersIn)).toEqual(['ax', 'x', 'a']);
});

test("a user's parameters do not get the built-in models' meanings, and its theory is known as theory", () => {
  expect(parameterAxis('mine', 'gamma')).toEqual({ label: 'γ' });
  expect(isTheory(resultWith({}, { model: 'mine', table, seed: null, events: 0 }))).toBe(true);
});

test("a sweep's report lists the rules once, with the range of each rate that varies", () => {
  const points = [0, 0.5, 2].map((rate) => {
    const rules = { 'T. -> .T': { right: 1 + rate, left: 1 }, 'o -> s': rate };
    return resultWith({}, { model: 'mine', table: tableOf(rules, { T: 1, o: 5 }), variables: { rate } });
  });
  const { sections } = sweepPage({ points, varied: ['rate'] });
  const [{ letters }, { table: listed }] = sections.find(({ title }) => title === 'Rules').blocks;
  expect(letters.map(({ letter }) => letter)).toEqual(['T', 'o', 's']);
  expect(listed.rows.map(([, { numbers }]) => numbers)).toEqual(['1 to 3 right; 1 left', '0 to 2']);
});
