// A run that has never seen some move may look steady while it is confined to a part of its states, as that move alone
// may change something that all the others conserve. So the relaxation time is at least the wait for each move, unless
// other moves plainly do the same.

import { max, min, sum } from 'd3-array';
import { lettersAfter } from '../rules/possible.js';
import { HOLE, type Letter } from '../rules/table.js';
import { isBath, type Kinetics } from './kinetics.js';
import { meanRatesOf } from './mean-rates.js';
import { isSwap, kindOfMove, type Move, toAndFro } from './moves.js';
import { greatestRateWith, type RateDiagram, ratesIn } from './rate-diagram.js';
import { mixedRate, wellMixed } from './well-mixed.js';

/** The sum of two diagrams may have as many nodes as their product. */
const MOST_SUMMED_NODES = 1e6;

/** Where the neighbours stand still, a move and its reverse relax at the sum of their rates. */
function relaxingRate({ table, moves, sides, isTracer }: Kinetics, move: Move): RateDiagram {
  const { from, to, dx, dy, rate } = move;
  // A force across the channel stacks the bath against a wall, in an order that only the steps against it change.
  if (dy !== 0 && sides === 'walls' && rate.reads.length === 0 && !isTracer[from] && !isTracer[to]) return rate;
  const back = moves.find((each) => each.from === to && each.to === from && each.dx === dx && each.dy === dy);
  return back && rate.nodes.length * back.rate.nodes.length <= MOST_SUMMED_NODES ? toAndFro(table, move) : rate;
}

/** Whether a letter hops by this step, forth or back, whatever its neighbours are. */
function hops({ moves }: Kinetics, letter: Letter, dx: number, dy: number): boolean {
  const isHop = (move: Move): boolean => kindOfMove(move) === 'hop' && [move.from, move.to].includes(letter);
  return moves.some((move) => isHop(move) && move.dx === dx && move.dy === dy && !ratesIn(move.rate).includes(0));
}

/** Whether hops can stand in for an exchange: the bath particle goes round its partner, which hops into its place. */
function isBypassed(kinetics: Kinetics, move: Move): boolean {
  const { table, width, counts } = kinetics;
  const { shares } = wellMixed(kinetics);
  if (kindOfMove(move) !== 'exchange' || shares[HOLE] === 0 || meanRatesOf(kinetics).obstacles.length > 0) return false;
  const goesRound = (bath: Letter, partner: Letter): boolean => {
    if (!isBath(kinetics, bath) || !hops(kinetics, bath, 1, 0) || !hops(kinetics, partner, move.dx, move.dy))
      return false;
    if (width > 1) return hops(kinetics, bath, 0, 1);
    // In single file it must go round the whole ring, and so find no third kind of particle there.
    const others = sum(counts, (count, letter) => (letter === HOLE || letter === bath ? 0 : count));
    return others === 1 && kinetics.isTracer[partner] && lettersAfter(table, bath).size === 1;
  };
  return goesRound(move.from, move.to) || goesRound(move.to, move.from);
}

/** How long a particle waits for a move: in the slowest neighbourhood that allows it, or for one that does. */
function waitingTime(kinetics: Kinetics, move: Move): number {
  const { shares } = wellMixed(kinetics);
  if (isBypassed(kinetics, move)) return 0;
  const rate = relaxingRate(kinetics, move);
  // The scarcer of a swap's letters waits to meet the other. One that dies out sets no mean.
  const [scarcer, commoner] = [shares[move.from], shares[move.to]].sort((one, other) => one - other);
  const mean = (isSwap(move) ? Math.sign(scarcer) * commoner : 1) * mixedRate(kinetics, shares, move, rate);
  return 1 / (min([mean, ...ratesIn(rate)].filter((each) => each > 0)) ?? Infinity);
}

/** A move, and those by which a tracer crosses the same bond in another of its inner states. */
function inAnyState({ table, moves, isTracer }: Kinetics, move: Move): Move[] {
  const [tracer, partner] = isTracer[move.from] ? [move.from, move.to] : [move.to, move.from];
  if (!isSwap(move) || !isTracer[tracer]) return [move];
  const states = [...lettersAfter(table, tracer)].filter((state) => lettersAfter(table, state).has(tracer));
  const swaps = (one: Letter, other: Letter): boolean => states.includes(one) && other === partner;
  return moves.filter(
    ({ from, to, dx, dy }) => dx === move.dx && dy === move.dy && (swaps(from, to) || swaps(to, from)),
  );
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
  const waits = kinetics.moves.map((move) => waitingTime(kinetics, move));
  return Math.max(
    ...kinetics.moves.map((move) => Math.min(...inAnyState(kinetics, move).map(({ index }) => waits[index]))),
    ...kinetics.possible.map((letter) => nucleationTime(kinetics, letter)),
  );
}
