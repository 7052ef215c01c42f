import type { Lattice } from '../../models/lattice.js';
import { changesRows, type Solution } from '../lattice/solution.js';
import { needsAdjacentSwaps, needsOneTracer } from '../lattice/solver.js';
import { Unsolved } from '../method.js';
import { clamp } from '../numerics.js';
import { frameOf, moveRate } from './frame.js';
import { frameMeanField } from './mean-field.js';

/** Why the mean field in the tracer's frame does not describe a lattice; undefined if it does. */
export function meanFieldObstacle(lattice: Lattice): string | undefined {
  const rowMatters = lattice.sides === 'walls' && changesRows(lattice.tracers[0]);
  return (
    needsAdjacentSwaps(lattice) ??
    needsOneTracer(lattice) ??
    (rowMatters ? 'needs periodic sides if the tracer changes rows' : undefined)
  );
}

export const frameMeanFieldCost = ({ length, width }: Lattice): number =>
  1 + 2e-5 * length * width ** 2 + 1e-3 * length * width;

/** The self-consistent mean field under any rules but the paper's, for which there are closed forms. */
export function frameMeanFieldSolution(lattice: Lattice): Solution {
  const frame = frameOf(lattice);
  const field = frameMeanField(frame);
  if (!field) throw new Unsolved('did not converge');
  const [aPlus, aMinus] = frame.directions.map((direction) => 1 + moveRate(direction, field));
  const density = field.subarray(0, -1).map((value) => clamp(value, 0, 1));
  return { velocity: aPlus - aMinus, density, extras: { aPlus, aMinus } };
}
