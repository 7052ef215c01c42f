import type { LatticeBatch } from '../../events/batch.js';
import { Grid } from '../../events/lattice/grid.js';
import { isLatticeStart, type LatticeEvent } from '../../events/types.js';
import { mayMove, rulesOf } from '../../models/lattice/certainties.js';
import { noOptions } from '../../models/parameters.js';
import { type Estimate, exactly } from '../../statistics/estimate.js';
import type { FoldFactory } from '../fold/fold.js';
import { type Fold, wrongModel } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { timeShare } from './time-share.js';

type RowShare = (Estimate & { y: number })[];

/**
 * The share of the time that the first tracer spends in each row y of the channel, from 1. The shares add up to 1.
 *
 * @example ssep2d({ sideRate: 0.5 }, { time: 1e5 }).pipe(warmUp(1e4), rowShare())
 */
export function rowShare(options?: Record<string, never>): Measurement<LatticeEvent, RowShare> {
  noOptions('rowShare', options);
  const factory: FoldFactory<RowShare> = (start, keep): Fold<RowShare, LatticeBatch> => {
    if (!isLatticeStart(start) || !('width' in start.params)) wrongModel('rowShare', 'a lattice with rows', start);
    const grid = new Grid(start);
    const { width, tracers } = grid.lattice;
    const table = rulesOf(grid.lattice);
    const changesRows = mayMove(table, table.start.tracers[0].letter, 'dy');
    const shares = timeShare(start, grid, keep, width, (cells) => cells[0] % grid.stride);
    return {
      ...shares,
      caption: { label: "share of the tracer's time", axis: 'y, the row' },
      result: (averages) =>
        shares.result(averages).map((estimate, bin) => ({
          y: bin + 1,
          ...(changesRows ? estimate : exactly(Number(bin + 1 === tracers[0].row))),
        })),
    };
  };
  return measurement('rowShare', factory, { tracerSuffices: true });
}
