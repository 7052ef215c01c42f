// What the rules alone show of a lattice's long run: that it freezes, or that it keeps something of its start. They
// cannot show every such case. The exact theory does, for a small lattice.

import { sum } from 'd3-array';
import { lettersAfter, quenchedLetters } from '../rules/possible.js';
import { placedLetters } from '../rules/start.js';
import { HOLE, type Letter, type RuleTable } from '../rules/table.js';
import { isBath, type Kinetics, kineticsOf } from './kinetics.js';
import { hasCompartments } from './lone-particle.js';
import { isSwap, type Move } from './moves.js';
import { canFire } from './rate-diagram.js';

const changesOf = ({ moves }: Kinetics): Move[] => moves.filter((move) => !isSwap(move));
const namesOf = ({ table }: Kinetics, letters: Letter[]): string =>
  letters.map((letter) => table.letters[letter]).join(' and ');

/** The letters that a site may come to hold by changes alone. */
function successors(kinetics: Kinetics, first: Letter): Set<Letter> {
  const letters = new Set([first]);
  for (const letter of letters) for (const { from, to } of changesOf(kinetics)) if (from === letter) letters.add(to);
  return letters;
}

/** Whether changes can always bring a letter back. */
const recurs = (kinetics: Kinetics, letter: Letter): boolean =>
  [...successors(kinetics, letter)].every((next) => successors(kinetics, next).has(letter));

/** The letters that are left in the end. One may outlast a change that waits for a neighbourhood. */
function lasting(kinetics: Kinetics): Set<Letter> {
  const isDoomed = (letter: Letter): boolean =>
    changesOf(kinetics).some(
      ({ from, to, rate }) => from === letter && rate.reads.length === 0 && !successors(kinetics, to).has(letter),
    );
  return new Set(kinetics.possible.filter((letter) => !isDoomed(letter)));
}

function freezes(kinetics: Kinetics): string | false {
  const left = lasting(kinetics);
  const goesOn = kinetics.moves.some(
    (move) =>
      left.has(move.from) &&
      (isSwap(move) ? left.has(move.to) : successors(kinetics, move.to).has(move.from)) &&
      canFire(move.rate, (letter) => left.has(letter) || letter === kinetics.counts.length),
  );
  const when = kinetics.moves.length === 0 ? 'from the start' : 'in the end';
  return (
    !goesOn &&
    `the model freezes: ${when} no rule can fire, so it has no steady motion. Use times to see how it gets there`
  );
}

/** A letter that is made only beside one like it, as in the contact process, is lost for good with its last particle. */
function diesOut(kinetics: Kinetics): string | false {
  const mortal = kinetics.possible.filter((letter) => {
    const makers = changesOf(kinetics).filter(({ to }) => to === letter);
    const isRemoved = changesOf(kinetics).some(
      ({ from, rate }) => from === letter && canFire(rate, (each) => each !== letter),
    );
    const needsItself = makers.every(({ rate }) => !canFire(rate, (each) => each !== letter));
    return isBath(kinetics, letter) && isRemoved && makers.length > 0 && needsItself;
  });
  return (
    mortal.length > 0 &&
    `${namesOf(kinetics, mortal)} can die out for good, so what a run shows before that is no true steady state`
  );
}

/** A letter may end up as one of several that never turn into each other. */
function endsByChance(kinetics: Kinetics): string | false {
  for (const letter of kinetics.possible) {
    const ends = [...successors(kinetics, letter)].filter((each) => recurs(kinetics, each));
    const other = ends.find((each) => !successors(kinetics, ends[0]).has(each));
    if (other !== undefined)
      return `${namesOf(kinetics, [letter])} turns for good into one of ${namesOf(kinetics, [ends[0], other])}`;
  }
  return false;
}

