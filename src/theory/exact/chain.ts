import type { Kinetics } from '../../models/kinetics/kinetics.js';
import type { Move } from '../../models/kinetics/moves.js';
import { BATH } from '../../models/lattice/rule-table.js';
import { HOLE } from '../../models/rules/table.js';
import { Configurations } from './configurations.js';
import { countStarts, startRegionsOf } from './start.js';
import { doubled } from './state-list.js';

/** A Markov chain. The transitions of state i are the entries from `first[i]` to `first[i + 1]`. */
export interface Chain {
  size: number;
  first: Int32Array;
  target: Int32Array;
  rate: Float64Array;
  /** The first tracer's step along x. A transition that changes nothing else is listed too: it counts in v and D. */
  step: Int8Array;
}

/** The chain of the configurations that a table can reach from its start. */
export interface LatticeChain extends Chain {
  configurations: Configurations;
  /** The first so many states are those that the start may draw, each as likely as the others. */
  starts: number;
  /** The index of each transition's move; negative for those of the pressure site. */
  move: Int32Array;
}

/** A built-in lattice's site in the top wall, above a column of the tracer's frame. It is entered at rate `lambda`. */
export interface PressureSite {
  column: number;
  lambda: number;
}

const NO_RATE = { reads: [], nodes: [] };
export const [ENTERING, LEAVING] = [
  { from: BATH, to: HOLE, dx: 0, dy: 0, rate: NO_RATE, index: -1 },
  { from: HOLE, to: BATH, dx: 0, dy: 0, rate: NO_RATE, index: -2 },
];

/** The most codes and transitions that a chain may hold for each state that it is allowed. */
const MAX_NUMBERS_PER_STATE = 120;

/** Lists every transition. Undefined if there are more than `limit` states, or too much to hold. */
export function buildChain(kinetics: Kinetics, limit: number, pressureSite?: PressureSite): LatticeChain | undefined {
  const { table, counts, length, width } = kinetics;
  const regions = startRegionsOf(table);
  const listed = length * width - counts.reduce((most, count) => Math.max(most, count));
  const starts = countStarts(regions);
  if (starts > limit || starts * listed > MAX_NUMBERS_PER_STATE * limit) return undefined;
  const configurations = new Configurations(kinetics);
  const { list, sites, letters } = configurations;
  configurations.listStarts(regions, pressureSite !== undefined);

  const capacity = 16 + starts * Math.min(kinetics.moves.length, 4) * Math.min(listed, 16);
  let [first, target] = [new Int32Array(starts + 2), new Int32Array(capacity)];
  let [rate, step] = [new Float64Array(capacity), new Int8Array(capacity)];
  let moves = new Int32Array(capacity);
  let [state, count] = [0, 0];

  const isTooLarge = (): boolean => list.size > limit || count + list.first[list.size] > MAX_NUMBERS_PER_STATE * limit;

  function record(move: Move, weight: number, origin: number, other: number): void {
    if (isTooLarge()) return;
    if (count === target.length)
      [target, rate, step, moves] = [doubled(target), doubled(rate), doubled(step), doubled(moves)];
    target[count] = configurations.after(state, move, origin, other);
    rate[count] = weight;
    moves[count] = move.index;
    step[count++] = move.dx * configurations.signFor(state, 0, origin, other);
  }
  function pressureMoves({ column, lambda }: PressureSite): void {
    const beneath = sites.from(0, column, width - 1);
    if (letters[beneath] === HOLE && letters[sites.count] === BATH) record(LEAVING, 1, beneath, sites.count);
    if (letters[beneath] === BATH && letters[sites.count] === HOLE && lambda > 0)
      record(ENTERING, lambda, beneath, sites.count);
  }
  const last = pressureSite && ((): void => pressureMoves(pressureSite));

  for (; state < list.size; state++) {
    configurations.forEachMove(state, record, last);
    if (isTooLarge()) return undefined;
    if (state + 2 > first.length) first = doubled(first);
    first[state + 1] = count;
  }
  return { size: list.size, first, target, rate, step, configurations, starts, move: moves };
}
