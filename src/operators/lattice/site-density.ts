import type { LatticeBatch } from '../../events/batch.js';
import { Grid } from '../../events/lattice/grid.js';
import { binAt, profileSites } from '../../events/lattice/profile-sites.js';
import type { LatticeStart } from '../../events/types.js';
import type { Averages } from '../../statistics/averages.js';
import { type Bin, type Estimate, exactly, fixedAt, type Profile, withDoubt } from '../../statistics/estimate.js';
import { instantiate } from '../../wasm.js';
import type { Fold, Keep, Scope } from '../fold/fold.js';
import { keepSums } from '../fold/kernel-state.js';

/** See kernels/dwell.ts. */
interface Kernel
  extends Record<'CAPACITY' | 'TIME' | 'PARTICLE' | 'MOVE' | 'STEPS' | 'sums' | 'totals' | 'since', { value: number }> {
  setLattice(length: number, width: number, tracers: number, bath: number, rolls: boolean): void;
  place(particle: number, cell: number): void;
  addForOne(count: number): void;
  addForSeveral(count: number): void;
  addForPeriodic(count: number): void;
  total(time: number): void;
}

/** In single file, how many sites on one side the bath can never reach, as tracers that never swap stand in between. */
function shielded({ lattice: { length, width, tracers, lambda } }: Grid, x: Int32Array, side: number): number {
  const isBarrier = (id: number): boolean => tracers[id].pSwap + tracers[id].qSwap === 0;
  if (width > 1 || lambda || tracers.length === 1 || !isBarrier(0)) return 0;
  const distances = x.map((column) => (side * (column - x[0]) + length) % length);
  const toBath = distances.subarray(tracers.length).reduce((one, other) => Math.min(one, other), length);
  const inOrder = [...tracers.keys()].sort((one, other) => distances[one] - distances[other]);
  return inOrder.findLastIndex((id) => distances[id] < toBath && isBarrier(id));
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
export function siteDensity(start: LatticeStart, keep: Keep, { conditional }: Scope): Fold<Profile, LatticeBatch> {
  const grid = new Grid(start);
  const { length, width, particles, sides, lambda = 0 } = grid.lattice;
  const kernel = instantiate<Kernel>('dwell');
  kernel.setLattice(length, width, grid.tracers, particles, grid.rolls);
  for (const [particle, cell] of grid.cellsOf(start.configuration).entries()) kernel.place(particle, cell);
  const { buffer } = kernel.memory;
  const capacity = kernel.CAPACITY.value;
  const times = new Float64Array(buffer, kernel.TIME.value, capacity);
  const ids = new Int32Array(buffer, kernel.PARTICLE.value, capacity);
  const moves = new Int32Array(buffer, kernel.MOVE.value, capacity);
  new Int32Array(buffer, kernel.STEPS.value).set(grid.steps.map((step) => 8 * step));
  const add = sides === 'periodic' ? kernel.addForPeriodic : grid.tracers > 1 ? kernel.addForSeveral : kernel.addForOne;

  // The occupied time up to `since`, by the difference of x from the tracer's and by row.
  const sums = new Float64Array(buffer, kernel.sums.value, (kernel.totals.value - kernel.sums.value) / 8);
  const state = keepSums(keep, { since: start.time, sums });
  kernel.since.value = state.since;
  const sites = profileSites(start);
  const [ahead, behind] = [1, -1].map((side) => shielded(grid, start.configuration.x, side));

  return {
    needs: 'all',
    caption: { label: 'density', unit: 'particles / site', axis: 'x, sites ahead of the tracer' },
    step({ time, particle, move, count }) {
      for (let from = 0; from < count; from += capacity) {
        // Views cost more than a short batch does.
        const fits = count <= capacity;
        times.set(fits ? time : time.subarray(from, from + capacity));
        ids.set(fits ? particle : particle.subarray(from, from + capacity));
        moves.set(fits ? move : move.subarray(from, from + capacity));
        add(Math.min(capacity, count - from));
      }
      state.since = kernel.since.value;
    },
    totals(time) {
      kernel.total(time);
      return new Float64Array(buffer, kernel.totals.value, grid.cells).slice();
    },
    result(averages) {
      const full = particles === sites.count && grid.tracers === 1 && lambda === 0;
      const row = (estimate: Estimate, bin: number): Bin => {
        const label = sites.labelOf(bin);
        const { x } = label;
        const unreachable = x > 0 ? x <= ahead || length - x <= behind : x < 0 && (-x <= behind || length + x <= ahead);
        return binAt(
          label,
          unreachable ? fixedAt(0, estimate) : conditional ? boundIfConstant(estimate, averages) : estimate,
        );
      };
      if (particles > 0 && !full) return averages.rates(sites.count, sites.cellOf, row);
      return Array.from({ length: sites.count }, (_, bin) => row(exactly(particles / sites.count), bin));
    },
  };
}
