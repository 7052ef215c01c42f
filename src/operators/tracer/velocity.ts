import * as z from 'zod';
import { latticeOf, unitsOf } from '../../events/geometry.js';
import { isLatticeStart, type TracerEvent } from '../../events/types.js';
import { declarationOf } from '../../models/index.js';
import { tracerMayMove } from '../../models/lattice/certainties.js';
import { parseFields } from '../../models/parameters.js';
import { TIME } from '../../statistics/averages.js';
import { type Estimate, exactly } from '../../statistics/estimate.js';
import { velocityOf } from '../../theory/frame/expansion.js';
import { disksStart } from '../disks/counting.js';
import { sharpDiskVelocity } from '../disks/velocity-from-overtakes.js';
import type { FoldFactory } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { sharpMean } from '../sharpen/folds.js';
import { sampledVelocity } from '../sharpen/sampled/folds.js';
import {
  byMeanField,
  ofTheTracer,
  type SharpenedForm,
  type SharpenOptions,
  sharpenable,
  sharpenFields,
} from '../sharpen/sharpen.js';
import { followParticle, type ParticleOptions, particleField, startingPlace, subjectOf } from './follow-particle.js';

const schema = z.object({ particle: particleField, ...sharpenFields });

const onLattice = byMeanField(
  (integrator) => sharpMean(integrator, velocityOf(integrator.expansion.frame)),
  sampledVelocity,
);
const sharpenedForm: SharpenedForm<Estimate> = (start, keep, scope) =>
  declarationOf(start.model).impacts
    ? sharpDiskVelocity(disksStart('velocity', start), keep)
    : onLattice(start, keep, scope);

/**
 * The tracer's mean velocity, or another `particle`'s: its unwrapped displacement over the time. For disks that is raw
 * time; multiply by γ for lattice time.
 *
 * @example ssep2d({}, { time: 1e5 }).pipe(warmUp(1e4), velocity())
 */
export function velocity(options: ParticleOptions & SharpenOptions = {}): Measurement<TracerEvent, Estimate> {
  const { particle, sharpen } = parseFields('velocity', schema, options);
  const plain: FoldFactory<Estimate> = (start, keep) => {
    const state = keep({ place: startingPlace(start, particle), displacement: 0, timeInView: 0 });
    const { place } = state;
    const units = unitsOf(start);
    const { name, isTracer, traits } = subjectOf(start, particle);
    const add = (time: number, x: number): void => {
      if (Number.isNaN(place.x)) return;
      state.displacement += x - place.x;
      state.timeInView += time - place.time;
    };
    return {
      ...traits,
      caption: { label: `${name} velocity`, unit: `${units.length} / ${units.time}` },
      step: followParticle(start, place, add, particle),
      totals: () => Float64Array.of(state.displacement, state.timeInView),
      result(averages) {
        if (!isLatticeStart(start)) return averages.ratio(0, 1);
        return isTracer && !tracerMayMove(latticeOf(start), 0) ? exactly(0) : averages.ratio(0, TIME);
      },
    };
  };
  return measurement('velocity', sharpenable(sharpen, plain, ofTheTracer(particle, sharpenedForm)), {
    insteadAtTimes: 'cumulants, whose first is the mean displacement',
    sharpenable: sharpen !== false && !particle,
  });
}
