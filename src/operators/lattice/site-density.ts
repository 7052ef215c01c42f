import type { LatticeBatch } from '../../events/batch.js';
import { Grid } from '../../events/lattice/grid.js';
import { FIRST_BATH_CODE, letterCodesOf, tableLettersOf } from '../../events/lattice/letters.js';
import { binAt, profileSites } from '../../events/lattice/profile-sites.js';
import type { LatticeStart } from '../../events/types.js';
import { isBarrier, keepOrder, rulesOf } from '../../models/lattice/certainties.js';
import { bathLetters } from '../../models/rules/possible.js';
import type { Averages } from '../../statistics/averages.js';
import { type Bin, type Estimate, exactly, fixedAt, type Profile, withDoubt } from '../../statistics/estimate.js';
import { instantiate } from '../../wasm.js';
import type { Fold, Keep, Scope } from '../fold/fold.js';
import { keepSums } from '../fold/kernel-state.js';
import { countedLetters } from './counted-letters.js';
import { kernelInput, type ReadingKernel } from './kernel-input.js';

/** See kernels/dwell.ts. */
interface Kernel extends ReadingKernel, Record<'COUNTED' | 'STEPS' | 'sums' | 'totals' | 'since', { value: number }> {
  setLattice(length: number, width: number, tracers: number, ids: number, rolls: boolean, selective: boolean): void;
  place(particle: number, cell: number, letter: number): void;
  addForAll(count: number): void;
  addForSome(count: number): void;
  addForPeriodic(count: number): void;
  total(time: number): void;
}

/** In single file, how many sites on one side the bath can never reach, as tracers that it cannot pass stand in between. */
function shielded(start: LatticeStart, { lattice }: Grid, side: number): number {
  const { length, tracers } = lattice;
  const [table, letterOf, { x }] = [rulesOf(lattice), tableLettersOf(start), start.configuration];
  const barriers = table.letters.map((_, letter) => isBarrier(table, letter, bathLetters(table)));
  const shields = (id: number): boolean => barriers[letterOf(id)] && keepOrder(table, letterOf(0), letterOf(id));
  if (tracers.length === 1 || !barriers[letterOf(0)]) return 0;
  const distances = x.map((column) => (side * (column - x[0]) + length) % length);
  const toBath = distances.subarray(tracers.length).reduce((one, other) => Math.min(one, other), length);
  const near = [...tracers.keys()].filter((id) => id > 0 && distances[id] < toBath);
  near.sort((one, other) => distances[one] - distances[other]);
  const last = near.findLastIndex(shields);
  const staysInside = (id: number): boolean =>
    keepOrder(table, letterOf(0), letterOf(id)) && keepOrder(table, letterOf(near[last]), letterOf(id));
  return last < 0 ? 0 : 1 + near.slice(0, last).filter(staysInside).length;
}

/**
 * A condition may fix a site, as `occupied(1)` does. The data cannot prove that, but they bound it: an exception would
 * last at most about a relaxation time, and none was seen in all this time.
 */
function boundIfConstant(estimate: Estimate, { duration, relaxationTime }: Averages): Estimate {
  const value = Math.abs(Math.round(estimate.value));
  const isConstant = Math.abs(estimate.value - value) < 1e-9 && estimate.doubt !== 'too-short';
  const bound = Math.max(1, relaxationTime) / duration;
  return isConstant && bound < 1 ? withDoubt(value, bound) : estimate;
}

/** The share of the time for which each tracer-frame site is occupied. */
export function siteDensity(
  start: LatticeStart,
  keep: Keep,
  { conditional }: Scope,
  of?: string,
): Fold<Profile, LatticeBatch> {
  const grid = new Grid(start);
  const { length, width, sides, table } = grid.lattice;
  const { isCounted, certain } = countedLetters(start, of);
  const kernel = instantiate<Kernel>('dwell');
  const selective = of !== undefined || table !== undefined;
  kernel.setLattice(length, width, grid.tracers, grid.ids, grid.rolls, selective);
  const { buffer } = kernel.memory;
  new Uint8Array(buffer, kernel.COUNTED.value).set(isCounted);
  const letters = letterCodesOf(start);
  for (const [id, cell] of grid.cellsOf(start.configuration).entries())
    kernel.place(id, Math.max(0, cell), letters[id]);
  new Int32Array(buffer, kernel.STEPS.value).set(grid.steps.map((step) => 8 * step));
  const add =
    sides === 'periodic' ? kernel.addForPeriodic : grid.tracers > 1 || of ? kernel.addForSome : kernel.addForAll;
  const input = kernelInput(kernel, add, selective);

  // The occupied time up to `since`, by the difference of x from the tracer's and by row.
  const sums = new Float64Array(buffer, kernel.sums.value, (kernel.totals.value - kernel.sums.value) / 8);
  const state = keepSums(keep, { since: start.time, sums });
  kernel.since.value = state.since;
  const sites = profileSites(start);
  const [ahead, behind] = [1, -1].map((side) =>
    isCounted.indexOf(1) < FIRST_BATH_CODE ? 0 : shielded(start, grid, side),
  );

  return {
    needs: 'all',
    step(batch) {
      input(batch);
      state.since = kernel.since.value;
    },
    totals(time) {
      kernel.total(time);
      return new Float64Array(buffer, kernel.totals.value, grid.cells).slice();
    },
    result(averages) {
      const row = (estimate: Estimate, bin: number): Bin => {
        const label = sites.labelOf(bin);
        const { x } = label;
        const unreachable = x > 0 ? x <= ahead || length - x <= behind : x < 0 && (-x <= behind || length + x <= ahead);
        return binAt(
          label,
          unreachable ? fixedAt(0, estimate) : conditional ? boundIfConstant(estimate, averages) : estimate,
        );
      };
      if (certain === undefined) return averages.rates(sites.count, sites.cellOf, row);
      return Array.from({ length: sites.count }, (_, bin) => row(exactly(certain), bin));
    },
  };
}
