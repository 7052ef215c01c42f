import { tableOf } from '../../models/lattice/rule-table.js';
import { followsPaper, type Lattice } from '../../models/lattice.js';
import { countConfigurations } from '../exact/count.js';
import { MAX_CONFIGURATIONS, TOO_LARGE } from '../exact/solution.js';
import { countStarts, startRegionsOf } from '../exact/start.js';
import { type Method, type MethodSettings, toThreeDigits } from '../method.js';
import type { Solution } from './solution.js';

/** A method for the steady state of a lattice. Each must say which systems it describes. */
export interface Solver extends Omit<Method<Lattice>, 'solve' | 'obstacle'> {
  obstacle(lattice: Lattice, settings: MethodSettings): string | undefined;
  solve(lattice: Lattice, settings: MethodSettings): Solution;
}

export function withWarnings(solution: Solution, ...warnings: (string | false)[]): Solution {
  return { ...solution, warnings: [...(solution.warnings ?? []), ...warnings.filter((warning) => warning !== false)] };
}

export function isSingleFile({ width, particles, tracers, probeColumn }: Lattice): boolean {
  const hasExchanges = particles > 0 && tracers.some(({ pSwap, qSwap }) => pSwap + qSwap > 0);
  return width === 1 && probeColumn === undefined && !hasExchanges;
}

// The obstacles that several methods share. Each says what a lattice lacks, or gives undefined if it lacks nothing.

export const needsAdjacentSwaps = ({ swapDistance, particles }: Lattice): string | undefined =>
  swapDistance === 1 || particles === 0 ? undefined : 'needs swapDistance 1';

export const needsOneTracer = ({ tracers }: Lattice): string | undefined =>
  tracers.length === 1 ? undefined : 'needs one tracer';

export function needsPapersRules(lattice: Lattice): string | undefined {
  if (followsPaper(lattice)) return undefined;
  const rules =
    lattice.width > 1
      ? 'walls, no side hops and no exchanges'
      : 'exchanges between neighbours, at rates set by epsilon';
  return needsOneTracer(lattice) ?? `needs the paper's rules: ${rules}`;
}

export function needsFewConfigurations(lattice: Lattice): string | undefined {
  if (lattice.ownRules)
    return countStarts(startRegionsOf(tableOf(lattice))) > MAX_CONFIGURATIONS ? TOO_LARGE : undefined;
  const count = countConfigurations(lattice);
  const limit = Math.floor(MAX_CONFIGURATIONS * Math.min(1, 5 / lattice.tracers.length));
  if (count <= limit) return undefined;
  const shown = count < 1e9 ? count : count < 1e300 ? toThreeDigits(count) : 'over 1e+300';
  return `solves at most ${limit} configurations, and this system is too large: it has ${shown}`;
}
