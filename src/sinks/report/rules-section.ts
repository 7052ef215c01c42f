import { extent, groups } from 'd3-array';
import { DIRECTIONS } from '../../models/rules/directed-rule.js';
import { parsePattern } from '../../models/rules/pattern.js';
import type { Rule, RuleTable } from '../../models/rules/table.js';
import { formatNumber } from '../format.js';
import { letterKeys } from '../letter-keys.js';
import type { NumbersCell } from '../tables/table.js';
import type { Section } from './page.js';

function rateRange(rules: Rule[]): string {
  const [low, high] = extent(rules.flatMap(({ rates }) => extent(rates) as number[])) as number[];
  return low === high ? formatNumber(low) : `${formatNumber(low, 3)} to ${formatNumber(high, 3)}`;
}

/** The direction in which a swap's pattern was read. Its step points the other way if it starts from the later site. */
function directionOf({ letters }: RuleTable, { text, from, step }: Rule): string {
  const { before, changed } = parsePattern(text);
  const sign = before[changed[0]] === letters[from] ? 1 : -1;
  const found = Object.entries(DIRECTIONS).find(([, { dx, dy }]) => step && sign * (dx * step.dx + dy * step.dy) > 0);
  return found?.[0] ?? '';
}

function ratesText(table: RuleTable, rules: Rule[]): string {
  if (!rules[0].step) return rateRange(rules);
  return groups(rules, (rule) => rateRange([rule]))
    .map(([rate, alike]) => `${rate} ${alike.map((rule) => directionOf(table, rule)).join(', ')}`)
    .join('; ');
}

/** The letters and the rules of a user's lattice. Any other model has no such section. */
export function rulesSection(table?: RuleTable): Section {
  if (!table) return { blocks: [] };
  const rows = groups(table.rules, ({ text }) => text).map(([text, rules]): [string, NumbersCell] => [
    text,
    { numbers: ratesText(table, rules) },
  ]);
  const varies = rows.some(([, { numbers }]) => numbers.includes(' to '));
  const caption = `A dot is a hole.${varies ? ' A range of rates is over the neighbourhoods.' : ''}`;
  return {
    title: 'Rules',
    blocks: [{ letters: letterKeys(table) }, { table: { columns: ['Rule', 'Rate'], rows, caption } }],
  };
}
