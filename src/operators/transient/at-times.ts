import { InputError } from '../../errors.js';
import type { TracerEvent } from '../../events/types.js';
import type { Definition, Traits } from '../fold/traits.js';
import { type Measurement, measurement } from '../measure.js';
import type { EnsembleFactory } from './ensemble-measurement.js';

/** A measurement's form for an ensemble. One that has none is refused. */
export function ensembleFormOf(name: string, { atTimes, insteadAtTimes, operator }: Definition): EnsembleFactory {
  if (atTimes) return atTimes();
  const instead = insteadAtTimes ?? 'cumulants, density, displacementDensity or a snapshot of your own';
  throw new InputError(
    `${operator === name ? name : `${name} (${operator})`} is taken over time, and with times the averages are over replicas: use ${instead}`,
  );
}

/** A measurement for ensembles alone. In a single run it is refused, and `instead` is advised. */
export function onlyAtTimes<Event extends TracerEvent, Value>(
  name: string,
  instead: string,
  create: EnsembleFactory<Value>,
  traits: Traits<Value> = {},
): Measurement<Event, Value> {
  const refuse = (): never => {
    throw new InputError(
      `${name} is an average over replicas at chosen times: simulate with --times (times in a pipeline, or ensemble), or use ${instead} for an average over time`,
    );
  };
  return measurement(name, refuse, { ...traits, atTimes: () => create });
}
