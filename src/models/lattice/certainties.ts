// What can never happen on a lattice, read from its rules. Measurements take their exact values from here alone.

import { memoised } from '../memoised.js';
import { lettersAfter, mayCreate, possibleIn, rulesMoving } from '../rules/possible.js';
import { HOLE, isTracer, type Letter, type Offset, type Rule, type RuleTable } from '../rules/table.js';
import type { Lattice } from './description.js';
import { BATH, tableOf } from './rule-table.js';

type Axis = keyof Offset;

/** A lattice's table. To the other sites, a pressure site is a place where the bath is removed and created. */
export const rulesOf = memoised((lattice: Lattice): RuleTable => {
  const table = tableOf(lattice);
  if (!lattice.lambda || lattice.particles === 0) return table;
  const change = (from: Letter, to: Letter): Rule => ({
    text: 'the pressure site',
    from,
    to,
    neighbours: [],
    rates: [1],
  });
  return { ...table, rules: [...table.rules, change(BATH, HOLE), change(HOLE, BATH)] };
});

export function mayMove(table: RuleTable, letter: Letter, axis: Axis): boolean {
  return rulesMoving(table, letter).some(({ step }) => step?.[axis]);
}

export function tracerMayMove(lattice: Lattice, id: number): boolean {
  const table = rulesOf(lattice);
  return mayMove(table, table.start.tracers[id].letter, 'dx');
}

/** Whether any move takes more particles one way along x than the other: of the bath alone, or `withTracers`. */
export function mayFlow(table: RuleTable, withTracers: boolean): boolean {
  const counts = (letter: Letter): boolean => letter !== HOLE && (withTracers || !isTracer(table, letter));
  return possibleIn(table).rules.some(({ from, to, step }) => step?.dx && counts(from) !== counts(to));
}

/** Whether a rule's step may leap over a site that holds one of the `letters`. */
function leapsOver({ step, neighbours }: Rule, axis: Axis, letters: Set<Letter>): boolean {
  const [length, across] = [step?.[axis] ?? 0, axis === 'dx' ? ('dy' as const) : ('dx' as const)];
  for (let distance = 1; distance < Math.abs(length); distance++) {
    const site = neighbours.find((each) => each[axis] === Math.sign(length) * distance && each[across] === 0);
    if (!site || site.classes.flat().some((letter) => letters.has(letter))) return true;
  }
  return false;
}

function lettersOf(table: RuleTable, first: Letter[]): Set<Letter> {
  return new Set(first.flatMap((letter) => [...lettersAfter(table, letter)]).filter((letter) => letter !== HOLE));
}

/** Whether a particle that starts as one of `movers` may, by one move along `axis`, land on or pass one of `others`. */
export function mayReach(table: RuleTable, movers: Letter[], others: Letter[], axis: Axis): boolean {
  const [moving, met] = [lettersOf(table, movers), lettersOf(table, others)];
  return possibleIn(table).rules.some((rule) => {
    const { from, to, step } = rule;
    const swaps = (moving.has(from) && met.has(to)) || (moving.has(to) && met.has(from));
    return step?.[axis] && (swaps || ((moving.has(from) || moving.has(to)) && leapsOver(rule, axis, met)));
  });
}

/** Whether two particles of one row stay in it, on the lattice, and in their order round it. */
export function keepOrder(table: RuleTable, one: Letter, other: Letter): boolean {
  const leaves = (letter: Letter): boolean => mayMove(table, letter, 'dy') || lettersAfter(table, letter).has(HOLE);
  const pass = mayReach(table, [one], [other], 'dx') || mayReach(table, [other], [one], 'dx');
  return !leaves(one) && !leaves(other) && !pass;
}

/** Whether, in single file, no particle can get past a tracer, and none appears on either side. */
export function isBarrier(table: RuleTable, letter: Letter, bath: Letter[]): boolean {
  return table.width === 1 && !mayCreate(table) && bath.every((each) => keepOrder(table, letter, each));
}

/** The share of every other site that the `counted` letters hold, where that is certain: 0 or 1. */
export function certainDensity(table: RuleTable, counted: Letter[]): number | undefined {
  const { letters } = possibleIn(table);
  const ofTracers = lettersOf(
    table,
    table.start.tracers.slice(1).map(({ letter }) => letter),
  );
  const around = [...letters].filter((letter) => !isTracer(table, letter) || ofTracers.has(letter));
  if (!around.some((letter) => counted.includes(letter))) return 0;
  return around.every((letter) => counted.includes(letter)) ? 1 : undefined;
}
