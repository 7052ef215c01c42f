import * as z from 'zod';
import type { Batch, LatticeBatch } from '../../events/batch.js';
import { unitsOf } from '../../events/geometry.js';
import { eventSteps } from '../../events/tracer-events.js';
import type { TracerEvent, Transition } from '../../events/types.js';
import { latticeEvent, strideOf } from '../../events/unpack.js';
import { parseFields } from '../../models/parameters.js';
import type { Estimate } from '../../statistics/estimate.js';
import { checkFunction } from '../fold/check-function.js';
import { type FoldFactory, finiteNumber } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { type EventOptions, eventFields, needsOf } from './user-options.js';

type Weight = (event: Transition) => boolean | number;

/** A loop of its own, with no branch on the weight, lets the compiler inline that and never make the event. */
function addWeights(
  before: number,
  { count, first, time, particle, move }: LatticeBatch,
  stride: number,
  weight: Weight,
): number {
  let sum = before;
  for (let row = 0; row < count; row++)
    sum += +weight(latticeEvent(time[row], first + row, particle[row], move[row], stride));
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
  const factory: FoldFactory<Estimate> = (start, keep) => {
    const state = keep({ sum: 0 });
    const stride = strideOf(start);
    const events = eventSteps(start, needs, (event) => {
      state.sum += +(weight as Weight)(event);
    });
    const isPlain = (batch: Batch): batch is LatticeBatch =>
      batch.kind === 'lattice' && !batch.index && !batch.other && needs !== 'tracer';
    // One bad weight makes the sum NaN.
    const check = (): void => void finiteNumber(state.sum, 'rate');
    return {
      needs: needsOf(needs),
      caption: { unit: `1 / ${unitsOf(start).time}`, ...caption },
      step(batch) {
        if (isPlain(batch)) state.sum = addWeights(state.sum, batch, stride, weight as Weight);
        else events.step(batch);
        check();
      },
      stepRow(batch, row) {
        if (!isPlain(batch)) return events.stepRow(batch, row);
        const { first, time, particle, move } = batch;
        state.sum += +(weight as Weight)(latticeEvent(time[row], first + row, particle[row], move[row], stride));
      },
      finishRows: check,
      totals: () => Float64Array.of(state.sum),
      result: (averages) => averages.ratio(0),
    };
  };
  return measurement('rate', factory, { userFunctions: ['event'] });
}
