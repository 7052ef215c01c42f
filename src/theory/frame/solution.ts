import type { Lattice } from '../../models/lattice.js';
import { changesRows, type Solution } from '../lattice/solution.js';
import { Unsolved } from '../method.js';
import { clamp } from '../numerics.js';
import { frameOf, moveRate } from './frame.js';
import { frameMeanField } from './mean-field.js';

/** Whether a lattice has the one tracer and the plain bath for which transforms solve the mean field. */
export function fitsFrame({ ownRules, tracers, sides, swapDistance, particles }: Lattice): boolean {
  const rowMatters = sides === 'walls' && changesRows(tracers[0]);
  return !ownRules && tracers.length === 1 && !rowMatters && (swapDistance === 1 || particles === 0);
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
