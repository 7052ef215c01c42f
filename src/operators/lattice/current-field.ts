import { type LatticeBatch, MOVE_BITS, MOVE_MASK } from '../../events/batch.js';
import { isSwap, STEP_X, STEP_Y } from '../../events/lattice/grid.js';
import { isLatticeStart, type LatticeEvent } from '../../events/types.js';
import { noOptions } from '../../models/parameters.js';
import type { Averages } from '../../statistics/averages.js';
import { exactly, type Profile } from '../../statistics/estimate.js';
import { type Fold, wrongModel } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { SiteRates } from './site-rates.js';

/** The two components of a current at each site. The ring has only the first. */
export interface CurrentField {
  along: Profile;
  across?: Profile;
}

/**
 * The bath's current relative to the walls, at each site of the tracer's frame: the mean of the net crossings per unit
 * time of the site's two bonds along an axis. Summed over the sites, `along` is the length times `bathCurrent`.
 *
 * @example ssep2d({}, { time: 1e5 }).pipe(warmUp(1e4), currentField())
 */
export function currentField(...none: []): Measurement<LatticeEvent, CurrentField> {
  noOptions('currentField', ...none);
  return measurement('currentField', (start, keep): Fold<CurrentField, LatticeBatch> => {
    if (!isLatticeStart(start)) wrongModel('currentField', 'a lattice', start);
    const rates = new SiteRates(start, keep, { layers: 2 });
    const { grid, sums } = rates;
    // In a swap the bath particle steps against the tracer.
    const halves = Float64Array.from(STEP_X, (dx, code) => (isSwap(code) ? -0.5 : 0.5) * (dx + STEP_Y[code]));
    const layers = STEP_Y.map((dy) => Math.abs(dy) * grid.cells);
    const [{ pSwap, qSwap, sideSwap }] = grid.lattice.tracers;
    // Only an exchange takes the bath through the tracer's own site.
    const component = (averages: Averages, layer: number, swapRate: number): Profile =>
      rates.profile(averages, layer).map(({ x, y, ...estimate }) => ({
        x,
        ...(y !== undefined && { y }),
        ...(x === 0 && !y && swapRate === 0 ? exactly(0) : estimate),
      }));
    return {
      needs: 'all',
      caption: { label: 'bath current', unit: 'particles / time', axis: 'x, sites ahead of the tracer' },
      step(batch) {
        const { move, particle } = batch;
        rates.follow(batch, (from, to, tracer) => {
          for (let row = from; row < to; row++) {
            if (particle[row] < grid.tracers) continue;
            const code = move[row] & MOVE_MASK;
            sums[layers[code] + grid.frameCell(move[row] >> MOVE_BITS, tracer)] += halves[code];
            sums[layers[code] + grid.frameCell(grid.destination(move[row]), tracer)] += halves[code];
          }
        });
      },
      totals: () => sums.slice(),
      result: (averages) => ({
        along: component(averages, 0, pSwap + qSwap),
        ...(grid.lattice.width > 1 && { across: component(averages, 1, sideSwap) }),
      }),
    };
  });
}
