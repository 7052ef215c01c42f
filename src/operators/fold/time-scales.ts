import type { LatticeStart } from '../../events/types.js';
import { isModelName, type ModelName, modelNamed, type ParamsOf } from '../../models/index.js';
import { asLattice } from '../../models/lattice.js';

/**
 * The slowest time that bears on the tracer, or `ofBath` on the whole configuration. Nothing is known beforehand of
 * imported data: its error bars rest on the data alone.
 */
export function relaxationTimeOf({ model: name, params }: { model: string; params: object }, ofBath = false): number {
  if (!isModelName(name)) return 0;
  const model = modelNamed(name);
  const known = params as ParamsOf[ModelName];
  return Math.max(model.relaxationTime(known), (ofBath && model.mixingTime?.(known)) || 0);
}

/** The most moves that the tracer can make per unit time; 0 if it can never move. */
export function tracerRate(start: LatticeStart): number {
  const { length, width, particles, p, q, epsilon, lambda = 0 } = asLattice(start.params);
  const hasHole = particles < length * width - 1 || lambda > 0;
  return (p + q) * Math.max(hasHole ? 1 : 0, particles > 0 ? epsilon : 0);
}

/** A power of two near the time between two hops of one particle, so that block ends are exact. */
export function shortestBlock(start: LatticeStart): number {
  const { length, width, particles, lambda = 0 } = asLattice(start.params);
  const bathMoves = particles > 0 && (particles < length * width - 1 || lambda > 0);
  const rate = Math.max(tracerRate(start) / 2, bathMoves ? 1 : 0);
  return rate > 1e-15 ? 2 ** -Math.round(Math.log2(rate)) : 1;
}
