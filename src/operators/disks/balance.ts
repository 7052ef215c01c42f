// The balance of forces: Σ friction × mean velocity = the mean force on all the disks. Every disk's velocity is the
// first tracer's, less a period for each time that it is overtaken.

import { Code, type ContinuumBatch } from '../../events/batch.js';
import type { DisksStart } from '../../events/types.js';
import { tracersOf } from '../../models/disks/tracers.js';
import { type Estimate, exactly, linear } from '../../statistics/estimate.js';
import type { Fold, Keep } from '../fold/fold.js';
import { cannotOvertake } from './counting.js';

/** The friction that the first tracer is spared, as the others slip past it and do not move at its velocity. */
export function sparedFriction(
  start: DisksStart,
  keep: Keep,
): Required<Pick<Fold<Estimate, ContinuumBatch>, 'needs' | 'step' | 'totals' | 'result'>> {
  const { gamma, length } = start.params;
  const drags = tracersOf(start.params).map(({ drag }) => drag);
  // Regular and irregular overtakes, each weighted by the other disk's drag.
  const { counts } = keep({ counts: new Float64Array(2) });
  return {
    needs: 'tracer',
    step({ code, particle, other }) {
      for (let row = code.indexOf(Code.overtake); row >= 0; row = code.indexOf(Code.overtake, row + 1))
        counts[other[row] > 0 ? 0 : 1] += particle[row] < drags.length ? drags[particle[row]] : 1;
    },
    totals: () => Float64Array.of(counts[0] - counts[1]),
    result: (averages) =>
      cannotOvertake(start) && averages.total(0) === 0 ? exactly(0) : linear(averages.ratio(0), gamma * length),
  };
}
