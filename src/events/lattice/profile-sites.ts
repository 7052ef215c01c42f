import type { Bin, Estimate } from '../../statistics/estimate.js';
import type { LatticeStart } from '../types.js';
import { Grid } from './grid.js';

/** The sites of a profile in the first tracer's frame, ordered by y and then x. */
export interface ProfileSites {
  count: number;
  /** The ring has no y. */
  labelOf(bin: number): { x: number; y?: number };
  /** As `Grid.frameCell` numbers it. */
  cellOf(bin: number): number;
}

/**
 * y counts from the tracer's row, and its own site is left out. But between walls, a tracer that changes rows has no
 * fixed surroundings: y is then the row, and every site is listed.
 */
export function profileSites(start: LatticeStart): ProfileSites {
  const grid = new Grid(start);
  const { length, width, sides, tracers } = grid.lattice;
  const byRow = tracers[0].sideRate > 0 && sides === 'walls';
  const leftmost = Math.floor(-length / 2) + 1;
  const lowest = byRow ? 1 : sides === 'periodic' ? Math.floor(-width / 2) + 1 : 1 - tracers[0].row;
  const rowAtZero = byRow ? 0 : grid.rolls ? 1 : tracers[0].row;
  const siteOf = (bin: number): { x: number; y: number } => {
    const site = byRow || bin < -lowest * length - leftmost ? bin : bin + 1;
    return { x: leftmost + (site % length), y: lowest + Math.floor(site / length) };
  };
  return {
    count: length * width - (byRow ? 0 : 1),
    labelOf: 'width' in start.params ? siteOf : (bin) => ({ x: siteOf(bin).x }),
    cellOf(bin) {
      const { x, y } = siteOf(bin);
      return grid.wrap(grid.cell(x, ((y + rowAtZero - 1 + width) % width) + 1));
    },
  };
}

/** Literals keep every field inside the object, where spreading would double the memory of a million sites. */
export function binAt({ x, y }: { x: number; y?: number }, { value, error, converged, doubt }: Estimate): Bin {
  if (y === undefined) return doubt ? { x, value, error, converged, doubt } : { x, value, error, converged };
  return doubt ? { x, y, value, error, converged, doubt } : { x, y, value, error, converged };
}
