import * as z from 'zod';
import { unitsOf } from '../../events/geometry.js';
import type { TracerEvent } from '../../events/types.js';
import { parseFields } from '../../models/parameters.js';
import { type Estimate, exactly } from '../../statistics/estimate.js';
import { cumulantsOf } from '../../statistics/replicas.js';
import type { Measurement } from '../measure.js';
import { type ParticleOptions, particleField, subjectOf } from '../tracer/follow-particle.js';
import { onlyAtTimes } from './at-times.js';

type Cumulants = (Estimate & { order: number })[];

/**
 * κ₁ to κ₄ of the tracer's displacement along x since the start, over the replicas of an ensemble: its mean, its
 * variance, μ₃ and μ₄ − 3μ₂². They are unbiased for any number of replicas.
 *
 * @example definePipeline({ model: 'ssep1d', times: [1, 10, 100], measurements: { cumulants: cumulants() } })
 */
export function cumulants(options: ParticleOptions = {}): Measurement<TracerEvent, Cumulants> {
  const { particle } = parseFields('cumulants', z.object({ particle: particleField }), options);
  return onlyAtTimes('cumulants', 'velocity and diffusion', (replica) => {
    const { name, traits } = subjectOf(replica.start, particle);
    return {
      caption: {
        label: `cumulants of the displacement of ${name.replace('tracer', 'the $&')}`,
        unit: `${unitsOf(replica.start).length}ⁿ`,
      },
      quantity: traits.quantity,
      sampled: [{ degree: 8, value: replica.displacementOf(particle) }],
      result: ([sums], time) =>
        cumulantsOf(sums).map((estimate, index) => ({ order: index + 1, ...(time > 0 ? estimate : exactly(0)) })),
    };
  });
}
