import { defineLattice, definePipeline, velocity } from 'tracerflow';
import { expect, test } from 'vitest';

const HOPS = { 'o. -> .o': 1, 'T. -> .T': 1 };
const define = (parts) =>
  defineLattice({ name: 'own', params: { length: 10 }, counts: { T: 1, o: 3 }, rules: HOPS, ...parts });

function warningsOf(parts) {
  const warnings = [];
  define(parts)({}, { onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

let calls = 0;
test.each([
  [{ rules: { 'o. -> o': 1 } }, "the rule 'o. -> o' has sides of unequal length"],
  [{ rules: { 'o. -> .o': { forward: 1 } } }, `the rule 'o. -> .o' has the unknown direction "forward"`],
  [{ rules: ({ speed }) => ({ 'o. -> .o': speed }) }, 'the rules of own read the unknown parameter "speed"'],
  [{ rules: { 'o. -> .o': -1 } }, "the rule 'o. -> .o' has the rate -1"],
  [{ rules: { 'o. -> .o': (at) => (at(2) === 'o' ? NaN : 1) } }, "has the rate NaN where at(2) is 'o'"],
  [{ rules: { 'o. -> .o': () => ++calls } }, 'It must depend on at() and the parameters alone'],
  [{ rules: { 'To. -> .To': 1 } }, "the rule 'To. -> .To' is a push"],
  [{ rules: { 'o <-> .': 1 } }, 'write a rule for each way'],
  [{ rules: { 'o -> .': async () => 1 } }, 'an async rate function'],
  [{ rules: { 'T -> .': 1 } }, "the rule 'T -> .' removes a tracer"],
  [{ counts: { T: 1, o: 10 } }, 'counts has too many particles: 10'],
  [{ counts: { o: 1 } }, 'there must be a tracer'],
  [
    { params: { length: 40 }, rules: { 'o. -> .o': (at) => Array.from({ length: 24 }, (_, x) => at(x - 12)).length } },
    "the rule 'o. -> .o' has a rate function that reads too much",
  ],
  [{ name: 'ssep1d' }, 'a name of its own'],
])('a mistake is named: %#', (parts, message) => {
  expect(() => define(parts)()).toThrow(message);
});

test('slips draw a warning, and sound rules none', () => {
  expect(warningsOf({})).toEqual([]);
  expect(warningsOf({ rules: { ...HOPS, '.o -> o.': 1 } })).toEqual([
    expect.stringMatching(/'o. -> .o' and '.o -> o.'.*double/),
  ]);
  expect(warningsOf({ rules: { ...HOPS, 'b. -> .b': 1 } })).toEqual([
    expect.stringMatching(/letter b .* can never appear/),
  ]);
});

test('parameters are checked by name and by type', () => {
  const model = define({ params: { length: 10, speed: 1 } });
  expect(() => model({ sped: 2 })).toThrow('own has no parameter "sped"');
  expect(() => model({ speed: 'fast' })).toThrow('speed must be a number');
  expect(() =>
    definePipeline({ model: define({ params: { length: 9, seed: 1 } }), measurements: { v: velocity() } }),
  ).toThrow("a parameter's name must be");
});
