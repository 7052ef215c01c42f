import * as z from 'zod';
import { InputError } from '../../errors.js';
import type { Batch } from '../../events/batch.js';
import { forEachTracerEvent } from '../../events/tracer-events.js';
import type { StartEvent, Transition } from '../../events/types.js';
import { eventAt, strideOf } from '../../events/unpack.js';
import { oneOf } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import type { Needs } from './fold.js';

/** Options of a measurement that looks at events. `label`, `unit` and `axis` are for summaries and reports. */
export interface EventOptions extends Caption {
  /** With `tracer` it sees only the tracer's events, and can be taken from a log of those alone. */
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

/** Visits the events that a user's measurement asked for. */
export function forEachEvent(
  start: StartEvent,
  batch: Batch,
  needs: EventOptions['needs'],
  visit: (event: Transition) => void,
): void {
  if (needs === 'tracer') {
    forEachTracerEvent(start, batch, visit);
    return;
  }
  const stride = strideOf(start);
  for (let row = 0; row < batch.count; row++) visit(eventAt(batch, row, stride));
}

export function checkFunction(owner: string, candidate: unknown): void {
  if (typeof candidate !== 'function')
    throw new InputError(`${owner} must be given a function; got ${typeof candidate}`);
}
