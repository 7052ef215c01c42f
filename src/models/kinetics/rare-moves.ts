// A rate that is low in one neighbourhood alone hardly shows in a mean rate. A run that has never seen such a move may
// look steady while it is confined to a part of its states, so the relaxation time must allow for it.

import { max, min } from 'd3-array';
import type { Kinetics } from './kinetics.js';
import { isSwap, type Move, toAndFro } from './moves.js';
import { greatestRateWith, ratesIn } from './rate-diagram.js';

/** The sum of two diagrams may have as many nodes as their product. */
const MOST_SUMMED_NODES = 1e6;

/** Where the neighbours stand still, a move and its reverse relax at the sum of their rates. */
function crossingTime({ table, moves }: Kinetics, move: Move): number {
  const { from, to, dx, dy, rate } = move;
  const back = moves.find((each) => each.from === to && each.to === from && each.dx === dx && each.dy === dy);
  const both = back && rate.nodes.length * back.rate.nodes.length <= MOST_SUMMED_NODES ? toAndFro(table, move) : rate;
  return 1 / (min(ratesIn(both).filter((each) => each > 0)) ?? Infinity);
}

/** A letter that is made faster beside its own kind waits for the first of them. */
function nucleationTime({ moves }: Kinetics, letter: number): number {
  const makers = moves.filter((move) => !isSwap(move) && move.to === letter);
  const [alone, greatest] = [(each: number) => each !== letter, () => true].map(
    (allows) => max(makers, ({ rate }) => greatestRateWith(rate, allows)) ?? 0,
  );
  return alone > 0 && alone < greatest ? 1 / alone : 0;
}

export function rareMoveTime(kinetics: Kinetics): number {
  const reading = kinetics.moves.filter(({ rate }) => rate.reads.length > 0);
  return Math.max(
    ...reading.map((move) => crossingTime(kinetics, move)),
    ...kinetics.possible.map((letter) => nucleationTime(kinetics, letter)),
  );
}
