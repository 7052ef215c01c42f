import * as z from 'zod';
import { InputError } from '../../errors.js';
import { oneOf } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import type { Needs } from './fold.js';

/** Options of a measurement that looks at events. `label`, `unit` and `axis` are for summaries and reports. */
export interface EventOptions extends Caption {
  /** Say `tracer` if the bath's events do not matter, so that it can be taken from a log of the tracer alone. */
  needs?: 'events' | 'tracer';
}

const text = z.string('text').optional();
export const captionFields = { label: text, unit: text, axis: text };
export const eventFields = {
  ...captionFields,
  needs: oneOf(['events', 'tracer'], 'the events that it needs').optional(),
};

export function needsOf(needs: EventOptions['needs']): Needs {
  return needs === 'tracer' ? 'any' : 'given';
}

export function checkFunction(owner: string, candidate: unknown): void {
  if (typeof candidate !== 'function')
    throw new InputError(`${owner} must be given a function; got ${typeof candidate}`);
}
