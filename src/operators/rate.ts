import * as z from 'zod';
import type { Batch } from '../events/batch.js';
import type { TracerEvent, Transition } from '../events/types.js';
import { unitsOf } from '../events/units.js';
import { eventAt, latticeEvent, strideOf } from '../events/unpack.js';
import { parseFields } from '../models/parameters.js';
import type { Estimate } from '../statistics/estimate.js';
import { finiteNumber } from './fold/fold.js';
import { checkFunction, type EventOptions, eventFields, needsOf } from './fold/user-options.js';
import { type Measurement, measurement } from './measure.js';

type Weight = (event: Transition) => boolean | number;

/** Sums in order, without a branch on the weight, which would be mispredicted. A bad weight makes the sum NaN. */
function addWeights(before: number, batch: Batch, stride: number, weight: Weight): number {
  let sum = before;
  if (batch.kind === 'lattice' && !batch.index) {
    // A loop of its own lets the compiler inline the weight and never make the event.
    const { count, first, time, particle, move } = batch;
    for (let row = 0; row < count; row++)
      sum += +weight(latticeEvent(time[row], first + row, particle[row], move[row], stride));
  } else {
    for (let row = 0; row < batch.count; row++) sum += +weight(eventAt(batch, row, stride));
  }
  return sum;
}

/**
 * Events per unit time. `weight` returns whether an event counts, or a number to add for it.
 *
 * @example ssep1d({}, { time: 1e5 }).pipe(rate((event) => event.kind === 'exchange'))
 */
export function rate<Event extends TracerEvent = TracerEvent>(
  weight: (event: Transition<Event>) => boolean | number,
  options: EventOptions = {},
): Measurement<Event, Estimate> {
  checkFunction('rate', weight);
  const { needs, ...caption } = parseFields('rate', z.object(eventFields), options);
  return measurement('rate', (start, keep) => {
    const state = keep({ sum: 0 });
    const stride = strideOf(start);
    return {
      needs: needsOf(needs),
      caption: { unit: `1 / ${unitsOf(start).time}`, ...caption },
      step(batch) {
        state.sum = finiteNumber(addWeights(state.sum, batch, stride, weight as Weight), 'rate');
      },
      totals: () => Float64Array.of(state.sum),
      result: (averages) => averages.ratio(0),
    };
  });
}
