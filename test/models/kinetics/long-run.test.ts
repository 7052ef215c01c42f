import { expect, test } from 'vitest';
import { longRunWarnings } from '../../../src/models/kinetics/long-run.js';
import { declared, HOPS, referenceCases, VARIED } from '../../theory/rule-models.js';

const warningsOf = (spec) => longRunWarnings(declared({ length: 20, counts: { T: 1, o: 5 }, ...spec }).table).join();

const towardsWall = (at) => Number(at(2) === '#');

test.each([
  [{ rules: { ...HOPS, '. -> o': 0.1 } }, /freezes: in the end/],
  [{ rules: HOPS, counts: { T: 1, o: 19 } }, /freezes: from the start/],
  [{ rules: { ...HOPS, 'o. -> oo': 2, 'o -> .': 1 } }, /o can die out/],
  [{ rules: { ...HOPS, 'T -> A': 1, 'T -> B': 1, 'A. -> .A': 1 } }, /seed: T turns for good into one of/],
  [{ width: 3, rules: { ...HOPS, 'o. -> .o': { right: 1, left: 1 } } }, /seed: o never changes rows/],
  [{ rules: { ...HOPS, 'b. -> .b': 1 }, counts: { T: 1, o: 3, b: 3 } }, /seed: o can never pass T and b/],
  [{ rules: HOPS, counts: { T: 2, o: 5 } }, /seed: o can never pass T/],
  [{ rules: { ...HOPS, 'o. -> .o': 0, 'o*. -> .*o': 1 } }, /seed: o ends by chance/],
  [{ width: 3, layout: ['.x', 'x.', `T${'.'.repeat(19)}`], counts: { o: 5 }, rules: HOPS }, /seed: o ends by chance/],
  [{ width: 3, rules: { ...HOPS, 'T. -> .T': { up: towardsWall, down: towardsWall } } }, /seed: T ends by chance/],
  [{ rules: { ...HOPS, '... -> .o.': { right: 1 } } }, /o is made for good until it finds no room/],
])('warning %#', (spec, warning) => expect(warningsOf(spec)).toMatch(warning));

test.each([
  { rules: HOPS },
  { width: 3, layout: ['x.', '..', 'x.'], rules: HOPS },
  { rules: { ...HOPS, 'o -> .': 1 } },
  { rules: { ...HOPS, 'To -> oT': 1, '. -> o': 1 } },
  { rules: HOPS, layout: [`TT${'.'.repeat(18)}`], counts: { o: 5 } },
  ...[...referenceCases, ...Object.values(VARIED)].map((spec) => ({ counts: undefined, ...spec })),
])('a model with one steady state has none: %#', (spec) => expect(warningsOf(spec)).toBe(''));
