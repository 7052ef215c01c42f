import * as z from 'zod';
import { forEachEvent } from '../events/tracer-events.js';
import type { LatticeEvent, TracerEvent, Transition } from '../events/types.js';
import { numberFrom, oneOf, parseFields, refuse, wholeNumber } from '../models/parameters.js';
import type { Averages } from '../statistics/averages.js';
import type { Profile } from '../statistics/estimate.js';
import { checkFunction } from './fold/callbacks.js';
import { finiteNumber } from './fold/fold.js';
import { observe, readingsOf, type StateOf } from './fold/observe.js';
import { type EventOptions, eventFields, needsOf } from './fold/user-options.js';
import { type Measurement, measurement } from './measure.js';

/** `bins` equal bins tile [min, max). */
export interface HistogramOptions extends EventOptions {
  min: number;
  max: number;
  bins: number;
}

const schema = z.object({
  min: numberFrom(-1e300, 1e300, 'the lower edge'),
  max: numberFrom(-1e300, 1e300, 'the upper edge'),
  bins: wholeNumber(1, 100_000, 'the number of bins'),
  over: oneOf(['events', 'time'], 'what is counted').default('events'),
  ...eventFields,
});

/**
 * The probability of each bin, with x its centre. By default `read` gives an event's value, or undefined to pass it
 * over. With `over: 'time'` it is a function of the configuration, as for `timeAverage`. Values outside the bins count
 * in the whole, so the bins then add up to less than 1.
 *
 * @example histogram((event) => (event.kind === 'hop' ? event.y : undefined), { min: 0.5, max: 5.5, bins: 5 })
 */
export function histogram<Event extends TracerEvent = LatticeEvent>(
  read: (state: StateOf<Event>) => number,
  options: HistogramOptions & { over: 'time' },
): Measurement<Event, Profile>;
export function histogram<Event extends TracerEvent = TracerEvent>(
  read: (event: Transition<Event>) => number | undefined,
  options: HistogramOptions & { over?: 'events' },
): Measurement<Event, Profile>;
export function histogram(
  read: (subject: never) => number | undefined,
  options: HistogramOptions,
): Measurement<TracerEvent, Profile> {
  checkFunction('histogram', read);
  const { min, max, bins, over, needs, ...caption } = parseFields('histogram', schema, options);
  if (max <= min) refuse('max', `above min, ${min}`, max);
  // The last sum is the whole.
  const add = (sums: Float64Array, value: number, weight: number): void => {
    if (value >= min && value < max)
      sums[Math.min(bins - 1, Math.floor(((value - min) * bins) / (max - min)))] += weight;
    sums[bins] += weight;
  };
  const shared = {
    caption: { unit: 'probability', axis: 'value', ...caption },
    result: (averages: Averages): Profile =>
      averages
        .ratios(
          bins,
          (bin) => bin,
          () => bins,
        )
        .map((estimate, bin) => ({ x: min + ((bin + 0.5) * (max - min)) / bins, ...estimate })),
  };
  return measurement(
    'histogram',
    (start, keep, scope) => {
      const { sums, last } = keep({ sums: new Float64Array(bins + 1), last: { value: NaN, time: start.time } });
      if (over === 'time') {
        const { step, pending } = observe(
          start,
          readingsOf(start, 'histogram', read as () => number, scope),
          scope,
          last,
          (value, duration) => add(sums, value, duration),
        );
        const totals = (time: number): Float64Array => {
          const copy = sums.slice();
          add(copy, last.value, pending(time));
          return copy;
        };
        return { ...shared, needs: 'all', step, totals };
      }
      const count = (event: Transition): void => {
        const value = read(event as never);
        if (value !== undefined && value !== null) add(sums, finiteNumber(value, 'histogram'), 1);
      };
      return {
        ...shared,
        needs: needsOf(needs),
        step: (batch) => forEachEvent(start, batch, needs, count),
        totals: () => sums.slice(),
      };
    },
    [read],
  );
}