/** A change that is never undone may be stopped by what it makes, as in random sequential adsorption. */
function jams(kinetics: Kinetics): string | false {
  const jamming = changesOf(kinetics).find(({ from, to, rate }) => {
    const firesAmong = (letter: Letter): boolean => canFire(rate, (each) => each === letter);
    return isBath(kinetics, to) && !successors(kinetics, to).has(from) && firesAmong(from) && !firesAmong(to);
  });
  return (
    jamming !== undefined &&
    `${namesOf(kinetics, [jamming.to])} is made for good until it finds no room, so the steady state may depend on the seed. Use replicas`
  );
}

/** The letters that the start draws at random, and that then move but are never made or removed. */
function drawnAndKept(kinetics: Kinetics): Letter[] {
  const { table, counts } = kinetics;
  const { scattered } = table.start;
  if (scattered.length + Math.sign(counts[HOLE]) < 2) return [];
  return scattered
    .map(({ letter }) => letter)
    .filter(
      (letter) =>
        !quenchedLetters(table).includes(letter) &&
        !successors(kinetics, letter).has(HOLE) &&
        !successors(kinetics, HOLE).has(letter),
    );
}

function keepsRows(kinetics: Kinetics): string | false {
  const stays = drawnAndKept(kinetics).filter((letter) => {
    const forms = lettersAfter(kinetics.table, letter);
    return !kinetics.moves.some(({ from, to, dy }) => dy !== 0 && (forms.has(from) || forms.has(to)));
  });
  return (
    kinetics.width > 1 &&
    stays.length > 0 &&
    `${namesOf(kinetics, stays)} never changes rows, so each row keeps its count`
  );
}

function keepsCompartments(kinetics: Kinetics): string | false {
  const letters = new Set([...kinetics.table.start.tracers.map(({ letter }) => letter), ...drawnAndKept(kinetics)]);
  const caught = [...letters].filter((letter) => hasCompartments(kinetics, letter));
  return (
    caught.length > 0 &&
    `${namesOf(kinetics, caught)} ends by chance in one of several sets of sites, and can never leave it`
  );
}

/** Into how many stretches of holes some letters cut a ring; 0 if it has none of them. */
function stretchesBetween(ring: Uint16Array, barriers: Letter[]): number {
  const holesBefore: number[] = [];
  let holes = 0;
  for (const letter of ring) {
    if (letter === HOLE) holes++;
    else if (barriers.includes(letter)) holesBefore.push(holes);
  }
  return new Set(holesBefore.map((before) => before % holes)).size;
}

function keepsOrder(kinetics: Kinetics): string | false {
  const { table, moves, width, counts } = kinetics;
  if (width > 1 || moves.some(({ dx }) => dx > 1)) return false;
  const canPass = (one: Letter, other: Letter): boolean => {
    const [ones, others] = [one, other].map((letter) => lettersAfter(table, letter));
    const swaps = moves.some(
      ({ from, to, dx }) => dx > 0 && ((ones.has(from) && others.has(to)) || (ones.has(to) && others.has(from))),
    );
    return swaps || [...ones].some((letter) => others.has(letter));
  };
  const placed = placedLetters(table);
  for (const letter of drawnAndKept(kinetics)) {
    const barriers = kinetics.possible.filter(
      (other) =>
        other !== HOLE && counts[other] > 0 && !successors(kinetics, other).has(HOLE) && !canPass(letter, other),
    );
    const drawn = sum(table.start.scattered, (each) => (barriers.includes(each.letter) ? each.count : 0));
    const fixed = stretchesBetween(placed, barriers);
    if (fixed + drawn > 1 && (fixed > 0 || counts[letter] > 1))
      return `${namesOf(kinetics, [letter])} can never pass ${namesOf(kinetics, barriers)}, so their order round the ring is kept`;
  }
  return false;
}

export function longRunWarnings(table: RuleTable): string[] {
  const kinetics = kineticsOf(table);
  const frozen = freezes(kinetics);
  if (frozen) return [frozen];
  const kept = endsByChance(kinetics) || keepsRows(kinetics) || keepsOrder(kinetics) || keepsCompartments(kinetics);
  return [
    diesOut(kinetics),
    jams(kinetics),
    kept && `the steady state depends on the seed: ${kept}. One run's error bars do not show that; use replicas`,
  ].filter((warning) => warning !== false);
}
