import { Code, type ContinuumBatch } from '../../events/batch.js';
import { unitsOf } from '../../events/geometry.js';
import { type ContinuumEvent, type ContinuumStart, isLatticeStart } from '../../events/types.js';
import { noOptions } from '../../models/parameters.js';
import { type Estimate, exactly } from '../../statistics/estimate.js';
import type { FoldFactory } from '../fold/fold.js';
import { type Fold, type Keep, wrongModel } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { cannotOvertake, countByDirection } from './counting.js';

function netOvertakes(start: ContinuumStart, keep: Keep): Fold<Estimate, ContinuumBatch> {
  const { counts } = keep({ counts: new Float64Array(2) });
  return {
    needs: 'tracer',
    caption: { label: 'net overtake rate', unit: `1 / ${unitsOf(start).time}` },
    step: (batch) => countByDirection(batch, Code.overtake, counts),
    totals: () => Float64Array.of(counts[0] - counts[1]),
    result: (averages) => (cannotOvertake(start) && averages.total(0) === 0 ? exactly(0) : averages.ratio(0)),
  };
}

/**
 * The net rate at which the tracer passes the bath: regular overtakes, where it comes out ahead, less irregular ones,
 * per unit time. For disks and imported trajectories.
 *
 * @example disks({ width: 2.3 }, { time: 1e5 }).pipe(warmUp(1e4), overtakeRate())
 */
export function overtakeRate(...none: []): Measurement<ContinuumEvent, Estimate> {
  noOptions('overtakeRate', ...none);
  const factory: FoldFactory<Estimate> = (start, keep) =>
    isLatticeStart(start) ? wrongModel('overtakeRate', 'disks or a trajectory', start) : netOvertakes(start, keep);
  return measurement('overtakeRate', factory, { tracerSuffices: true });
}
