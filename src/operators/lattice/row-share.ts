import { latticeOf } from '../../events/geometry.js';
import { type AnyLatticeEvent, isLatticeStart } from '../../events/types.js';
import { mayMove, rulesOf } from '../../models/lattice/certainties.js';
import { noOptions } from '../../models/parameters.js';
import { type Estimate, exactly } from '../../statistics/estimate.js';
import { wrongModel } from '../fold/fold.js';
import type { Measurement } from '../measure.js';
import { tracerDistribution } from '../tracer/distribution.js';

type RowShare = (Estimate & { y: number })[];

/**
 * The share of the time, or of an ensemble's replicas, for which the first tracer is in each row y of the channel, from 1. The shares add up to 1.
 *
 * @example ssep2d({ sideRate: 0.5 }, { time: 1e5 }).pipe(warmUp(1e4), rowShare())
 */
export function rowShare(options?: Record<string, never>): Measurement<AnyLatticeEvent, RowShare> {
  noOptions('rowShare', options);
  return tracerDistribution('rowShare', (start) => {
    if (!isLatticeStart(start) || !('width' in start.params)) wrongModel('rowShare', 'a lattice with rows', start);
    const lattice = latticeOf(start);
    const table = rulesOf(lattice);
    const changesRows = mayMove(table, table.start.tracers[0].letter, 'dy');
    return {
      label: "the tracer's row",
      axis: 'y, the row',
      bins: lattice.width,
      binOf: (y) => y - 1,
      rows: (shares) =>
        shares.map((estimate, bin) => ({
          y: bin + 1,
          ...(changesRows ? estimate : exactly(Number(bin + 1 === lattice.tracers[0].row))),
        })),
    };
  });
}
