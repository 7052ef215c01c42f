// Measures what an entry of test/reference/disks.json holds, under the same names. The tests use it too.

import { lastValueFrom } from 'rxjs';
import { Code, type ContinuumBatch } from '../../src/events/batch.js';
import type { DiskEvent, Positions } from '../../src/events/types.js';
import type { DisksParams } from '../../src/models/disks.js';
import { density } from '../../src/operators/density.js';
import {
  collisionRate,
  crossings,
  overtakeIntervals,
  overtakesPerCollision,
  velocityFromOvertakes,
  wallPressure,
} from '../../src/operators/disks/index.js';
import { type Measurement, measure, measurement } from '../../src/operators/measure.js';
import { velocity } from '../../src/operators/tracer/velocity.js';
import { warmUp } from '../../src/operators/warm-up.js';
import { disks } from '../../src/sources/disks.js';
import { TIME } from '../../src/statistics/averages.js';
import type { Estimate, Profile } from '../../src/statistics/estimate.js';

export type System = Omit<DisksParams, 'frameInterval'>;

const TALLIES = [
  'regularRate',
  'irregularRate',
  'frontCollisionRate',
  'backCollisionRate',
  'tracerWallForce',
  'axialForce',
  'vx2',
  'vy2',
] as const;
type Tallies = Record<(typeof TALLIES)[number], Estimate>;
const [REGULAR, IRREGULAR, FRONT, BACK, WALL_FORCE, AXIAL, VX2, VY2] = TALLIES.keys();

/** The reference's quantities that have no operator. Users would write them with `rate`; columns are faster. */
function tallies({ length, particles, frameInterval }: DisksParams): Measurement<DiskEvent, Tallies> {
  return measurement('tallies', (_, keep) => {
    const { sums } = keep({ sums: new Float64Array(TALLIES.length) });
    const addFrame = ({ vx, vy }: Required<Positions>, first: number): void => {
      for (let row = first; row <= first + particles; row++) {
        sums[AXIAL] += (vx[row] ** 2 * frameInterval) / length;
        sums[VX2] += (vx[row] ** 2 * frameInterval) / (particles + 1);
        sums[VY2] += (vy[row] ** 2 * frameInterval) / (particles + 1);
      }
    };
    return {
      needs: 'all',
      step(batch: ContinuumBatch) {
        const { count, code, particle, other, px, py } = batch;
        for (let row = 0; row < count; row++) {
          if (code[row] === Code.wall) {
            if (particle[row] === 0) sums[WALL_FORCE] += Math.abs(py[row]) / 2;
          } else if (code[row] === Code.collision) {
            sums[AXIAL] += px[row] ** 2 / Math.sqrt(px[row] ** 2 + py[row] ** 2) / length;
            if (particle[row] === 0) sums[px[row] < 0 ? FRONT : BACK]++;
          } else if (code[row] === Code.overtake) sums[other[row] > 0 ? REGULAR : IRREGULAR]++;
          else if (code[row] === Code.frame) addFrame(batch.frames as Required<Positions>, particle[row]);
        }
      },
      totals: () => sums.slice(),
      result: (averages) =>
        Object.fromEntries(TALLIES.map((name, slot) => [name, averages.ratio(slot, TIME)])) as Tallies,
    };
  });
}

export interface Run {
  /** The time discarded, and then the time measured. */
  burn: number;
  time: number;
  seed: number;
  bins?: number;
}

export async function measureLikeReference(
  { length, width, particles, force, gamma, dt, integrator, walls }: System,
  { burn, time, seed, bins = 1 }: Run,
): Promise<Record<string, Estimate | Profile>> {
  const params = { length, width, particles, force, gamma, dt, integrator, walls, frameInterval: 10 * dt };
  const wanted = {
    velocity: velocity(),
    balanced: walls === 'speedmap' ? velocity() : velocityFromOvertakes(),
    collisionRate: collisionRate(),
    crossingsPerCollision: overtakesPerCollision(),
    density: density({ bins }),
    pyy: wallPressure({ bins }),
    mean: wallPressure({ bins: 1 }),
    steps: crossings(),
    intervals: overtakeIntervals(),
    others: tallies(params),
  };
  const source = disks(params, { seed, time: burn + time, onWarning: () => undefined });
  const { measurements } = await lastValueFrom(source.pipe(warmUp(burn), measure(wanted)));
  const { balanced, mean, steps, intervals, others, ...named } = measurements;
  return {
    ...named,
    ...others,
    ...(walls !== 'speedmap' && { velocityFromOvertakes: balanced }),
    meanPyy: mean[0],
    p: steps.p,
    crossingRate: steps.rate,
    regularTerm: intervals.regularTerm,
    irregularTerm: intervals.irregularTerm,
    epsAsPrinted: intervals.printedEpsilon,
  };
}
