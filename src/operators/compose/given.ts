import * as z from 'zod';
import type { Batch } from '../../events/batch.js';
import { sliceBatch } from '../../events/slice.js';
import type { AnyLatticeEvent, TracerEvent } from '../../events/types.js';
import { parseFields } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import type { Averages } from '../../statistics/averages.js';
import { captionFields } from '../custom/user-options.js';
import { checkFunction } from '../fold/check-function.js';
import type { FoldFactory } from '../fold/fold.js';
import { estimatesIn, keepIn, summing } from '../fold/nest.js';
import { readingsOf, type StateOf } from '../fold/observe.js';
import { foldOf, type Measurement, measurement } from '../measure.js';

/**
 * A measurement over the time in which a condition on the configuration holds. An event belongs to the state before
 * it, and a rate is per unit of that time. In the continuum the condition's value in a frame holds until the next frame.
 *
 * @example given((state) => state.occupied(1), density())
 */
export function given<Value, Event extends TracerEvent = AnyLatticeEvent>(
  condition: (state: StateOf<Event>) => boolean | number,
  inner: Measurement<NoInfer<Event>, Value>,
  options: Caption = {},
): Measurement<Event, Value> {
  checkFunction('given', condition);
  const make = foldOf('the second argument of given', inner);
  const caption = parseFields('given', z.object(captionFields), options);
  const factory: FoldFactory<Value> = (start, keep, { preflight, sharedOccupancy }) => {
    const scope = { preflight, sharedOccupancy, conditional: true };
    const readings = readingsOf(start, 'given', condition, scope);
    // Each stretch adds the inner totals at its end, less those at its beginning. The last sum is the clock.
    const state = keep({ parts: {}, holds: false, sums: undefined as Float64Array | undefined });
    const fold = summing('given', make(start, keepIn(state.parts, 'inner'), scope));
    const add = (sums: Float64Array, time: number, sign: number): Float64Array => {
      const totals = fold.totals(time);
      for (let slot = 0; slot < totals.length; slot++) sums[slot] += sign * totals[slot];
      sums[totals.length] += sign * time;
      return sums;
    };
    const toggle = (time: number): void => {
      add(sums, time, state.holds ? 1 : -1);
      state.holds = !state.holds;
    };
    const resumed = state.sums !== undefined;
    state.sums ??= new Float64Array(fold.totals(start.time).length + 1);
    const { sums } = state;
    if (!resumed && readings.first) toggle(start.time);
    // The condition is asked first, but the event after which it turns still belongs to the stretch before.
    let stepInnerTo: (batch: Batch, row: number) => void;
    const turns = readings.follow((batch, row, value) => {
      if (Boolean(value) === state.holds) return;
      stepInnerTo(batch, row);
      next = row + 1;
      toggle(batch.time[row]);
    });
    /** The first row of the batch that the inner fold has not seen. */
    let next = 0;
    const stepSlice = (batch: Batch, row: number): void => fold.step(sliceBatch(batch, next, row + 1, batch.time[row]));
    const { label } = fold.caption ?? {};
    const whileHolding = (averages: Averages): Averages => averages.part(0, sums.length - 1, sums.length - 1);
    return {
      needs: 'all',
      caption: { ...fold.caption, ...(label && { label: `conditional ${label}` }), ...caption },
      effort: fold.effort,
      step(batch) {
        [next, stepInnerTo] = [0, stepSlice];
        turns.step(batch);
        if (next < batch.count) fold.step(next === 0 ? batch : sliceBatch(batch, next, batch.count, batch.until));
      },
      stepRow(batch, row) {
        next = row;
        stepInnerTo = fold.stepRow;
        turns.stepRow(batch, row);
        if (next === row) fold.stepRow(batch, row);
      },
      finishRows: fold.finishRows,
      offsets: fold.offsets,
      recentre: fold.recentre,
      totals: (time) => (state.holds ? add(sums.slice(), time, 1) : sums.slice()),
      noticeOf: (averages) => fold.noticeOf?.(whileHolding(averages)),
      result: (averages) => estimatesIn('given', fold.result(whileHolding(averages))) as Value,
    };
  };
  return measurement('given', factory, { userFunctions: ['state', ...(make.userFunctions ?? [])] });
}
