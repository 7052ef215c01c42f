import * as z from 'zod';
import { isLatticeStart, type LatticeEvent, type TracerEvent } from '../../events/types.js';
import { parseFields } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import { A, AB, B, type LagRow, lagRows } from '../../statistics/lags.js';
import { captionFields } from '../custom/user-options.js';
import { checkFunction } from '../fold/callbacks.js';
import { type FoldFactory, refuseCondition } from '../fold/fold.js';
import { readingsOf, type StateOf } from '../fold/observe.js';
import { type Measurement, measurement } from '../measure.js';
import { type LagOptions, lagCaption, lagFields, sampleFrame, sampleUntil, startSampling } from './sampler.js';

/** A site's occupation forgets in less than the time of one hop. */
const SAMPLES_PER_HOP = 16;

const schema = z.object({ ...lagFields, ...captionFields });

/**
 * ⟨f(t) f(t + lag)⟩ − ⟨f⟩² for a function of the configuration, at log-spaced lags. It is not divided by the variance.
 *
 * @example autocorrelation((state) => state.occupied(1), { max: 100 })
 */
export function autocorrelation<Event extends TracerEvent = LatticeEvent>(
  read: (state: StateOf<Event>) => number | boolean,
  options: LagOptions & Caption = {},
): Measurement<Event, LagRow[]> {
  checkFunction('autocorrelation', read);
  const { min, max = Infinity, ...caption } = parseFields('autocorrelation', schema, options);
  const factory: FoldFactory<LagRow[]> = (start, keep, scope) => {
    refuseCondition('autocorrelation', scope);
    const { first, follow } = readingsOf(start, 'autocorrelation', read, scope);
    const state = keep({
      sampling: startSampling(start, { min, max }, SAMPLES_PER_HOP),
      value: first,
      origin: start.time,
    });
    const { sampling } = state;
    const onLattice = isLatticeStart(start);
    if (!onLattice && state.origin === start.time) sampleFrame(sampling, start.time, first, false);
    return {
      needs: 'all',
      caption: { ...lagCaption(start), ...caption },
      step: (batch) =>
        follow(batch, (row, value) => {
          if (onLattice) sampleUntil(sampling, batch.time[row], state.value, false);
          else sampleFrame(sampling, batch.time[row], value, false);
          state.value = value;
        }),
      totals(time) {
        if (onLattice) sampleUntil(sampling, time, state.value, false);
        return sampling.sums.totals.slice();
      },
      result: (averages) => lagRows(averages, max, (mean) => mean(AB) - mean(A) * mean(B)),
    };
  };
  return measurement('autocorrelation', factory, { callbacks: [read] });
}
