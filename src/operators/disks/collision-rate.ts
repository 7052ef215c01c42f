import { Code, type ContinuumBatch } from '../../events/batch.js';
import type { DiskEvent } from '../../events/types.js';
import { noOptions } from '../../models/parameters.js';
import { type Estimate, exactly } from '../../statistics/estimate.js';
import { type Measurement, measurement } from '../measure.js';
import { inertialStart } from './counting.js';

/**
 * Collisions between any two disks, per unit of raw time. Hits on the walls do not count.
 *
 * @example disks({}, { time: 1e4 }).pipe(warmUp(1e3), collisionRate())
 */
export function collisionRate(...none: []): Measurement<DiskEvent, Estimate> {
  noOptions('collisionRate', ...none);
  return measurement('collisionRate', (start, keep) => {
    const alone = inertialStart('collisionRate', start).configuration.ids.length === 1;
    const state = keep({ collisions: 0 });
    return {
      needs: 'all',
      caption: { label: 'collision rate', unit: '1 / raw time' },
      step({ count, code }: ContinuumBatch) {
        let found = 0;
        for (let row = 0; row < count; row++) found += Number(code[row] === Code.collision);
        state.collisions += found;
      },
      totals: () => Float64Array.of(state.collisions),
      result: (averages) => (alone ? exactly(0) : averages.ratio(0)),
    };
  });
}
