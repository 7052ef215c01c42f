import * as z from 'zod';
import type { AnyLatticeEvent, TracerEvent } from '../../events/types.js';
import { parseFields } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import { offsetFor } from '../../statistics/averages.js';
import { type Estimate, linear } from '../../statistics/estimate.js';
import { checkFunction } from '../fold/check-function.js';
import type { FoldFactory } from '../fold/fold.js';
import { observe, readingsOf, type StateOf } from '../fold/observe.js';
import { type Measurement, measurement } from '../measure.js';
import { captionFields } from './user-options.js';

/**
 * The time average of a function of the configuration. It must depend on nothing else: on a lattice it is called
 * again only when something that it read has changed.
 *
 * @example ssep1d({}, { time: 1e5 }).pipe(timeAverage((state) => state.occupied(1) && state.occupied(2)))
 */
export function timeAverage<Event extends TracerEvent = AnyLatticeEvent>(
  read: (state: StateOf<Event>) => number | boolean,
  options: Caption = {},
): Measurement<Event, Estimate> {
  checkFunction('timeAverage', read);
  const caption = parseFields('timeAverage', z.object(captionFields), options);
  const factory: FoldFactory<Estimate> = (start, keep, scope) => {
    const readings = readingsOf(start, 'timeAverage', read, scope);
    const state = keep({
      integral: 0,
      duration: 0,
      last: { value: NaN, time: start.time },
      offset: offsetFor(readings.first) || undefined,
    });
    const { offset = 0 } = state;
    const { pending, ...steps } = observe(start, readings, scope, state.last, (value, duration) => {
      state.integral += (value - offset) * duration;
      state.duration += duration;
    });
    return {
      needs: 'all',
      caption,
      ...steps,
      totals: (time) =>
        Float64Array.of(
          state.integral + (pending(time) && (state.last.value - offset) * pending(time)),
          state.duration + pending(time),
        ),
      offsets: [offset],
      recentre(totals, [other]) {
        totals[0] += (other - offset) * totals[1];
      },
      result: (averages) => linear(averages.ratio(0, 1), 1, offset),
    };
  };
  return measurement('timeAverage', factory, {
    userFunctions: ['state'],
    insteadAtTimes: 'snapshot, with the same function',
  });
}
