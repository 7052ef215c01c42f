import type { DiskEvent } from '../../events/types.js';
import type { BinOptions } from '../continuum/bins.js';
import type { Measurement } from '../measure.js';
import { collisionRate } from './collision-rate.js';
import { crossings } from './crossings.js';
import { overtakeIntervals } from './overtake-intervals.js';
import { overtakeRate } from './overtake-rate.js';
import { overtakesPerCollision } from './overtakes-per-collision.js';
import { velocityFromOvertakes } from './velocity-from-overtakes.js';
import { wallPressure } from './wall-pressure.js';

export type { Crossings } from './crossings.js';
export type { OvertakeIntervals } from './overtake-intervals.js';
export {
  collisionRate,
  crossings,
  overtakeIntervals,
  overtakeRate,
  overtakesPerCollision,
  velocityFromOvertakes,
  wallPressure,
};

/** The measurements of disks alone, under the names that `--measure` takes. */
export const diskMeasurements: Record<string, (options: BinOptions) => Measurement<DiskEvent, unknown>> = {
  pressure: wallPressure,
  collisionRate: () => collisionRate(),
  overtakeRate: () => overtakeRate(),
  velocityFromOvertakes: () => velocityFromOvertakes(),
  crossings: () => crossings(),
  overtakesPerCollision: () => overtakesPerCollision(),
  overtakeIntervals: () => overtakeIntervals(),
};
