import * as z from 'zod';
import { unitsOf } from '../../events/geometry.js';
import { isLatticeStart, type TracerEvent } from '../../events/types.js';
import { parseFields } from '../../models/parameters.js';
import { A, A_TAU, AB, type LagRow, lagRows, TAU, TAU_SQUARED } from '../../statistics/lags.js';
import type { FoldFactory } from '../fold/fold.js';
import { refuseCondition } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import {
  followParticle,
  type ParticleOptions,
  particleField,
  startingPlace,
  subjectOf,
} from '../tracer/follow-particle.js';
import { type LagOptions, lagCaption, lagFields, sampleFrame, sampleUntil, startSampling } from './sampler.js';

const schema = z.object({ particle: particleField, ...lagFields });

function varianceAboutDrift(mean: (sum: number) => number, duration: number): number {
  const drift = mean(A) / mean(TAU);
  // Measuring the drift from the same steps takes a little of their variance.
  return (mean(AB) - 2 * drift * mean(A_TAU) + drift ** 2 * mean(TAU_SQUARED)) / (1 - mean(TAU) / duration);
}

/**
 * The mean squared displacement along x about the drift, Var[x(t + lag) − x(t)], at log-spaced lags: the tracer's, or
 * another `particle`'s. At long lags it tends to 2 × diffusion × lag.
 *
 * @example ssep1d({ epsilon: 0, p: 1, q: 1 }, { time: 1e5 }).pipe(msd())
 */
export function msd(options: ParticleOptions & LagOptions = {}): Measurement<TracerEvent, LagRow[]> {
  const { particle, ...lags } = parseFields('msd', schema, options);
  const factory: FoldFactory<LagRow[]> = (start, keep, scope) => {
    refuseCondition('msd', scope);
    const { place, sampling } = keep({
      place: startingPlace(start, particle),
      sampling: startSampling(start, lags, 1),
    });
    const onLattice = isLatticeStart(start);
    if (!onLattice && place.time === start.time) sampleFrame(sampling, start.time, place.x, true);
    const sample = (time: number, x: number): void =>
      onLattice ? sampleUntil(sampling, time, place.x, true) : sampleFrame(sampling, time, x, true);
    const { name, traits } = subjectOf(start, particle);
    return {
      ...traits,
      caption: { ...lagCaption(start), label: `${name} mean squared displacement`, unit: `${unitsOf(start).length}²` },
      step: followParticle(start, place, sample, particle),
      totals(time) {
        if (onLattice) sample(time, place.x);
        return sampling.sums.totals.slice();
      },
      result: (averages) => lagRows(averages, lags.max ?? Infinity, varianceAboutDrift),
    };
  };
  return measurement('msd', factory, { aboutOwnMean: true, insteadAtTimes: 'cumulants, whose second is the variance' });
}
