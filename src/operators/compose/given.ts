import * as z from 'zod';
import { sliceBatch } from '../../events/slice.js';
import type { LatticeEvent, TracerEvent } from '../../events/types.js';
import { parseFields } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import { captionFields } from '../custom/user-options.js';
import { checkFunction } from '../fold/callbacks.js';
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
export function given<Value, Event extends TracerEvent = LatticeEvent>(
  condition: (state: StateOf<Event>) => boolean | number,
  inner: Measurement<NoInfer<Event>, Value>,
  options: Caption = {},
): Measurement<Event, Value> {
  checkFunction('given', condition);
  const make = foldOf('the second argument of given', inner);
  const caption = parseFields('given', z.object(captionFields), options);
  const factory: FoldFactory<Value> = (start, keep, { inStep }) => {
    const scope = { inStep, conditional: true };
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
    const { label } = fold.caption ?? {};
    return {
      needs: 'all',
      caption: { ...fold.caption, ...(label && { label: `conditional ${label}` }), ...caption },
      effort: fold.effort,
      step(batch) {
        let from = 0;
        readings.follow(batch, (row, value) => {
          if (Boolean(value) === state.holds) return;
          fold.step(sliceBatch(batch, from, row + 1, batch.time[row]));
          from = row + 1;
          toggle(batch.time[row]);
        });
        if (from < batch.count) fold.step(from === 0 ? batch : sliceBatch(batch, from, batch.count, batch.until));
      },
      totals: (time) => (state.holds ? add(sums.slice(), time, 1) : sums.slice()),
      result: (averages) =>
        estimatesIn('given', fold.result(averages.part(0, sums.length - 1, sums.length - 1))) as Value,
    };
  };
  return measurement('given', factory, { callbacks: [condition, ...(make.callbacks ?? [])] });
}
