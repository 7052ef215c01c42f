import { InputError } from '../../errors.js';
import type { LatticeBatch } from '../../events/batch.js';
import { latticeOf } from '../../events/geometry.js';
import { touchesProbe } from '../../events/lattice/grid.js';
import { type AnyLatticeEvent, isLatticeStart } from '../../events/types.js';
import { type Estimate, exactly } from '../../statistics/estimate.js';
import { wallDensityOf } from '../../theory/frame/expansion.js';
import { type Fold, type FoldFactory, wrongModel } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { sharpMean } from '../sharpen/folds.js';
import { byMeanField, type SharpenOptions, sharpenable, sharpenIn } from '../sharpen/sharpen.js';

/**
 * The share of the time for which the pressure site is occupied, ρ_W(λ).
 *
 * @example ssep2d({ probeColumn: 1, lambda: 0.5 }, { time: 1e5 }).pipe(wallDensity())
 */
export function wallDensity(options: SharpenOptions = {}): Measurement<AnyLatticeEvent, Estimate> {
  const plain: FoldFactory<Estimate> = (start, keep): Fold<Estimate, LatticeBatch> => {
    if (!isLatticeStart(start)) wrongModel('wallDensity', 'the pressure site of ssep2d', start);
    const { width, lambda, particles } = latticeOf(start);
    if (lambda === undefined) throw new InputError('wallDensity needs a pressure site: set probeColumn in ssep2d');
    const state = keep({ occupied: start.configuration.y.includes(width + 1), since: start.time, dwell: 0 });
    return {
      needs: 'tracer',
      caption: { label: 'density of the pressure site', unit: 'particles / site' },
      step({ special, move, time }) {
        for (const row of special) {
          if (!touchesProbe(move[row])) continue;
          if (state.occupied) state.dwell += time[row] - state.since;
          state.occupied = !state.occupied;
          state.since = time[row];
        }
      },
      totals: (time) => Float64Array.of(state.dwell + (state.occupied ? time - state.since : 0)),
      result: (averages) => (lambda === 0 || particles === 0 ? exactly(0) : averages.ratio(0)),
    };
  };
  const sharpenedForm = byMeanField((integrator) => sharpMean(integrator, wallDensityOf(integrator.expansion.frame)));
  return measurement('wallDensity', sharpenable(sharpenIn('wallDensity', options), plain, sharpenedForm), {
    sharpenable: options.sharpen !== false,
    tracerSuffices: true,
  });
}
