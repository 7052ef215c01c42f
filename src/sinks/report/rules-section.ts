import { extent, groups } from 'd3-array';
import { DIRECTIONS } from '../../models/rules/directed-rule.js';
import { parsePattern } from '../../models/rules/pattern.js';
import type { Rule, RuleTable } from '../../models/rules/table.js';
import { formatNumber } from '../format.js';
import { letterKeys } from '../letter-keys.js';
import type { NumbersCell } from '../tables/table.js';
import type { Section } from './page.js';

function rateRange(rates: number[]): string {
  const [low, high] = extent(rates) as number[];
  return low === high ? formatNumber(low) : `${formatNumber(low, 3)} to ${formatNumber(high, 3)}`;
}

/** The direction in which a swap's pattern was read. Its step points the other way if it starts from the later site. */
function directionOf({ letters }: RuleTable, { text, from, step }: Rule): string {
  const { before, changed } = parsePattern(text);
  const sign = before[changed[0]] === letters[from] ? 1 : -1;
  const found = Object.entries(DIRECTIONS).find(([, { dx, dy }]) => step && sign * (dx * step.dx + dy * step.dy) > 0);
  return found?.[0] ?? '';
}

/** The rules of one text, in each of the `tables`. One whose rate is 0 is missing from its table. */
function ratesText(rules: (Rule & { table: RuleTable })[], tables: number): string {
  const ranges = groups(rules, (rule) => directionOf(rule.table, rule)).map(([direction, alike]) => {
    const zero = new Set(alike.map(({ table }) => table)).size < tables ? [0] : [];
    return { direction, range: rateRange([...zero, ...alike.flatMap(({ rates }) => extent(rates) as number[])]) };
  });
  return groups(ranges, ({ range }) => range)
    .map(([range, alike]) => `${range} ${alike.map(({ direction }) => direction).join(', ')}`.trimEnd())
    .join('; ');
}

/** The letters and the rules of a user's lattice, in one run or at the points of a sweep. Other models have no such section. */
export function rulesSection(points: { table?: RuleTable }[]): Section {
  const tables = [...new Set(points.flatMap(({ table }) => table ?? []))];
  if (tables.length === 0) return { blocks: [] };
  const all = tables.flatMap((table) => table.rules.map((rule) => ({ ...rule, table })));
  const rows = groups(all, ({ text }) => text).map(([text, rules]): [string, NumbersCell] => [
    text,
    { numbers: ratesText(rules, tables.length) },
  ]);
  const varies = rows.some(([, { numbers }]) => numbers.includes(' to '));
  const caption = `A dot is a hole.${varies ? ` A range of rates is over the neighbourhoods${tables.length > 1 ? ' and the points' : ''}.` : ''}`;
  const letters = groups(tables.flatMap(letterKeys), ({ letter }) => letter).map(([, [first]]) => first);
  return {
    title: 'Rules',
    blocks: [{ letters }, { table: { columns: ['Rule', 'Rate'], rows, caption } }],
  };
}
