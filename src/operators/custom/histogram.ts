import * as z from 'zod';
import { eventSteps } from '../../events/tracer-events.js';
import type { AnyLatticeEvent, TracerEvent, Transition } from '../../events/types.js';
import { oneOf, parseFields } from '../../models/parameters.js';
import type { Averages } from '../../statistics/averages.js';
import { checkFunction } from '../fold/check-function.js';
import { type FoldFactory, finiteNumber } from '../fold/fold.js';
import { observe, readingsOf, type StateOf } from '../fold/observe.js';
import { type Measurement, measurement } from '../measure.js';
import { onlyAtTimes } from '../transient/at-times.js';
import { shares } from '../transient/averages.js';
import type { Moment } from '../transient/replica.js';
import { Binning, type Histogram, type HistogramOptions, histogramFields } from './binning.js';
import { eventFields, needsOf } from './user-options.js';

const schema = z.object({
  ...histogramFields,
  over: oneOf(['events', 'time', 'replicas'], 'what is counted').default('events'),
  ...eventFields,
});

/**
 * The probability of each bin, with x its centre. By default `read` gives an event's value, or undefined to pass it
 * over. With `over: 'time'` it is a function of the configuration, as for `timeAverage`, and with
 * `over: 'replicas'` one as for `snapshot`. Values outside the bins count in the whole, so the bins then add up to less than 1.
 *
 * @example histogram((event) => (event.kind === 'hop' ? event.y : undefined), { min: 0.5, max: 5.5, bins: 5 })
 */
export function histogram<Event extends TracerEvent = AnyLatticeEvent>(
  read: (state: StateOf<Event>) => number,
  options: HistogramOptions & { over: 'time' },
): Measurement<Event, Histogram>;
export function histogram<Event extends TracerEvent = AnyLatticeEvent>(
  read: (state: StateOf<Event>, moment: Moment) => number,
  options: HistogramOptions & { over: 'replicas' },
): Measurement<Event, Histogram>;
export function histogram<Event extends TracerEvent = TracerEvent>(
  read: (event: Transition<Event>) => number | undefined,
  options: HistogramOptions & { over?: 'events' },
): Measurement<Event, Histogram>;
export function histogram(
  read: (subject: never, moment: never) => number | undefined,
  options: HistogramOptions,
): Measurement<TracerEvent, Histogram> {
  checkFunction('histogram', read);
  const { min, max, bins, scale, over, needs, ...caption } = parseFields('histogram', schema, options);
  const binning = new Binning({ min, max, bins, scale });
  const shared = {
    caption: { ...binning.caption, axis: 'value', ...caption },
    result: (averages: Averages): Histogram => binning.rows(averages),
  };
  if (over === 'replicas')
    return onlyAtTimes("a histogram over: 'replicas'", "over: 'time'", (replica) => {
      const reader = replica.reader(read as () => number);
      const binOf = (): number => binning.binOf(finiteNumber(reader.readNow(), 'histogram'));
      return {
        caption: shared.caption,
        quantity: 'histogram',
        ...shares(reader, bins, binOf, (all) => binning.labelled(all)),
      };
    });
  const factory: FoldFactory<Histogram> = (start, keep, scope) => {
    const { sums, last } = keep({ sums: new Float64Array(binning.size), last: { value: NaN, time: start.time } });
    if (over === 'time') {
      const readings = readingsOf(start, 'histogram', read as () => number, scope);
      const { pending, ...steps } = observe(start, readings, scope, last, (value, duration) =>
        binning.add(sums, value, duration),
      );
      const totals = (time: number): Float64Array => {
        const copy = sums.slice();
        binning.add(copy, last.value, pending(time));
        return copy;
      };
      return { ...shared, needs: 'all', ...steps, totals };
    }
    const count = (event: Transition): void => {
      const value = (read as (event: Transition) => number | undefined)(event);
      if (value !== undefined && value !== null) binning.add(sums, finiteNumber(value, 'histogram'), 1);
    };
    return {
      ...shared,
      needs: needsOf(needs),
      ...eventSteps(start, needs, count),
      totals: () => sums.slice(),
    };
  };
  return measurement('histogram', factory, {
    userFunctions: [over === 'time' ? 'state' : 'event'],
    insteadAtTimes: "a histogram with over: 'replicas'",
  });
}
