import { declarationOf } from '../../models/index.js';
import { relaxationTimeOf } from '../../operators/fold/time-scales.js';
import { RELAXATIONS_FOR_TRUST } from '../../statistics/diagnosis.js';
import type { RunPlan } from '../plan.js';

/** The precision is tested each time that the measured time has grown by this factor. */
const PRECISION_GROWTH = 2 ** 0.25;

/** The times to run to, one after another, until `isPrecise` at one. They do not depend on where a run was resumed. */
export function* stopsOf(plan: RunPlan, now: number, isPrecise: () => boolean): Generator<number, undefined> {
  const hop = declarationOf(plan).hopTime?.(plan.params) ?? 1;
  const stopAfter = (span: number): number => Math.ceil((plan.warmUp + span) / hop) * hop;
  const shortest = plan.precision ? Math.max(32 * hop, RELAXATIONS_FOR_TRUST * relaxationTimeOf(plan)) : Infinity;
  for (let span = shortest; stopAfter(span) < plan.time; span *= PRECISION_GROWTH) {
    const stop = stopAfter(span);
    if (stop < now * (1 - 1e-12)) continue;
    yield stop;
    if (isPrecise()) return;
  }
  yield plan.time;
}
