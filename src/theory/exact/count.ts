import { kineticsOf } from '../../models/kinetics/kinetics.js';
import { tableOf } from '../../models/lattice/rule-table.js';
import { freeSites, type Lattice } from '../../models/lattice.js';
import { memoised } from '../../models/memoised.js';
import { changesRows, visitsAllRows } from '../lattice/solution.js';
import { buildChain } from './chain.js';
import { countSubsets } from './subsets.js';

/** At most how many placements the tracers have. Tracers that are fixed in one row keep their order round it. */
function countPlacements(lattice: Lattice): number {
  const { length, width, sides, tracers } = lattice;
  if (sides === 'periodic' && tracers.length === 1 && visitsAllRows(lattice)) return 1;
  const fixed = tracers.filter((tracer) => !changesRows(tracer));
  let count = 1 / length;
  for (const row of new Set(fixed.map(({ row }) => row)))
    count *= length * countSubsets(length - 1, fixed.filter((tracer) => tracer.row === row).length - 1);
  for (let placed = fixed.length; placed < tracers.length; placed++) count *= length * width - placed;
  return Math.round(count);
}

/** A built-in lattice's configurations, without listing them. It is Infinity beyond the range of a double. */
export function countConfigurations(lattice: Lattice): number {
  const open = freeSites(lattice) + (lattice.probeColumn === undefined ? 0 : 1);
  return countPlacements(lattice) * countSubsets(open, lattice.particles);
}

const counted = memoised((_: Lattice) => new Map<number, number>());

/** The same for any lattice. What a user's rules can reach is known only by listing it, so it is Infinity beyond `limit`. */
export function countUpTo(lattice: Lattice, limit: number): number {
  if (!lattice.ownRules) return countConfigurations(lattice);
  const known = counted(lattice);
  if (!known.has(limit)) known.set(limit, buildChain(kineticsOf(tableOf(lattice)), limit)?.size ?? Infinity);
  return known.get(limit) as number;
}
