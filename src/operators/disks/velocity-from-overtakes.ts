import { InputError } from '../../errors.js';
import type { DiskEvent } from '../../events/types.js';
import type { Estimate } from '../../statistics/estimate.js';
import { type Measurement, measurement } from '../measure.js';
import { disksStart } from './counting.js';
import { netOvertakes } from './overtake-rate.js';

/**
 * The tracer's velocity in raw time, from the balance of forces: (force/gamma + length × net overtake rate) /
 * (particles + 1). It lacks the noise of the centre of mass, so it beats `velocity` where overtakes are rare.
 *
 * @example disks({ width: 2.1 }, { time: 1e5 }).pipe(warmUp(1e4), velocityFromOvertakes())
 */
export function velocityFromOvertakes(): Measurement<DiskEvent, Estimate> {
  return measurement('velocityFromOvertakes', (given, keep) => {
    const start = disksStart('velocityFromOvertakes', given);
    const { length, particles, force, gamma, walls } = start.params;
    if (walls === 'speedmap') {
      throw new InputError(
        'velocityFromOvertakes rests on the balance of forces, which speedmap walls break; measure velocity instead',
      );
    }
    const overtakes = netOvertakes(start, keep);
    return {
      ...overtakes,
      caption: { label: 'tracer velocity from overtakes', unit: 'diameters / raw time' },
      result(averages) {
        const rate = overtakes.result(averages);
        const error = rate.error === null ? null : (length * rate.error) / (particles + 1);
        return { ...rate, value: (force / gamma + length * rate.value) / (particles + 1), error };
      },
    };
  });
}
