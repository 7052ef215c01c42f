import { type LatticeBatch, MOVE_BITS } from '../../events/batch.js';
import { type Grid, stepperOf } from '../../events/lattice/grid.js';
import type { LatticeStart } from '../../events/types.js';
import { type Averages, TIME } from '../../statistics/averages.js';
import type { Estimate } from '../../statistics/estimate.js';
import type { Fold, Keep } from '../fold/fold.js';

/** The share of the time in each of some bins, where the bin follows from the cells of the first two tracers. */
export function timeShare(
  start: LatticeStart,
  grid: Grid,
  keep: Keep,
  bins: number,
  binOf: (cells: Int32Array) => number,
): Omit<Fold<Estimate[], LatticeBatch>, 'caption'> {
  const cells = grid.cellsOf(start.configuration).slice(0, Math.min(2, grid.tracers));
  const state = keep({ sums: new Float64Array(bins), bin: binOf(cells), since: start.time });
  return {
    needs: 'tracer',
    step(batch) {
      const { special, particle, move, time } = batch;
      for (let entry = 0; entry < special.length; entry++) {
        const row = special[entry];
        const id = stepperOf(batch, row);
        if (id >= cells.length) continue;
        if (particle[row] < cells.length) cells[particle[row]] = move[row] >> MOVE_BITS;
        cells[id] = grid.destination(move[row]);
        state.sums[state.bin] += time[row] - state.since;
        state.bin = binOf(cells);
        state.since = time[row];
      }
    },
    totals(time) {
      const totals = state.sums.slice();
      totals[state.bin] += time - state.since;
      return totals;
    },
    result: (averages: Averages) => averages.ratiosTo(TIME, bins),
  };
}
