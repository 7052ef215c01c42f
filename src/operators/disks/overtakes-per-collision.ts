import { Code, type ContinuumBatch } from '../../events/batch.js';
import type { DiskEvent } from '../../events/types.js';
import { noOptions } from '../../models/parameters.js';
import { type Estimate, exactly } from '../../statistics/estimate.js';
import { type Measurement, measurement } from '../measure.js';
import { cannotOvertake, inertialStart, isTracerCollision } from './counting.js';

/**
 * Overtakes, regular or not, per collision of the tracer. With one bath disk it is the recommended estimate of the
 * paper's ε^HD.
 *
 * @example disks({ length: 50, width: 2.1, particles: 1 }, { time: 1e6 }).pipe(overtakesPerCollision())
 */
export function overtakesPerCollision(...none: []): Measurement<DiskEvent, Estimate> {
  noOptions('overtakesPerCollision', ...none);
  return measurement('overtakesPerCollision', (given, keep) => {
    const start = inertialStart('overtakesPerCollision', given);
    const [tracer] = start.tracers;
    const state = keep({ overtakes: 0, collisions: 0 });
    return {
      needs: 'tracer',
      caption: { label: 'overtakes per collision of the tracer' },
      step(batch: ContinuumBatch) {
        for (let row = 0; row < batch.count; row++) {
          if (batch.code[row] === Code.overtake) state.overtakes++;
          else if (isTracerCollision(batch, row, tracer)) state.collisions++;
        }
      },
      totals: () => Float64Array.of(state.overtakes, state.collisions),
      result: (averages) => (cannotOvertake(start) && averages.total(0) === 0 ? exactly(0) : averages.ratio(0, 1)),
    };
  });
}
