import * as z from 'zod';
import { InputError } from '../../errors.js';
import { unitsOf } from '../../events/geometry.js';
import { eventSteps } from '../../events/tracer-events.js';
import type { TracerEvent, Transition } from '../../events/types.js';
import { aFunction, parseFields } from '../../models/parameters.js';
import { type Estimate, exactly } from '../../statistics/estimate.js';
import { cumulantsOf } from '../../statistics/replicas.js';
import { type EventOptions, eventFields } from '../custom/user-options.js';
import { finiteNumber } from '../fold/fold.js';
import type { Measurement } from '../measure.js';
import { type ParticleOptions, particleField, subjectOf } from '../tracer/follow-particle.js';
import { onlyAtTimes } from './at-times.js';
import type { EnsembleMeasurement } from './ensemble-measurement.js';
import type { Replica } from './replica.js';

type Cumulants = (Estimate & { order: number })[];

/** Options of `cumulants`. `label`, `unit` and `needs` go with `of`. */
interface CumulantOptions<Event extends TracerEvent> extends ParticleOptions, Omit<EventOptions, 'axis'> {
  /** In place of a displacement: what each event adds to a sum. */
  of?(event: Transition<Event>): number | boolean;
}

type Subject = Pick<EnsembleMeasurement, 'caption' | 'quantity'> & { value(): number };

const { axis: _, ...sumFields } = eventFields;
const schema = z.object({
  particle: particleField,
  of: aFunction<(event: Transition) => number | boolean>().optional(),
  ...sumFields,
});

function displacement(replica: Replica, particle?: number): Subject {
  const { name, traits } = subjectOf(replica.start, particle);
  const label = `cumulants of the displacement of ${name.replace('tracer', 'the $&')}`;
  const caption = { label, unit: `${unitsOf(replica.start).length}ⁿ` };
  return { caption, quantity: traits.quantity, value: replica.displacementOf(particle) };
}

function sumOverEvents(
  replica: Replica,
  weight: (event: Transition) => number | boolean,
  { needs, label, unit }: EventOptions,
): Subject {
  const tally = replica.track({
    startingState: () => ({ sum: 0 }),
    stepOf: (state) =>
      eventSteps(replica.start, needs, (event) => {
        state.sum += finiteNumber(weight(event), 'cumulants');
      }).step,
  });
  const caption = { label: `cumulants of ${label ?? 'the sum over events'}`, ...(unit && { unit: `${unit}ⁿ` }) };
  return { caption, quantity: 'cumulantsOfSum', value: () => tally.sum };
}

/**
 * κ₁ to κ₄ of the tracer's displacement along x since the start, over the replicas of an ensemble: its mean, its
 * variance, μ₃ and μ₄ − 3μ₂². They are unbiased for any number of replicas. With `of` they are those of its sum over
 * the events up to each time, such as a current.
 *
 * @example definePipeline({ model: 'ssep1d', times: [1, 10, 100], measurements: { cumulants: cumulants() } })
 * @example cumulants({ of: (event) => event.kind === 'exchange' })
 */
export function cumulants<Event extends TracerEvent = TracerEvent>(
  options: CumulantOptions<Event> = {},
): Measurement<Event, Cumulants> {
  const { particle, of, ...ofSum } = parseFields('cumulants', schema, options);
  if (of && particle !== undefined)
    throw new InputError('cumulants takes particle or of, not both: let of pick out the particle');
  if (!of && Object.keys(ofSum).length > 0)
    throw new InputError(`cumulants takes ${Object.keys(ofSum)[0]} only together with of`);
  return onlyAtTimes('cumulants', of ? 'rate' : 'velocity and diffusion', (replica) => {
    const { value, ...named } = of ? sumOverEvents(replica, of, ofSum) : displacement(replica, particle);
    return {
      ...named,
      sampled: [{ degree: 8, value }],
      result: ({ sums: [sums], time }) =>
        cumulantsOf(sums).map((estimate, index) => ({ order: index + 1, ...(time > 0 ? estimate : exactly(0)) })),
    };
  });
}
