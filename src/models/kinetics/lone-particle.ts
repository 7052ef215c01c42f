// One particle among the walls and the layout's obstacles, with all other letters spread at random. Its Markov chain
// shows the barriers and compartments that rates averaged over the lattice hide.

import { range, sum } from 'd3-array';
import { memoised } from '../memoised.js';
import { lettersAfter, rulesMoving } from '../rules/possible.js';
import { placedLetters } from '../rules/start.js';
import { HOLE, type Letter, siteAt } from '../rules/table.js';
import type { Kinetics } from './kinetics.js';
import { isSwap } from './moves.js';
import { meanRate } from './rate-diagram.js';
import { forgettingTime, wellMixed } from './well-mixed.js';

/** A longer chain is not listed, and one of over `TIMED_STATES` is not timed, as that costs their cube. */
const [LISTED_STATES, TIMED_STATES] = [4000, 100];

/** A share of the sites below this is round-off, or a letter that has died out. */
const ROUND_OFF = 1e-9;

interface State {
  letter: Letter;
  x: number;
  y: number;
}

/** For each state, the rate to each that follows it. */
type Chain = Map<number, number>[];

const gcd = (one: number, other: number): number => (other === 0 ? one : gcd(other, one % other));
const lcm = (one: number, other: number): number => (one * other) / gcd(one, other);

const surroundingsOf = memoised((kinetics: Kinetics) => {
  const { table, length, width, counts } = kinetics;
  const isFixed = counts.map(
    (_, letter) => letter !== HOLE && lettersAfter(table, letter).size === 1 && rulesMoving(table, letter).length === 0,
  );
  const rows = table.start.layout.filter((row) => row.some((letter) => isFixed[letter]));
  const placed = placedLetters(table);
  const obstacles = counts.map(() => 0);
  if (rows.length > 0)
    for (const letter of placed) if (isFixed[letter] && !kinetics.isTracer[letter]) obstacles[letter]++;
  const free = wellMixed(kinetics)
    .shares.map((share, letter) => share - obstacles[letter] / (length * width))
    .map((share) => (share > ROUND_OFF ? share : 0));
  const mixed = [...free.map((share) => share / sum(free)), 0];
  const certain = mixed.map((_, letter) => mixed.map((_, each) => Number(each === letter)));
  return {
    mixed,
    hasObstacles: rows.length > 0,
    period: rows.reduce((period, row) => (length % row.length === 0 ? lcm(period, row.length) : length), 1),
    /** The chance of each letter at a site, and then of a wall. */
    chancesAt(x: number, y: number): number[] {
      const site = siteAt(table, x, y);
      return site < 0 ? certain[counts.length] : obstacles[placed[site]] > 0 ? certain[placed[site]] : mixed;
    },
  };
});

/** Where a particle can go, and how fast. The bath's density spreads as if each particle were alone. */
function stepsFrom(kinetics: Kinetics, { letter, x, y }: State): [State, number][] {
  const { mixed, chancesAt } = surroundingsOf(kinetics);
  return kinetics.moves.flatMap((move) =>
    (isSwap(move) ? [1, -1] : [1]).flatMap((sign): [State, number][] => {
      const [own, partner] = sign > 0 ? [move.from, move.to] : [move.to, move.from];
      if (own !== letter) return [];
      const next = { letter: isSwap(move) ? letter : partner, x: x + sign * move.dx, y: y + sign * move.dy };
      const origin = sign > 0 ? { x, y } : next;
      const chances = move.rate.reads.flatMap(({ dx, dy }) => chancesAt(origin.x + dx, origin.y + dy));
      const starts = range(0, chances.length, mixed.length);
      const there = chancesAt(next.x, next.y);
      const isFree = there === mixed && partner === HOLE && !kinetics.isTracer[letter];
      const rate = (!isSwap(move) || isFree ? 1 : there[partner]) * meanRate(move.rate, chances, starts);
      return rate > 0 ? [[next, rate]] : [];
    }),
  );
}

/** From where the first such tracer starts, or the bath from anywhere. It is empty where it would tell nothing new. */
function chainOf(kinetics: Kinetics, letter: Letter): Chain {
  const { table, length, width, sides } = kinetics;
  const { mixed, chancesAt, hasObstacles, period: ofLayout } = surroundingsOf(kinetics);
  const forms = lettersAfter(table, letter);
  const moves = kinetics.moves.filter(({ from, to }) => forms.has(from) || forms.has(to));
  if (forms.has(HOLE) || !moves.some(isSwap)) return [];
  const stride = moves.reduce((common, { dx }) => lcm(common, gcd(length, dx || 1)), 1);
  const readsWalls = sides === 'walls' && moves.some(({ rate }) => rate.reads.some(({ dy }) => dy !== 0));
  if (!(hasObstacles || readsWalls || stride > 1 || moves.some(({ dy }) => dy > 1))) return [];
  const period = lcm(ofLayout, stride);
  if (period * width * forms.size > LISTED_STATES) return [];

  const [states, indices] = [[] as State[], new Map<number, number>()];
  const indexOf = (state: State): number => {
    const key = siteAt({ length: period, width, sides }, state.x, state.y) * mixed.length + state.letter;
    if (!indices.has(key)) indices.set(key, states.push(state) - 1);
    return indices.get(key) as number;
  };
  const tracer = table.start.tracers.find((each) => each.letter === letter);
  if (tracer) indexOf(tracer);
  else
    for (let x = 0; x < period; x++)
      for (let y = 1; y <= width; y++) if (chancesAt(x, y) === mixed) indexOf({ letter, x, y });
  const chain: Chain = [];
  for (const [index, state] of states.entries()) {
    const rates = new Map<number, number>();
    for (const [next, rate] of stepsFrom(kinetics, state)) {
      const target = chancesAt(next.x, next.y) === mixed ? indexOf(next) : index;
      if (target !== index) rates.set(target, (rates.get(target) ?? 0) + rate);
    }
    chain.push(rates);
  }
  return chain;
}

const chainsOf = memoised((kinetics: Kinetics): Chain[] =>
  kinetics.counts.map((count, letter) => (letter !== HOLE && count > 0 ? chainOf(kinetics, letter) : [])),
);

/** The longest time in which a particle forgets its row, and its place in the layout. */
export function barrierTime(kinetics: Kinetics): number {
  const timed = chainsOf(kinetics).filter(({ length }) => length > 1 && length <= TIMED_STATES);
  const matrixOf = (chain: Chain): number[][] => chain.map((rates) => chain.map((_, to) => rates.get(to) ?? 0));
  return Math.max(0, ...timed.map((chain) => forgettingTime(matrixOf(chain))));
}

/** Whether a particle may end in one of several sets of sites that it can never leave: no state is reached from all. */
export function hasCompartments(kinetics: Kinetics, letter: Letter): boolean {
  const chain = chainsOf(kinetics)[letter];
  const sources = chain.map((): number[] => []);
  for (const [from, rates] of chain.entries()) for (const to of rates.keys()) sources[to].push(from);
  const leadingTo = (root: number, known = new Set<number>()): Set<number> => {
    const found = new Set([root]);
    for (const state of found) for (const source of sources[state]) if (!known.has(source)) found.add(source);
    return found;
  };
  // If some state is reached from all, then so is the last root that is needed to cover them.
  const covered = new Set<number>();
  let last = 0;
  for (const root of chain.keys()) {
    if (covered.has(root)) continue;
    last = root;
    for (const state of leadingTo(root, covered)) covered.add(state);
  }
  return chain.length > 0 && leadingTo(last).size < chain.length;
}
