import { InputError } from '../../errors.js';
import type { ContinuumBatch } from '../../events/batch.js';
import type { DiskEvent, DisksStart } from '../../events/types.js';
import { balanceObstacle, netForce, totalFriction, tracersOf } from '../../models/disks/tracers.js';
import { noOptions } from '../../models/parameters.js';
import { TIME } from '../../statistics/averages.js';
import { type Estimate, exactly, linear } from '../../statistics/estimate.js';
import { type Fold, type Keep, refuseCondition } from '../fold/fold.js';
import { keepIn } from '../fold/nest.js';
import { type Measurement, measurement } from '../measure.js';
import { sparedFriction } from './balance.js';
import { disksStart } from './counting.js';
import { meanTrapForces, ONE_TRAP, trappedIn } from './trap-force.js';

/** The mean force of all the traps and the spared friction, as one sum, since the two fluctuate together. */
function withTraps(start: DisksStart, keep: Keep): Fold<Estimate, ContinuumBatch> {
  const parts = keep({});
  const spared = sparedFriction(start, keepIn(parts, 'overtakes'));
  const traps = meanTrapForces(start, keepIn(parts, 'traps'), trappedIn(start));
  const { gamma, length } = start.params;
  return {
    needs: 'tracer',
    step(batch) {
      spared.step(batch);
      traps.step(batch);
    },
    totals: (time) =>
      Float64Array.of(
        traps
          .totals(time)
          .subarray(0, -1)
          .reduce((sum, impulse) => sum + impulse, gamma * length * spared.totals(time)[0]),
      ),
    result: (averages) => averages.ratio(0, TIME),
  };
}

function balancedVelocity(start: DisksStart, keep: Keep): Fold<Estimate> {
  const forces = trappedIn(start).length > 0 ? withTraps(start, keep) : sparedFriction(start, keep);
  const friction = totalFriction(start.params);
  return {
    ...forces,
    result: (averages) => linear(forces.result(averages), 1 / friction, netForce(start.params) / friction),
  };
}

/** The sharpened velocity of disks, or why there is none. */
export function sharpDiskVelocity(start: DisksStart, keep: Keep): Fold<Estimate> | string {
  const trapped = trappedIn(start);
  if (trapped.length > 1 || trapped[0] > 0) return ONE_TRAP;
  if (trapped.length === 1) {
    const pace = exactly(tracersOf(start.params)[0].trapSpeed);
    return { needs: 'tracer', step: () => undefined, totals: () => new Float64Array(1), result: () => pace };
  }
  return balanceObstacle(start.params) ?? balancedVelocity(start, keep);
}

/**
 * The tracer's velocity in raw time, from the balance of forces: for equal disks, (all forces/gamma + length × net
 * overtake rate) / all disks. It lacks the noise of the centre of mass, so it beats `velocity` where overtakes are rare.
 *
 * @example disks({ width: 2.1 }, { time: 1e5 }).pipe(warmUp(1e4), velocityFromOvertakes())
 */
export function velocityFromOvertakes(...none: []): Measurement<DiskEvent, Estimate> {
  noOptions('velocityFromOvertakes', ...none);
  return measurement('velocityFromOvertakes', (given, keep, scope) => {
    // The forces balance only in the mean over all the time.
    refuseCondition('velocityFromOvertakes', scope);
    const start = disksStart('velocityFromOvertakes', given);
    const obstacle = balanceObstacle(start.params);
    if (obstacle)
      throw new InputError(`velocityFromOvertakes cannot be used, as ${obstacle}; measure velocity instead`);
    return {
      ...balancedVelocity(start, keep),
      caption: { label: 'tracer velocity from overtakes', unit: 'diameters / raw time' },
    };
  });
}
