// The tables of kernels/samples.ts, which describes them.

import { range } from 'd3-array';
import { MOVE_MASK, Move } from '../../../events/batch.js';
import { codeOfStep } from '../../../events/lattice/moves.js';
import type { Kinetics } from '../../../models/kinetics/kinetics.js';
import { isSwap, kindOfMove } from '../../../models/kinetics/moves.js';
import type { RateDiagram } from '../../../models/kinetics/rate-diagram.js';
import type { Offset } from '../../../models/rules/table.js';
import type { CountedTracerMove, Counts } from './counts.js';

/** The numbers that an outcome has among the tallies. */
export const TALLIES = { samples: 0, visits: 1, each: 3 };

/** For an event's code and its two letters, the index of its move. */
export function kindsTable(kinetics: Kinetics): Uint16Array {
  const letters = kinetics.counts.length;
  const kinds = new Uint16Array((MOVE_MASK + 1) * letters * letters);
  for (const move of kinetics.moves) {
    const { from, to, dx, dy, index } = move;
    const swaps = kindOfMove(move) === 'exchange';
    if (!isSwap(move)) kinds[(Move.change * letters + from) * letters + to] = index;
    else
      for (const y of range(1, kinetics.width + 1)) {
        kinds[(codeOfStep(kinetics, y, move, swaps) * letters + from) * letters + to] = index;
        kinds[(codeOfStep(kinetics, y, { dx: -dx, dy: -dy }, swaps) * letters + to) * letters + from] = index;
      }
  }
  return kinds;
}

/** The table of the states, with their records and diagrams, as words that are to stand at `address`. */
export function stateTables(counts: Counts, address: number): { words: number[]; records: number[] } {
  const { kinetics, letters, states } = counts.variables;
  const { width, sides, moves } = kinetics;
  const options = range(kinetics.counts.length + 1);
  const words = new Array<number>(kinetics.counts.length * width).fill(0);
  const written = (...values: number[]): number => address + 4 * (words.push(...values) - values.length);
  const offsetOf = ({ dx, dy }: Offset): number => dy * counts.stride + dx;

  function diagram({ reads, nodes }: RateDiagram, rates: number[], shift = 0): number {
    const outcomes = new Map(rates.map((rate, outcome) => [rate, -1 - outcome]));
    const places: number[] = [];
    for (const { read, next, rate } of nodes)
      places.push(
        next
          ? written(shift + offsetOf(reads[read]), ...next.map((node) => places[node]))
          : (outcomes.get(rate) as number),
      );
    return places[nodes.length - 1];
  }

  /** It starts at the tracer, and first asks for the partner. */
  function tracerDiagram({ move, rates }: CountedTracerMove): number {
    if (!move) return -2;
    const { partner, step, origin } = move;
    const root = diagram(move.move.rate, rates, origin === partner?.site ? offsetOf(step) : 0);
    return partner
      ? written(offsetOf(step), ...options.map((letter) => (letter === partner.letter ? root : -1)))
      : root;
  }

  const bathRoots = counts.states[0].bathMoves.map(({ move, rates }) => diagram(move.rate, rates));
  const records = counts.states.map(({ first, end, tracerMoves, bathMoves }, state) => {
    const lists = [
      letters,
      tracerMoves.flatMap((each) => [
        tracerDiagram(each),
        each.first,
        8 * (1 + moves.length + TALLIES.each * each.outcome),
        0,
        0,
      ]),
      bathMoves.flatMap(({ move, first }, at) => [
        bathRoots[at],
        first,
        move.from,
        isSwap(move) ? move.to : move.from,
        offsetOf(move),
      ]),
    ];
    const { letter, site } = states[state];
    const record = written(0, site, first, end, 0, 0, 0);
    for (const [at, list] of lists.entries())
      words[(record - address) / 4 + 4 + at] = written(...list) + 4 * list.length;
    for (const row of sides === 'periodic' ? range(width) : [site]) words[letter * width + row] = record;
    return record;
  });
  return { words, records };
}
