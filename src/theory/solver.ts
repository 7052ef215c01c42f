import { followsPaper, type Lattice } from '../models/lattice.js';
import { countConfigurations } from './exact/configurations.js';
import { type Method, rounded, type Settings } from './method.js';
import type { Solution } from './solution.js';

/** A method for the steady state of a lattice. Each must say which systems it describes. */
export interface Solver extends Omit<Method<Lattice>, 'solve' | 'obstacle'> {
  obstacle(lattice: Lattice, settings: Settings): string | undefined;
  solve(lattice: Lattice, settings: Settings): Solution;
}

export const MAX_CONFIGURATIONS = 200_000;

export function warned(solution: Solution, ...warnings: (string | false)[]): Solution {
  return { ...solution, warnings: [...(solution.warnings ?? []), ...warnings.filter((warning) => warning !== false)] };
}

export function isSingleFile({ width, particles, tracers, probeColumn }: Lattice): boolean {
  const hasExchanges = particles > 0 && tracers.some(({ pSwap, qSwap }) => pSwap + qSwap > 0);
  return width === 1 && probeColumn === undefined && !hasExchanges;
}

// The obstacles that several methods share.

export const oneTracer = ({ tracers }: Lattice): string | undefined =>
  tracers.length === 1 ? undefined : 'needs one tracer';

export function papersRules(lattice: Lattice): string | undefined {
  if (followsPaper(lattice)) return undefined;
  const rules =
    lattice.width > 1
      ? 'walls, no side hops and no exchanges'
      : 'exchanges between neighbours, at rates set by epsilon';
  return oneTracer(lattice) ?? `needs the paper's rules: ${rules}`;
}

export function tooLargeToList(lattice: Lattice): string | undefined {
  const count = countConfigurations(lattice);
  const limit = Math.floor(MAX_CONFIGURATIONS * Math.min(1, 5 / lattice.tracers.length));
  if (count <= limit) return undefined;
  const shown = count < 1e9 ? count : count < 1e300 ? rounded(count) : 'over 1e+300';
  return `solves at most ${limit} configurations, and this system is too large: it has ${shown}`;
}
