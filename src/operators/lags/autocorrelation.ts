import * as z from 'zod';
import { type AnyLatticeEvent, isLatticeStart, type TracerEvent } from '../../events/types.js';
import { parseFields } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import { A, AB, B, type LagRow, lagRows, shiftValues } from '../../statistics/lags.js';
import { captionFields } from '../custom/user-options.js';
import { checkFunction } from '../fold/check-function.js';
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
export function autocorrelation<Event extends TracerEvent = AnyLatticeEvent>(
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
      // ⟨ff⟩ − ⟨f⟩² would lose the digits of a large mean. A checkpoint of 1.1.0 has no offset.
      offset: first as number | undefined,
    });
    const { sampling } = state;
    const onLattice = isLatticeStart(start);
    const centred = (value: number): number => {
      // An imported tracer may be out of view at first.
      if (Number.isNaN(state.offset)) state.offset = value;
      return value - (state.offset ?? 0);
    };
    if (!onLattice && state.origin === start.time) sampleFrame(sampling, start.time, centred(first), false);
    return {
      needs: 'all',
      caption: { ...lagCaption(start), ...caption },
      ...follow((batch, row, value) => {
        if (onLattice) sampleUntil(sampling, batch.time[row], centred(state.value), false);
        else sampleFrame(sampling, batch.time[row], centred(value), false);
        state.value = value;
      }),
      totals(time) {
        if (onLattice) sampleUntil(sampling, time, centred(state.value), false);
        return sampling.sums.totals.slice();
      },
      get offsets() {
        return [state.offset || 0];
      },
      recentre: (totals, [other]) => shiftValues(totals, other - (state.offset || 0)),
      result: (averages) => lagRows(averages, max, (mean) => mean(AB) - mean(A) * mean(B)),
    };
  };
  return measurement('autocorrelation', factory, { aboutOwnMean: true, userFunctions: ['state'] });
}
