import { refuse } from '../parameters.js';
import { DIRECTIONS, type Direction, directedRule, isRate, type Rate, refuseRate } from './directed-rule.js';
import { type Pattern, parsePattern, refuseRule } from './pattern.js';
import { checkCounts, checkLayout, compileStart } from './start.js';
import type { Geometry, RuleTable } from './table.js';

/** Each `'before -> after'` with its rate in every direction, or with a rate for each. */
export type Rules = Readonly<Record<string, Rate | Partial<Record<Direction, Rate>>>>;

const MAX_RULES = 500;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function ratesByDirection({ text, before }: Pattern, given: unknown): [Direction, Rate][] {
  const checked = (rate: unknown, where = ''): Rate =>
    typeof rate === 'function' || isRate(rate) ? (rate as Rate) : refuseRate(text, rate, where);
  const directions = Object.keys(DIRECTIONS) as Direction[];
  if (!isObject(given)) return directions.slice(0, before.length > 1 ? 4 : 1).map((each) => [each, checked(given)]);
  if (before.length === 1) refuseRule(text, 'has one site, and so no direction: give it one rate');
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(DIRECTIONS, key));
  if (unknown !== undefined) refuseRule(text, `has the unknown direction "${unknown}"; use ${directions.join(', ')}`);
  return directions.filter((each) => each in given).map((each) => [each, checked(given[each], ` for ${each}`)]);
}

/** From the notation to the table. Every mistake is refused by name. */
export function compileTable(
  { length, width, sides }: Geometry,
  given: { rules: unknown; counts?: unknown; layout?: unknown },
): RuleTable {
  const geometry: Geometry = { length, width, sides: width > 1 ? sides : 'walls' };
  if (!isObject(given.rules)) refuse('rules', "an object such as { 'o. -> .o': 1 }", given.rules);
  const written = Object.entries(given.rules).map(([text, rate]) => ({ pattern: parsePattern(text), rate }));
  if (written.length > MAX_RULES) refuse('the number of rules', `at most ${MAX_RULES}`, written.length);
  const layout = given.layout === undefined ? [] : checkLayout(geometry, given.layout);
  const counts = checkCounts(given.counts ?? {});
  const named = [...written.map(({ pattern }) => pattern.before + pattern.after), ...layout, ...Object.keys(counts)];
  const lattice = { ...geometry, letters: [...new Set(`.${named.join('').replaceAll('*', '')}`)].sort() };
  const rules = written.flatMap(({ pattern, rate }) =>
    ratesByDirection(pattern, rate).flatMap(
      ([direction, each]) => directedRule(lattice, pattern, direction, each) ?? [],
    ),
  );
  return { ...lattice, rules, start: compileStart(lattice, layout, counts) };
}
