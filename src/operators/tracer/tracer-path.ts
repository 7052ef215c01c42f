import * as z from 'zod';
import { unitsOf } from '../../events/geometry.js';
import { isLatticeStart, type TracerEvent } from '../../events/types.js';
import { parseFields, wholeNumber } from '../../models/parameters.js';
import type { FoldFactory } from '../fold/fold.js';
import { shortestBlock } from '../fold/time-scales.js';
import { type Measurement, measurement } from '../measure.js';
import { followParticle, type ParticleOptions, particleField, startingPlace, subjectOf } from './follow-particle.js';

const schema = z.object({
  points: wholeNumber(2, 1e6, 'the most points to keep').default(1000),
  particle: particleField,
});

/**
 * The tracer's unwrapped x, or another `particle`'s, against time. Whenever there are more than `points` samples (1000 by default), every
 * other one is dropped.
 *
 * @example ssep1d({}, { time: 1e4 }).pipe(tracerPath({ points: 200 }))
 */
export function tracerPath(
  options: ParticleOptions & { points?: number } = {},
): Measurement<TracerEvent, { time: number; x: number }[]> {
  const { points, particle } = parseFields('tracerPath', schema, options);
  const factory: FoldFactory<{ time: number; x: number }[]> = (start, keep) => {
    const state = keep({
      place: startingPlace(start, particle),
      origin: start.time,
      spacing: 1,
      tick: 0,
      times: [] as number[],
      xs: [] as number[],
    });
    const { place } = state;
    const add = (time: number, x: number): void => {
      state.times.push(time);
      state.xs.push(x);
      if (state.times.length <= points) return;
      state.times = state.times.filter((_, point) => point % 2 === 0);
      state.xs = state.xs.filter((_, point) => point % 2 === 0);
      state.spacing *= 2;
    };
    const tickTime = isLatticeStart(start) ? shortestBlock(start) : NaN;
    const nextTime = (): number => state.origin + state.times.length * state.spacing * tickTime;
    const sampleBefore = (time: number): void => {
      while (nextTime() < time) add(nextTime(), place.x);
    };
    const sampleFrame = (time: number, x: number): void => {
      if (state.tick++ % state.spacing === 0) add(time, x);
    };
    if (!isLatticeStart(start) && state.tick === 0 && !Number.isNaN(place.x)) sampleFrame(start.time, place.x);
    const { name, traits } = subjectOf(start, particle);
    return {
      ...traits,
      caption: { label: `${name} position`, unit: unitsOf(start).length, axis: unitsOf(start).time },
      step: followParticle(start, place, isLatticeStart(start) ? sampleBefore : sampleFrame, particle),
      result({ endTime }) {
        sampleBefore(endTime);
        return state.times.map((time, point) => ({ time, x: state.xs[point] }));
      },
    };
  };
  return measurement('tracerPath', factory, { insteadAtTimes: 'cumulants' });
}
