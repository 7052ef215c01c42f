// A lattice whose letters are spread at random. Its mean rates give the time scales.

import { sum } from 'd3-array';
import { memoised } from '../memoised.js';
import type { Kinetics } from './kinetics.js';
import { isSwap, type Move } from './moves.js';
import { meanRate, type RateDiagram, ratesIn } from './rate-diagram.js';

type Matrix = number[][];

export interface WellMixed {
  /** The share of the sites that hold each letter in the long run. */
  shares: number[];
  /** For each letter, the chance that its site has turned into each other one in the long run. */
  fates: Matrix;
  /** For each letter, the rate at which it turns into each other one. */
  changes: Matrix;
}

/** A bath that reacts may die out slowly. A rule that waits for a rarer neighbourhood than this then sets no time scale. */
const RAREST_NEIGHBOURHOOD = 1e-4;

/** The mean of a move's rate, or of a function of it, among letters that have these shares. */
export function mixedRate(
  { width, sides, moves, isTracer }: Kinetics,
  shares: number[],
  move: Move,
  rate: RateDiagram = move.rate,
): number {
  const chances = rate.reads.flatMap(({ dy }) => {
    const wall = sides === 'walls' ? Math.min(1, Math.max(0, -dy, dy - move.dy) / (width - move.dy)) : 0;
    return [...shares.map((share) => share * (1 - wall)), wall];
  });
  const mean = meanRate(
    rate,
    chances,
    rate.reads.map((_, read) => read * (shares.length + 1)),
  );
  if (ratesIn(rate).some((each) => each > 0 && mean >= RAREST_NEIGHBOURHOOD * each)) return mean;
  const bathReacts = moves.some((each) => !isSwap(each) && !isTracer[each.from] && each.rate.reads.length > 0);
  return bathReacts ? 0 : mean;
}

function times(row: number[], matrix: Matrix): number[] {
  const product = row.map(() => 0);
  for (const [from, weight] of row.entries())
    if (weight > 0) for (let to = 0; to < row.length; to++) product[to] += weight * matrix[from][to];
  return product;
}

function normalised(row: number[]): number[] {
  const total = sum(row);
  return row.map((chance) => chance / total);
}

/** A small Markov chain's transition matrices at times that double, until its slowest rate has had ample time. */
function doublings(rates: Matrix): { time: number; chances: Matrix }[] {
  const positive = rates.flat().filter((rate) => rate > 0);
  let time = 1 / (64 * sum(positive) || 1);
  let chances = rates.map((row, from) => row.map((rate, to) => (from === to ? 1 - time * sum(row) : time * rate)));
  const steps = [{ time, chances }];
  while (time < 1e4 / Math.min(...positive) && steps.length < 100) {
    chances = chances.map((row) => normalised(times(row, chances)));
    time *= 2;
    steps.push({ time, chances });
  }
  return steps;
}

/** The time in which a chain forgets its start. The trace of its transition matrix is the sum of its decaying modes. */
export function forgettingTime(rates: Matrix): number {
  const steps = doublings(rates);
  const traces = steps.map(({ chances }) => sum(chances, (row, letter) => row[letter]));
  const modes = traces.map((trace) => trace - traces[traces.length - 1]);
  const late = modes.findLastIndex((left) => left > 0.01);
  return late < 0 ? 0 : steps[late].time / -Math.log(Math.min(modes[late], 0.5));
}

/** Rates that read the neighbourhood depend on the shares, which are then found by damped iteration. */
const ITERATIONS = 40;

/** The iteration leaves a trace of a letter that dies out, which would pass for a very slow process. */
const withoutTraces = (shares: number[]): number[] => shares.map((share) => (share < 1e-11 ? 0 : share));

export const wellMixed = memoised((kinetics: Kinetics): WellMixed => {
  const { counts, length, width } = kinetics;
  const moves = kinetics.moves.filter((move) => !isSwap(move));
  let shares = counts.map((count) => count / (length * width));
  if (moves.length === 0) return { shares, fates: [], changes: [] };
  for (let left = moves.some(({ rate }) => rate.reads.length > 0) ? ITERATIONS : 0; ; left--) {
    const changes = counts.map(() => counts.map(() => 0));
    for (const move of moves) changes[move.from][move.to] = mixedRate(kinetics, shares, move);
    const fates = doublings(changes).at(-1)?.chances as Matrix;
    const settled = times(shares, fates);
    if (left === 0) return { shares: withoutTraces(settled), fates: fates.map(withoutTraces), changes };
    shares = shares.map((share, letter) => (share + settled[letter]) / 2);
  }
});
