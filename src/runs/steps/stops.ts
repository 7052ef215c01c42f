import { relaxationTimeOf } from '../../operators/fold/time-scales.js';
import { RELAXATIONS_FOR_TRUST } from '../../statistics/diagnosis.js';
import type { RunPlan } from '../plan.js';

/** The precision is tested each time that the measured time has grown by this factor. */
const PRECISION_GROWTH = 2 ** 0.25;

/** The times to run to, one after another, until `isPrecise` at one. They do not depend on where a run was resumed. */
export function* stopsOf(plan: RunPlan, now: number, isPrecise: () => boolean): Generator<number, undefined> {
  const shortest = plan.precision ? Math.max(32, RELAXATIONS_FOR_TRUST * relaxationTimeOf(plan)) : Infinity;
  for (let span = shortest; Math.ceil(plan.warmUp + span) < plan.time; span *= PRECISION_GROWTH) {
    const stop = Math.ceil(plan.warmUp + span);
    if (stop < now * (1 - 1e-12)) continue;
    yield stop;
    if (isPrecise()) return;
  }
  yield plan.time;
}
