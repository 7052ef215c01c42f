import { type LatticeBatch, MOVE_BITS, MOVE_MASK } from '../../events/batch.js';
import { type Grid, isSwap, STEP_X, STEP_Y, stepperOf } from '../../events/lattice/grid.js';
import { type AnyLatticeEvent, isLatticeStart } from '../../events/types.js';
import { mayReach, rulesOf } from '../../models/lattice/certainties.js';
import { noOptions } from '../../models/parameters.js';
import { bathLetters } from '../../models/rules/possible.js';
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

/** The cell that a long move passes after `distance` sites. */
function cellAlong(grid: Grid, cell: number, code: number, distance: number): number {
  const { stride, lattice } = grid;
  const row = ((cell % stride) + distance * Math.sign(STEP_Y[code]) + lattice.width) % lattice.width;
  return grid.wrap(grid.cell(grid.column(cell) + distance * Math.sign(STEP_X[code]), row + 1));
}

/**
 * The bath's current relative to the walls, at each site of the tracer's frame: the mean of the net crossings per unit
 * time of the site's two bonds along an axis. Summed over the sites, `along` is the length times `bathCurrent`.
 *
 * @example ssep2d({}, { time: 1e5 }).pipe(warmUp(1e4), currentField())
 */
export function currentField(...none: []): Measurement<AnyLatticeEvent, CurrentField> {
  noOptions('currentField', ...none);
  return measurement('currentField', (start, keep): Fold<CurrentField, LatticeBatch> => {
    if (!isLatticeStart(start)) wrongModel('currentField', 'a lattice', start);
    const rates = new SiteRates(start, keep, { layers: 2 });
    const { grid, sums } = rates;
    const halves = Float64Array.from(STEP_X, (dx, code) => 0.5 * Math.sign(dx + STEP_Y[code]));
    const distances = STEP_X.map((dx, code) => Math.abs(dx + STEP_Y[code]));
    const layers = STEP_Y.map((dy) => (dy === 0 ? 0 : grid.cells));
    const table = rulesOf(grid.lattice);
    const crossesTracer = (axis: 'dx' | 'dy'): boolean =>
      mayReach(table, bathLetters(table), [table.start.tracers[0].letter], axis);
    const component = (averages: Averages, layer: number, crosses: boolean): Profile =>
      rates.profile(averages, layer).map(({ x, y, ...estimate }) => ({
        x,
        ...(y !== undefined && { y }),
        ...(x === 0 && !y && !crosses ? exactly(0) : estimate),
      }));
    return {
      needs: 'all',
      caption: { label: 'bath current', unit: 'particles / time', axis: 'x, sites ahead of the tracer' },
      step(batch) {
        const { move, particle } = batch;
        rates.follow(batch, (from, to, tracer) => {
          for (let row = from; row < to; row++) {
            const code = move[row] & MOVE_MASK;
            // In a swap, `particle` steps against the move.
            const ofBath = Number(particle[row] >= grid.tracers);
            const net = isSwap(code) ? Number(stepperOf(batch, row) >= grid.tracers) - ofBath : ofBath;
            const [cell, half] = [move[row] >> MOVE_BITS, net * halves[code]];
            if (half === 0) continue;
            sums[layers[code] + grid.frameCell(cell, tracer)] += half;
            sums[layers[code] + grid.frameCell(grid.destination(move[row]), tracer)] += half;
            for (let passed = 1; passed < distances[code]; passed++)
              sums[layers[code] + grid.frameCell(cellAlong(grid, cell, code, passed), tracer)] += 2 * half;
          }
        });
      },
      totals: () => sums.slice(),
      result: (averages) => ({
        along: component(averages, 0, crossesTracer('dx')),
        ...(grid.lattice.width > 1 && { across: component(averages, 1, crossesTracer('dy')) }),
      }),
    };
  });
}
