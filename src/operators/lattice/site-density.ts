import type { LatticeBatch } from '../../events/batch.js';
import { Grid } from '../../events/grid.js';
import type { LatticeStart } from '../../events/types.js';
import { TIME } from '../../statistics/averages.js';
import { type Bin, exactly, type Profile } from '../../statistics/estimate.js';
import { instantiate } from '../../wasm.js';
import type { Fold, Keep } from '../fold/fold.js';

/** See kernels/dwell.ts. */
interface Kernel extends Record<'CAPACITY' | 'TIME' | 'PARTICLE' | 'MOVE' | 'STATE' | 'totals', { value: number }> {
  setLattice(length: number, width: number, particles: number): void;
  place(particle: number, cell: number, time: number): void;
  add(count: number): void;
  total(time: number): void;
}

/** The share of the time for which each tracer-frame site is occupied. */
export function siteDensity(start: LatticeStart, keep: Keep): Fold<Profile, LatticeBatch> {
  const grid = new Grid(start);
  const { length, width, particles, tracerRow, lambda = 0 } = grid.lattice;
  const kernel = instantiate<Kernel>('dwell');
  kernel.setLattice(length, width, particles);
  for (const [particle, cell] of grid.cellsOf(start.configuration).entries()) kernel.place(particle, cell, start.time);
  const { buffer } = kernel.memory;
  const capacity = kernel.CAPACITY.value;
  const times = new Float64Array(buffer, kernel.TIME.value, capacity);
  const ids = new Int32Array(buffer, kernel.PARTICLE.value, capacity);
  const moves = new Int32Array(buffer, kernel.MOVE.value, capacity);

  // The state is a view of the kernel's memory, into which a checkpointed one is copied.
  const memory = new Uint8Array(buffer).subarray(kernel.STATE.value, kernel.totals.value);
  const state = keep({ memory });
  memory.set(state.memory);
  state.memory = memory;

  const siteOf = (bin: number): { x: number; y: number } => {
    const leftmost = Math.floor(-length / 2) + 1;
    const site = bin < (tracerRow - 1) * length - leftmost ? bin : bin + 1;
    return { x: leftmost + (site % length), y: Math.floor(site / length) + 1 - tracerRow };
  };
  const cellOf = (bin: number): number => {
    const { x, y } = siteOf(bin);
    return grid.wrap(grid.cell(x, y + tracerRow));
  };

  return {
    needs: 'all',
    caption: { label: 'density', unit: 'particles / site', axis: 'x, sites ahead of the tracer' },
    step({ time, particle, move, count }) {
      for (let from = 0; from < count; from += capacity) {
        times.set(time.subarray(from, from + capacity));
        ids.set(particle.subarray(from, from + capacity));
        moves.set(move.subarray(from, from + capacity));
        kernel.add(Math.min(capacity, count - from));
      }
    },
    totals(time) {
      kernel.total(time);
      return new Float64Array(buffer, kernel.totals.value, grid.cells).slice();
    },
    result(averages) {
      const bins = length * width - 1;
      const uniform = particles === 0 || (particles === bins && lambda === 0);
      const estimates = uniform ? undefined : averages.ratios(bins, cellOf, () => TIME);
      return Array.from({ length: bins }, (_, bin): Bin => {
        const { x, y } = siteOf(bin);
        const estimate = estimates?.[bin] ?? exactly(particles / bins);
        return 'width' in start.params ? { x, y, ...estimate } : { x, ...estimate };
      });
    },
  };
}
