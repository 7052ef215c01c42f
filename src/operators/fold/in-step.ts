// Users' functions may share variables, in any way that JavaScript allows, and nothing can tell whether they do. So two or
// more of them always take turns: at each event, each is called in the order written. Built-in folds still take whole batches.

import type { Batch, LatticeBatch } from '../../events/batch.js';
import { Occupancy } from '../../events/lattice/occupancy.js';
import { sliceBatch } from '../../events/slice.js';
import type { LatticeStart } from '../../events/types.js';
import type { Fold } from './fold.js';

export type RowSteps = Required<Pick<Fold<unknown>, 'stepRow' | 'finishRows'>>;

/** Lets any fold be stepped by rows. One that takes only batches gets the rows later, at `catchUp` or the batch's end. */
export function rowStepsOf(fold: Fold<unknown>): RowSteps & { catchUp(): void } {
  const nothing = (): void => undefined;
  if (fold.stepRow) return { stepRow: fold.stepRow, finishRows: fold.finishRows ?? nothing, catchUp: nothing };
  let pending: Batch | undefined;
  let [from, to] = [0, 0];
  const catchUp = (): void => {
    if (pending && to > from) fold.step(sliceBatch(pending, from, to, pending.time[to - 1]));
    from = to;
  };
  const stepRow = (batch: Batch, row: number): void => {
    pending = batch;
    to = row + 1;
  };
  return {
    stepRow,
    catchUp,
    finishRows(batch) {
      stepRow(batch, batch.count - 1);
      catchUp();
      [from, to] = [0, 0];
    },
  };
}

/** Steps the folds that call users' functions through a batch together. */
export class InStep {
  private readonly folds: RowSteps[] = [];
  private occupancy?: Occupancy;

  /** Without `everyRow`, all the functions are of the state, and are called only when a site that any of them read changes. */
  constructor(private readonly everyRow: boolean) {}

  readonly sharedOccupancy = (start: LatticeStart): Occupancy => {
    this.occupancy ??= new Occupancy(start);
    return this.occupancy;
  };

  /** A fold without `stepRow` gets batches of one event. */
  add(fold: Fold<unknown>): void {
    const single = (batch: Batch, row: number): void => fold.step(sliceBatch(batch, row, row + 1, batch.time[row]));
    this.folds.push({ stepRow: fold.stepRow ?? single, finishRows: fold.finishRows ?? (() => undefined) });
  }

  step(batch: Batch): void {
    const occupancy = batch.kind === 'lattice' ? this.occupancy : undefined;
    if (this.everyRow || !occupancy) this.stepEveryRow(batch, occupancy);
    else this.stepAtChanges(batch as LatticeBatch, occupancy);
    for (const fold of this.folds) fold.finishRows(batch);
  }

  private stepEveryRow(batch: Batch, occupancy?: Occupancy): void {
    // The first two have calls of their own, which the compiler can inline along with the users' functions.
    const [first, second = () => undefined, ...others] = this.folds.map(({ stepRow }) => stepRow);
    const { count } = batch;
    for (let row = 0; row < count; row++) {
      occupancy?.apply(batch as LatticeBatch, row);
      first(batch, row);
      second(batch, row);
      for (let at = 0; at < others.length; at++) others[at](batch, row);
    }
  }

  private stepAtChanges(batch: LatticeBatch, occupancy: Occupancy): void {
    const { count } = batch;
    for (let row = 0; row < count; row++) {
      row = occupancy.applyUntilChange(batch, row, count);
      if (row === count) return;
      occupancy.forgetReads();
      for (const fold of this.folds) fold.stepRow(batch, row);
    }
  }
}
