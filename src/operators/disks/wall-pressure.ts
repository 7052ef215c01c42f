import { Code, type ContinuumBatch } from '../../events/batch.js';
import type { DiskEvent } from '../../events/types.js';
import { TIME } from '../../statistics/averages.js';
import type { Profile } from '../../statistics/estimate.js';
import { type BinOptions, Bins, binCount } from '../continuum/bins.js';
import type { FoldFactory } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { disksStart } from './counting.js';

/** Adds each bath disk's push on a wall to its bin. Whatever else is in the batch goes to one more bin, unread. */
function addImpulses(batch: ContinuumBatch, tracers: number, binsPerLength: number, sums: Float64Array): void {
  const { count, code, particle, offset, py } = batch;
  const spare = sums.length - 1;
  const middle = spare / 2;
  for (let row = 0; row < count; row++) {
    // A mask, because a branch on the kind of event would be mispredicted at every collision.
    const counts = -(Number(code[row] === Code.wall) & Number(particle[row] >= tracers));
    const bin = Math.min(spare - 1, (offset[row] * binsPerLength + middle) | 0);
    sums[(bin & counts) | (spare & ~counts)] += Math.abs(py[row]);
  }
}

/**
 * The pressure P_yy(x) of the bath on the walls, in the tracer's frame (eq. 64): the momentum given to the two walls
 * in a bin, over twice its width and the time. A dilute bath has P_yy × (width − 1) = density.
 *
 * @example disks({}, { time: 1e5 }).pipe(warmUp(1e4), wallPressure({ bins: 40 }))
 */
export function wallPressure(options: BinOptions = {}): Measurement<DiskEvent, Profile> {
  const count = binCount('wallPressure', options);
  const factory: FoldFactory<Profile> = (given, keep) => {
    const start = disksStart('wallPressure', given);
    const bins = new Bins(start, count);
    const { sums } = keep({ sums: new Float64Array(count + 1) });
    return {
      quantity: 'pressure',
      needs: 'all',
      caption: { label: 'wall pressure', unit: 'kT / diameter²', axis: bins.axis },
      step(batch: ContinuumBatch) {
        addImpulses(batch, start.tracers.length, 1 / bins.width, sums);
        sums[count] = 0;
      },
      totals: () => sums.slice(0, count),
      result: (averages) => bins.bathProfile(averages.ratiosTo(TIME, count, 1 / (2 * bins.width))),
    };
  };
  return measurement('wallPressure', factory, { isProfile: true });
}
