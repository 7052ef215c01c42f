import { latticeOf } from '../../events/geometry.js';
import type { LatticeStart } from '../../events/types.js';
import type { System } from '../../models/declaration.js';
import { declarationOf } from '../../models/index.js';
import { recognised } from '../../models/lattice/built-in.js';
import { freeSites, tracerRateIn } from '../../models/lattice.js';

/** The slowest time that bears on the tracer, or `ofBath` on the whole configuration; 0 where none is known. */
export function relaxationTimeOf(system: System, ofBath = false): number {
  const [declared, { params }] = [declarationOf(system), system];
  return Math.max(declared.relaxationTime?.(params) ?? 0, (ofBath && declared.mixingTime?.(params)) || 0);
}

export function memoryTimeOf(system: System): number | undefined {
  return declarationOf(system).memoryTime?.(system.params);
}

/** The most moves along x that a tracer can make per unit time; 0 if it can never make one. */
export function tracerRate(start: LatticeStart, tracer = 0): number {
  const lattice = recognised(latticeOf(start));
  return tracerRateIn(lattice, lattice.tracers[tracer]);
}

/** A power of two near the time between two hops of one particle, so that block ends are exact. */
export function shortestBlock(start: LatticeStart): number {
  const declared = declarationOf(start).hopTime?.(start.params);
  if (declared) return declared;
  const lattice = latticeOf(start);
  const { particles, lambda = 0, tracers } = lattice;
  const bathMoves = particles > 0 && (particles < freeSites(lattice) || lambda > 0);
  const rates = tracers.map((tracer) => Math.max(tracerRateIn(lattice, tracer) / 2, tracer.sideRate, tracer.sideSwap));
  const rate = Math.max(bathMoves ? 1 : 0, ...rates);
  return rate > 1e-15 ? 2 ** -Math.round(Math.log2(rate)) : 1;
}
