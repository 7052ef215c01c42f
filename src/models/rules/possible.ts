// What a table allows. Each answer errs towards "it may happen", so that a "never" can be relied on.

import { memoised } from '../memoised.js';
import { startCounts } from './start.js';
import { HOLE, isTracer, type Letter, type Rule, type RuleTable, WALL } from './table.js';

export interface Possible {
  /** The letters that may ever be on the lattice, the hole among them. */
  letters: Set<Letter>;
  /** The rules whose letters may all appear. */
  rules: Rule[];
}

export const possibleIn = memoised((table: RuleTable): Possible => {
  const letters = new Set(startCounts(table).flatMap((count, letter) => (count > 0 ? [letter] : [])));
  const mayFire = ({ from, to, step, neighbours }: Rule): boolean =>
    letters.has(from) &&
    (!step || letters.has(to)) &&
    neighbours.every(({ classes }) => classes.flat().some((letter) => letter === WALL || letters.has(letter)));
  const rules = [...table.rules, ...(table.dormant ?? [])];
  for (let size = 0; size < letters.size; ) {
    size = letters.size;
    for (const { to } of rules.filter(mayFire)) letters.add(to);
  }
  return { letters, rules: rules.filter(mayFire) };
});

/** The same without the `dormant` rules: what can fire in this stage. */
export function firingIn(table: RuleTable): Possible {
  const { letters, rules } = possibleIn(table);
  return { letters, rules: table.dormant ? table.rules.filter((rule) => rules.includes(rule)) : rules };
}

export function mayCreate(table: RuleTable): boolean {
  return possibleIn(table).rules.some(({ from }) => from === HOLE);
}

/** The most particles that there can be at once, the tracers among them. */
export const mostParticles = memoised(
  (table: RuleTable): number => table.length * table.width - (mayCreate(table) ? 0 : startCounts(table)[HOLE]),
);

/** The letters that a particle may take on, from `first` on. They include the hole if it can be removed. */
export function lettersAfter(table: RuleTable, first: Letter): Set<Letter> {
  const changes = possibleIn(table).rules.filter(({ step }) => !step);
  const letters = new Set([first]);
  for (const letter of letters)
    for (const { from, to } of changes) if (from === letter && (from !== HOLE || first === HOLE)) letters.add(to);
  return letters;
}

/** The rules that may move a particle that starts as `first`. */
export function rulesMoving(table: RuleTable, first: Letter): Rule[] {
  const letters = lettersAfter(table, first);
  return possibleIn(table).rules.filter(
    ({ from, to, step }) => step && (letters.has(from) || (to !== HOLE && letters.has(to))),
  );
}

export function startsAtRandom(table: RuleTable): boolean {
  const { length } = table.start.scattered;
  return length > 1 || (length === 1 && startCounts(table)[HOLE] > 0);
}

/** The letters that are placed at random, and can then neither move nor go: quenched disorder. */
export function quenchedLetters(table: RuleTable): Letter[] {
  if (!startsAtRandom(table)) return [];
  return table.start.scattered
    .map(({ letter }) => letter)
    .filter((letter) => !lettersAfter(table, letter).has(HOLE) && rulesMoving(table, letter).length === 0);
}

export function isQuenched({ table }: { table?: RuleTable }): boolean {
  return table !== undefined && quenchedLetters(table).length > 0;
}

export function bathLetters(table: RuleTable): Letter[] {
  return [...table.letters.keys()].filter((letter) => letter !== HOLE && !isTracer(table, letter));
}
