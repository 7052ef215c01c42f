import { memoised } from '../memoised.js';
import { possibleIn } from '../rules/possible.js';
import { startCounts } from '../rules/start.js';
import { type Geometry, HOLE, isTracer, type Letter, type RuleTable } from '../rules/table.js';
import { type Move, movesOf } from './moves.js';

/** What the theory and the time scales read from a rule table. */
export interface Kinetics extends Geometry {
  table: RuleTable;
  moves: Move[];
  /** The letters that may ever appear, in order. */
  possible: Letter[];
  /** For each letter: whether it is a tracer's, and how many sites hold it at the start. */
  isTracer: boolean[];
  counts: number[];
}

export const kineticsOf = memoised(
  (table: RuleTable): Kinetics => ({
    length: table.length,
    width: table.width,
    sides: table.sides,
    table,
    moves: movesOf(table),
    possible: [...possibleIn(table).letters].sort((one, other) => one - other),
    isTracer: table.letters.map((_, letter) => isTracer(table, letter)),
    counts: startCounts(table),
  }),
);

export const isBath = ({ isTracer }: Kinetics, letter: Letter): boolean => letter !== HOLE && !isTracer[letter];

/** The greatest and the least of the rates above 0. */
export function rateRange({ moves }: Kinetics): { fastest: number; slowest: number } {
  let [fastest, slowest] = [0, Infinity];
  for (const { rate } of moves.flatMap((move) => move.rate.nodes))
    if (rate > 0) [fastest, slowest] = [Math.max(fastest, rate), Math.min(slowest, rate)];
  return { fastest, slowest };
}
