// What is valid in a table, but looks like a slip or needs saying.

import { groups } from 'd3-array';
import { possibleIn, quenchedLetters } from './possible.js';
import { HOLE, type Rule, type RuleTable } from './table.js';

function absentLetters(table: RuleTable): string[] {
  return table.letters.flatMap((name, letter) => {
    const rule = table.rules.find(
      ({ from, to, neighbours }) =>
        from === letter || to === letter || neighbours.some(({ classes }) => `${classes}` === `${letter}`),
    );
    if (letter === HOLE || possibleIn(table).letters.has(letter) || !rule) return [];
    return `the letter ${name} of the rule '${rule.text}' can never appear: the start has none, and no rule makes one`;
  });
}

function doubledRules({ rules, letters }: RuleTable): string[] {
  const moveOf = ({ from, to, step, neighbours }: Rule): string => {
    const conditions = neighbours
      .map(({ dx, dy, classes }) => ({ dx, dy, allowed: classes.flat().sort() }))
      .filter(({ allowed }) => allowed.filter((letter) => letter >= HOLE).length < letters.length);
    return JSON.stringify([from, to, step, conditions.map((each) => JSON.stringify(each)).sort()]);
  };
  return groups(rules, moveOf).flatMap(([, [one, other]]) => {
    if (!other) return [];
    if (one.text === other.text)
      return `the rule '${one.text}' reads the same in opposite directions, so it matches twice, which doubles the rate. To count it once, give it right and up alone`;
    return `the rules '${one.text}' and '${other.text}' are the same move, read in opposite directions, so their rates add: equal ones double the rate. One rule serves all directions`;
  });
}

function cutLayout({ length, start }: RuleTable): string[] {
  const row = start.layout.find((each) => length % each.length !== 0);
  return row
    ? [`a row of layout has ${row.length} sites, so its last repeat is cut short at the length, ${length}`]
    : [];
}

export function slipWarnings(table: RuleTable): string[] {
  return [...new Set([...absentLetters(table), ...doubledRules(table), ...cutLayout(table)])];
}

export function disorderWarnings(table: RuleTable): string[] {
  const names = quenchedLetters(table).map((letter) => table.letters[letter]);
  if (names.length === 0) return [];
  return [
    `quenched disorder: ${names.join(' and ')} ${names.length > 1 ? 'are' : 'is'} placed at random and never moved, so one run and its ` +
      'error bars are those of one arrangement. Replicas each draw their own, and their spread is the error',
  ];
}
