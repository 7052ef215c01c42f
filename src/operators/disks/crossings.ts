import { Code, type ContinuumBatch } from '../../events/batch.js';
import type { DiskEvent } from '../../events/types.js';
import { noOptions } from '../../models/parameters.js';
import { TIME } from '../../statistics/averages.js';
import type { Estimate } from '../../statistics/estimate.js';
import { type Measurement, measurement } from '../measure.js';
import { countByDirection, inertialStart } from './counting.js';

/** How the tracer passes the whole numbers. For a lone tracer, `p` and `q` are the paper's p^HD and q^HD (eq. 66). */
export interface Crossings {
  /** Twice the share of the crossings that go forwards. */
  p: Estimate;
  /** 2 − p. */
  q: Estimate;
  /** Crossings either way, per unit of raw time. */
  rate: Estimate;
  /** The counts n₊ and n₋. */
  forward: number;
  backward: number;
}

const [FORWARD, BACKWARD, BOTH] = [0, 1, 2];

/**
 * Counts the tracer's crossings of whole-number x, which stand for the hops of a lattice.
 *
 * @example disks({ particles: 0 }, { time: 1e5 }).pipe(crossings())
 */
export function crossings(...none: []): Measurement<DiskEvent, Crossings> {
  noOptions('crossings', ...none);
  return measurement('crossings', (start, keep) => {
    inertialStart('crossings', start);
    const { counts } = keep({ counts: new Float64Array(2) });
    return {
      needs: 'tracer',
      caption: { label: 'crossings of whole numbers' },
      step: (batch: ContinuumBatch) => countByDirection(batch, Code.crossing, counts),
      totals: () => Float64Array.of(counts[FORWARD], counts[BACKWARD], counts[FORWARD] + counts[BACKWARD]),
      result: (averages) => ({
        p: averages.ratio(FORWARD, BOTH, 2),
        q: averages.ratio(BACKWARD, BOTH, 2),
        rate: averages.ratio(BOTH, TIME),
        forward: averages.total(FORWARD),
        backward: averages.total(BACKWARD),
      }),
    };
  });
}
