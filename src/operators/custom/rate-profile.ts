import * as z from 'zod';
import { Code, type ContinuumBatch, type LatticeBatch, MOVE_BITS } from '../../events/batch.js';
import { unitsOf } from '../../events/geometry.js';
import {
  type ContinuumStart,
  isLatticeStart,
  type LatticeStart,
  type TracerEvent,
  type Transition,
} from '../../events/types.js';
import { eventAt, latticeEvent } from '../../events/unpack.js';
import { parseFields } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import { DEFAULT_BINS, runFields } from '../../models/run.js';
import { TIME } from '../../statistics/averages.js';
import type { Profile } from '../../statistics/estimate.js';
import { type BinOptions, Bins, distanceAxis } from '../continuum/bins.js';
import { disksStart } from '../disks/counting.js';
import { checkFunction } from '../fold/check-function.js';
import { type Fold, type FoldFactory, finiteNumber, type Keep } from '../fold/fold.js';
import { SiteRates } from '../lattice/site-rates.js';
import { type Measurement, measurement } from '../measure.js';
import { captionFields } from './user-options.js';

type Weight = (event: Transition) => boolean | number;

function bySite(start: LatticeStart, keep: Keep, weight: Weight): Fold<Profile, LatticeBatch> {
  const rates = new SiteRates(start, keep, { probe: true });
  const { grid, sums } = rates;
  const { stride } = grid;
  const add = (batch: LatticeBatch, from: number, to: number, tracer: number): void => {
    const { first, time, particle, move, other } = batch;
    let check = 0;
    for (let row = from; row < to; row++) {
      const added = +weight(latticeEvent(time[row], first + row, particle[row], move[row], stride, other?.[row] ?? 0));
      sums[grid.frameCell(move[row] >> MOVE_BITS, tracer)] += added;
      check += added;
    }
    finiteNumber(check, 'rateProfile');
  };
  return {
    needs: 'all',
    caption: { unit: `1 / ${unitsOf(start).time}`, axis: distanceAxis(start) },
    step: (batch) => rates.follow(batch, (from, to, tracer) => add(batch, from, to, tracer)),
    stepRow: (batch, row) => add(batch, row, row + 1, rates.followRow(batch, row)),
    totals: () => sums.slice(),
    result: (averages) => rates.profile(averages),
  };
}

function byOffset(start: ContinuumStart, keep: Keep, weight: Weight, count: number): Fold<Profile, ContinuumBatch> {
  const bins = new Bins(start, count);
  const { sums } = keep({ sums: new Float64Array(count) });
  const { time, cell } = unitsOf(start);
  const stepRow = (batch: ContinuumBatch, row: number): void => {
    const code = batch.code[row];
    if (code === Code.frame) return;
    // Overtakes and crossings happen at the tracer.
    const offset = code === Code.collision || code === Code.wall ? batch.offset[row] : 0;
    sums[bins.of(offset)] += finiteNumber(weight(eventAt(batch, row, 0)), 'rateProfile');
  };
  return {
    needs: 'all',
    caption: { unit: `1 / (${time} × ${cell})`, axis: bins.axis },
    step(batch) {
      for (let row = 0; row < batch.count; row++) stepRow(batch, row);
    },
    stepRow,
    totals: () => sums.slice(),
    result: (averages) => bins.profile(averages.ratiosTo(TIME, count, 1 / bins.width)),
  };
}

const schema = z.object({ bins: runFields.bins, ...captionFields });

/**
 * `rate`, by where in the tracer's frame each event began. On a lattice it is per unit time at each site, the tracer's
 * own included. For disks it is per unit time and length, and frames, which have no place, are passed over.
 *
 * @example rateProfile((event) => (event.kind === 'hop' ? event.dx : 0))
 */
export function rateProfile<Event extends TracerEvent = TracerEvent>(
  weight: (event: Transition<Event>) => boolean | number,
  options: BinOptions & Caption = {},
): Measurement<Event, Profile> {
  checkFunction('rateProfile', weight);
  const { bins = DEFAULT_BINS, ...caption } = parseFields('rateProfile', schema, options);
  const factory: FoldFactory<Profile> = (start, keep) => {
    const fold = isLatticeStart(start)
      ? bySite(start, keep, weight as Weight)
      : byOffset(disksStart('rateProfile', start), keep, weight as Weight, bins);
    return { ...fold, caption: { ...fold.caption, ...caption } };
  };
  return measurement('rateProfile', factory, { userFunctions: ['event'] });
}
