import { type LatticeBatch, MOVE_BITS, MOVE_MASK } from '../../events/batch.js';
import { Grid, isSwap, tracerStep } from '../../events/grid.js';
import type { LatticeStart } from '../../events/types.js';
import { TIME } from '../../statistics/averages.js';
import { type Bin, exactly, type Profile } from '../../statistics/estimate.js';
import type { Fold, Keep } from '../fold/fold.js';

/**
 * The time for which each tracer-frame site is occupied: a particle adds the time to the site that it leaves, and
 * subtracts it from the one that it enters. `dwell` spans two periods and a margin, so that no index needs wrapping.
 */
export function siteDensity(start: LatticeStart, keep: Keep): Fold<Profile, LatticeBatch> {
  const grid = new Grid(start);
  const { cells, stride, steps } = grid;
  const { length, width, particles, tracerRow, lambda = 0 } = grid.lattice;
  const { dwell, places, origin } = keep({
    origin: start.time,
    dwell: new Float64Array(2 * cells + 4 * stride),
    places: grid.cellsOf(start.configuration),
  });
  const shiftOf = (tracer: number): number => cells + 2 * stride - grid.column(tracer) * stride;

  const hopBath = ({ time, move, particle }: LatticeBatch, from: number, to: number): void => {
    const shift = shiftOf(places[0]);
    for (let row = from; row < to; row++) {
      const elapsed = time[row] - origin;
      const left = move[row] >> MOVE_BITS;
      const entered = left + steps[move[row] & MOVE_MASK];
      places[particle[row]] = entered;
      dwell[left + shift] += elapsed;
      dwell[entered + shift] -= elapsed;
    }
  };

  const moveTracer = (batch: LatticeBatch, row: number, step: number): void => {
    const elapsed = batch.time[row] - origin;
    const move = batch.move[row];
    const shift = shiftOf(places[0]);
    const newShift = shift - step * stride;
    if (isSwap(move)) {
      dwell[places[batch.particle[row]] + shift] += elapsed;
      dwell[places[0] + shift] -= elapsed;
      places[batch.particle[row]] = places[0];
    }
    // The occupant of the pressure site is shifted like the rest, but only along the spare row, which is never read.
    for (let particle = 1; particle <= particles; particle++) {
      dwell[places[particle] + shift] += elapsed;
      dwell[places[particle] + newShift] -= elapsed;
    }
    places[0] = grid.destination(move);
  };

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
    step(batch) {
      let from = 0;
      for (const row of batch.special) {
        const step = tracerStep(batch, row);
        if (step === 0) continue;
        hopBath(batch, from, row);
        moveTracer(batch, row, step);
        from = row + 1;
      }
      hopBath(batch, from, batch.count);
    },
    totals(time) {
      const totals = new Float64Array(cells);
      const cellAt = (index: number): number => (index + cells - 2 * stride + cells) % cells;
      for (let index = 0; index < dwell.length; index++) totals[cellAt(index)] += dwell[index];
      const shift = shiftOf(places[0]);
      for (let particle = 1; particle <= particles; particle++)
        totals[cellAt(places[particle] + shift)] += time - origin;
      return totals;
    },
    result(averages) {
      const bins = length * width - 1;
      const uniform = particles === 0 || (particles === bins && lambda === 0);
      const estimates = uniform ? undefined : averages.ratios(bins, cellOf, () => TIME);
      return Array.from({ length: bins }, (_, bin): Bin => {
        const { x, y } = siteOf(bin);
        const estimate = estimates?.[bin] ?? exactly(particles / bins);
        return start.model === 'ssep1d' ? { x, ...estimate } : { x, y, ...estimate };
      });
    },
  };
}
