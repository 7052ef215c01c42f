import * as z from 'zod';
import { InputError } from '../../errors.js';
import { oneOf } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import type { Needs } from '../fold/fold.js';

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

/** Values for a user's formula, in which a mistyped name is an error and not undefined. */
export function strictly<Values extends object>(values: Values, complaint: string): Values {
  return new Proxy(values, {
    get(target, name) {
      if (typeof name === 'symbol' || name in target || name === 'toJSON') return target[name as keyof Values];
      throw new InputError(
        `${complaint} ${name}; there ${Object.keys(target).length === 1 ? 'is' : 'are'} ${Object.keys(target).join(', ') || 'none'}`,
      );
    },
  });
}
