import * as z from 'zod';
import type { LatticeEvent, TracerEvent } from '../../events/types.js';
import { parseFields } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import { type Estimate, exactly } from '../../statistics/estimate.js';
import { meanOf } from '../../statistics/replicas.js';
import { captionFields } from '../custom/user-options.js';
import { checkFunction } from '../fold/check-function.js';
import { finiteNumber } from '../fold/fold.js';
import { type StateOf, stateAt } from '../fold/observe.js';
import type { Measurement } from '../measure.js';
import { onlyAtTimes } from './at-times.js';
import { startsAlike } from './profiles.js';

/**
 * The mean over an ensemble's replicas of a function of the configuration, at each time. The function is also told the
 * time, and the tracer's displacement along x since the start.
 *
 * @example snapshot((state) => state.occupied(1) && state.occupied(2))
 * @example snapshot((_, { displacement }) => displacement < 0)
 */
export function snapshot<Event extends TracerEvent = LatticeEvent>(
  read: (state: StateOf<Event>, moment: { time: number; displacement: number }) => number | boolean,
  options: Caption = {},
): Measurement<Event, Estimate> {
  checkFunction('snapshot', read);
  const caption = parseFields('snapshot', z.object(captionFields), options);
  return onlyAtTimes('snapshot', 'timeAverage', (replica) => {
    const displacement = replica.displacementOf();
    const fixedStart = startsAlike(replica.start);
    const value = (): number => {
      const moment = { time: replica.time, displacement: displacement() };
      return finiteNumber(read(stateAt(replica.now) as StateOf<Event>, moment), 'snapshot');
    };
    return {
      caption,
      sampled: [{ degree: 4, value }],
      result([sums], time) {
        const mean = meanOf(sums);
        return time === 0 && fixedStart && sums.count > 1 && mean.error === null ? exactly(mean.value) : mean;
      },
    };
  });
}
