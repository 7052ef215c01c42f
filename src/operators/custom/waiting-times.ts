import * as z from 'zod';
import { unitsOf } from '../../events/geometry.js';
import { eventSteps } from '../../events/tracer-events.js';
import type { TracerEvent, Transition } from '../../events/types.js';
import { parseFields } from '../../models/parameters.js';
import type { Averages } from '../../statistics/averages.js';
import { doubting } from '../../statistics/estimate.js';
import { checkFunction } from '../fold/check-function.js';
import { type FoldFactory, finiteNumber } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { Binning, type Histogram, type HistogramOptions, histogramFields } from './binning.js';
import { eventFields, needsOf } from './user-options.js';

const schema = z.object({ ...histogramFields, ...eventFields });

/** A bin is doubted if its bias may be this share of its error. */
const MOST_BIAS = 0.5;

/**
 * The waits that span the start or the end of a run are not seen, and they tend to be long. That biases each bin by
 * about a wait over the run's length, and pooling more runs shrinks only the error.
 */
function doubtingCensored(rows: Histogram, { duration, span }: Averages, waits: number): Histogram {
  return rows.map((row) => {
    const bias = (row.value * (1 - row.value) * Math.max(row.x, duration / waits)) / span;
    return bias > MOST_BIAS * (row.error ?? Infinity) ? doubting(row, 'too-short') : row;
  });
}

/**
 * The histogram of the time from one event that `matches` to the next: each bin's probability. Inside `given` and
 * `windowed`, a wait counts where it ends.
 *
 * @example waitingTimes((event) => event.kind === 'exchange', { min: 1e-3, max: 1e2, bins: 25, scale: 'log' })
 */
export function waitingTimes<Event extends TracerEvent = TracerEvent>(
  matches: (event: Transition<Event>) => boolean,
  options: HistogramOptions,
): Measurement<Event, Histogram> {
  checkFunction('waitingTimes', matches);
  const { min, max, bins, scale, needs, ...caption } = parseFields('waitingTimes', schema, options);
  const binning = new Binning({ min, max, bins, scale });
  const factory: FoldFactory<Histogram> = (start, keep, { windowed }) => {
    const state = keep({ sums: new Float64Array(binning.size), last: NaN });
    const count = (event: Transition): void => {
      if (!finiteNumber(matches(event as Transition<Event>), 'waitingTimes')) return;
      if (!Number.isNaN(state.last)) binning.add(state.sums, event.time - state.last, 1);
      state.last = event.time;
    };
    const { clock } = unitsOf(start);
    return {
      needs: needsOf(needs),
      caption: { ...binning.caption, axis: clock ? `waiting time (${clock})` : 'waiting time', ...caption },
      ...eventSteps(start, needs, count),
      totals: () => state.sums.slice(),
      result(averages) {
        const rows = binning.rows(averages);
        // A wait carries on from one window into the next.
        return windowed ? rows : doubtingCensored(rows, averages, averages.total(bins));
      },
    };
  };
  return measurement('waitingTimes', factory, { userFunctions: ['event'] });
}
