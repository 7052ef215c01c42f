import * as z from 'zod';
import { InputError } from '../../errors.js';
import type { ContinuumBatch } from '../../events/batch.js';
import { forEachFrame } from '../../events/frames.js';
import type { DiskEvent, DisksStart, StartEvent } from '../../events/types.js';
import { balanceObstacle, isTrapped, netForce, totalFriction, tracersOf } from '../../models/disks/tracers.js';
import { parseFields, refuse } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import { type Estimate, linear } from '../../statistics/estimate.js';
import type { Fold, FoldFactory, Keep } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { type SharpenedForm, type SharpenOptions, sharpenable, sharpenFields } from '../sharpen/sharpen.js';
import { type ParticleOptions, particleField } from '../tracer/follow-particle.js';
import { means } from '../transient/averages.js';
import type { EnsembleFactory } from '../transient/ensemble-measurement.js';
import { sparedFriction } from './balance.js';
import { disksStart } from './counting.js';

export const ONE_TRAP = 'the balance of forces is used with one trap at most, on the first tracer';
const UNIT = 'kT / diameter';

export const trappedIn = ({ params }: DisksStart): number[] =>
  tracersOf(params).flatMap((tracer, id) => (isTrapped(tracer) ? [id] : []));

/** The force along x of a tracer's trap, from the tracer's unwrapped x at a time. */
function forceLaw({ params, trapOrigins = [] }: DisksStart): (id: number, x: number, time: number) => number {
  const tracers = tracersOf(params);
  return (id, x, time) => tracers[id].trapStiffness * (trapOrigins[id] + tracers[id].trapSpeed * time - x);
}

function forcesAt(now: DisksStart, ids: number[]): Float64Array {
  const forceOn = forceLaw(now);
  return Float64Array.from(ids, (id) => forceOn(id, now.configuration.x[id], now.time));
}

/** The mean forces of some traps. The totals are their impulses, and then the time; a frame stands for the time until the next. */
export function meanTrapForces(
  start: DisksStart,
  keep: Keep,
  ids: number[],
): Required<Pick<Fold<Estimate[], ContinuumBatch>, 'needs' | 'step' | 'totals' | 'result'>> {
  const forceOn = forceLaw(start);
  const state = keep({
    sums: new Float64Array(ids.length + 1),
    forces: forcesAt(start, ids),
    time: start.time,
  });
  const { sums, forces } = state;
  return {
    needs: 'tracer',
    step: (batch) =>
      forEachFrame(batch, (time, firstRow) => {
        for (let place = 0; place < ids.length; place++) {
          sums[place] += forces[place] * (time - state.time);
          forces[place] = forceOn(ids[place], batch.frames.x[firstRow + ids[place]], time);
        }
        sums[ids.length] += time - state.time;
        state.time = time;
      }),
    totals: () => sums.slice(),
    result: (averages) => averages.ratiosTo(ids.length, ids.length),
  };
}

/** The tracer keeps the trap's pace, so the balance of forces gives the trap's force, without the noise of the whole. */
const balancedForce: SharpenedForm<Estimate> = (given, keep) => {
  const start = given as DisksStart;
  const { params } = start;
  const obstacle = trappedIn(start).some((id) => id > 0) ? ONE_TRAP : balanceObstacle(params);
  if (obstacle) return obstacle;
  const spared = sparedFriction(start, keep);
  const inSingleFile = tracersOf(params)[0].trapSpeed * totalFriction(params) - netForce(params);
  return { ...spared, result: (averages) => linear(spared.result(averages), -1, inSingleFile) };
};

/** Which traps are measured, and how their forces are shown. */
interface Traps<Value> {
  ids: number[];
  caption: Caption;
  shape(forces: Estimate[]): Value;
}

/** The forms over time and over replicas. */
function formsOf<Value>(
  name: string,
  choose: (trapped: number[]) => Traps<Value>,
): [FoldFactory<Value>, EnsembleFactory<Value>] {
  const trapsIn = (start: StartEvent): Traps<Value> => {
    const trapped = trappedIn(disksStart(name, start));
    if (trapped.length === 0) throw new InputError(`${name} needs a trap: give a trapStiffness above 0`);
    return choose(trapped);
  };
  const overTime: FoldFactory<Value> = (start, keep) => {
    const { ids, caption, shape } = trapsIn(start);
    const forces = meanTrapForces(start as DisksStart, keep, ids);
    return { ...forces, caption, result: (averages) => shape(forces.result(averages)) };
  };
  const overReplicas: EnsembleFactory<Value> = (replica) => {
    const { ids, caption, shape } = trapsIn(replica.start);
    return { caption, ...means(replica, ids.length, () => forcesAt(replica.now as DisksStart, ids), shape) };
  };
  return [overTime, overReplicas];
}

/**
 * The mean force along x with which a trap pulls its tracer: the first that has one, or another `particle`.
 * In an ensemble it is the mean over the replicas at each time.
 *
 * @example disks({ integrator: 'brownian', trapStiffness: 4, trapSpeed: 0.1 }, { time: 1e4 }).pipe(trapForce())
 */
export function trapForce(options: ParticleOptions & SharpenOptions = {}): Measurement<DiskEvent, Estimate> {
  const { particle, sharpen } = parseFields(
    'trapForce',
    z.object({ particle: particleField, ...sharpenFields }),
    options,
  );
  const [overTime, overReplicas] = formsOf('trapForce', (trapped) => {
    const id = particle ?? trapped[0];
    if (!trapped.includes(id)) refuse('particle', `a tracer that has a trap: ${trapped.join(', ')}`, id);
    const label = id > 0 || trapped.length > 1 ? `force of the trap on tracer ${id}` : 'force of the trap';
    return { ids: [id], caption: { label, unit: UNIT }, shape: ([force]) => force };
  });
  return measurement('trapForce', sharpenable(sharpen, overTime, balancedForce), {
    tracerSuffices: true,
    sharpenable: sharpen !== false,
    atTimes: () => (sharpen ? refuse('sharpen', 'left out with times', sharpen) : overReplicas),
  });
}

/** `trapForce` for every trap, as rows. */
export function trapForces(): Measurement<DiskEvent, (Estimate & { particle: number })[]> {
  const [overTime, overReplicas] = formsOf('trapForces', (ids) => ({
    ids,
    caption: { label: 'force of each trap', unit: UNIT, axis: 'tracer' },
    shape: (forces) => forces.map((estimate, place) => ({ particle: ids[place], ...estimate })),
  }));
  return measurement('trapForces', overTime, { tracerSuffices: true, atTimes: () => overReplicas });
}
