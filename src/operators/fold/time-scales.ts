import { latticeOf } from '../../events/geometry.js';
import type { LatticeStart } from '../../events/types.js';
import { declarationOf } from '../../models/index.js';

interface Named {
  model: string;
  params: object;
}

/** The slowest time that bears on the tracer, or `ofBath` on the whole configuration; 0 where none is known. */
export function relaxationTimeOf({ model, params }: Named, ofBath = false): number {
  const declared = declarationOf(model);
  return Math.max(declared.relaxationTime?.(params) ?? 0, (ofBath && declared.mixingTime?.(params)) || 0);
}

export function memoryTimeOf({ model, params }: Named): number | undefined {
  return declarationOf(model).memoryTime?.(params);
}

/** The most moves that the tracer can make per unit time; 0 if it can never move. */
export function tracerRate(start: LatticeStart): number {
  const { length, width, particles, p, q, epsilon, lambda = 0 } = latticeOf(start);
  const hasHole = particles < length * width - 1 || lambda > 0;
  return (p + q) * Math.max(hasHole ? 1 : 0, particles > 0 ? epsilon : 0);
}

/** A power of two near the time between two hops of one particle, so that block ends are exact. */
export function shortestBlock(start: LatticeStart): number {
  const { length, width, particles, lambda = 0 } = latticeOf(start);
  const bathMoves = particles > 0 && (particles < length * width - 1 || lambda > 0);
  const rate = Math.max(tracerRate(start) / 2, bathMoves ? 1 : 0);
  return rate > 1e-15 ? 2 ** -Math.round(Math.log2(rate)) : 1;
}
