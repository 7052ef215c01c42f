import { InputError } from '../../errors.js';
import type { DiskEvent, DisksStart } from '../../events/types.js';
import { diskCount, forcesOf } from '../../models/disks.js';
import { noOptions } from '../../models/parameters.js';
import type { Estimate } from '../../statistics/estimate.js';
import type { Fold, Keep } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { disksStart } from './counting.js';
import { netOvertakes } from './overtake-rate.js';

/** Undefined where the walls break the balance of forces. */
export function balancedVelocity(start: DisksStart, keep: Keep): Fold<Estimate> | undefined {
  const { length, gamma, walls } = start.params;
  const [force, count] = [forcesOf(start.params).reduce((sum, each) => sum + each), diskCount(start.params)];
  if (walls === 'speedmap') return undefined;
  const overtakes = netOvertakes(start, keep);
  return {
    ...overtakes,
    result(averages) {
      const rate = overtakes.result(averages);
      const error = rate.error === null ? null : (length * rate.error) / count;
      return { ...rate, value: (force / gamma + length * rate.value) / count, error };
    },
  };
}

/**
 * The tracer's velocity in raw time, from the balance of forces: (all forces/gamma + length × net overtake rate) /
 * all disks. It lacks the noise of the centre of mass, so it beats `velocity` where overtakes are rare.
 *
 * @example disks({ width: 2.1 }, { time: 1e5 }).pipe(warmUp(1e4), velocityFromOvertakes())
 */
export function velocityFromOvertakes(...none: []): Measurement<DiskEvent, Estimate> {
  noOptions('velocityFromOvertakes', ...none);
  return measurement('velocityFromOvertakes', (given, keep) => {
    const fold = balancedVelocity(disksStart('velocityFromOvertakes', given), keep);
    if (!fold) {
      throw new InputError(
        'velocityFromOvertakes rests on the balance of forces, which speedmap walls break; measure velocity instead',
      );
    }
    return { ...fold, caption: { label: 'tracer velocity from overtakes', unit: 'diameters / raw time' } };
  });
}
