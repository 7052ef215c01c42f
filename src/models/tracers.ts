// The `tracers` parameter of every model: a count, or a list of what sets each apart from the top-level values.

import type * as z from 'zod';
import { InputError, messageOf } from '../errors.js';
import { jsonField, parseFields } from './parameters.js';

export const MAX_TRACERS = 10_000;

export type Tracers<Entry> = number | Entry[];

export function tracersField(entry: z.ZodObject): z.ZodType {
  const isCount = (count: unknown): boolean =>
    Number.isInteger(count) && (count as number) >= 1 && (count as number) <= MAX_TRACERS;
  return jsonField(
    (value) => isCount(Array.isArray(value) ? value.length : value),
    'count|json',
    `a count from 1 to ${MAX_TRACERS}, or a list of as many objects, such as [{"x": 0}, {"x": 5}]`,
    `how many (default: 1), or a list with each one's own ${Object.keys(entry.shape).join(', ')}`,
  );
}

/** Validates each entry. A list in which none sets anything becomes its count, so that equal systems compare equal. */
export function parseTracers<Entry extends z.ZodObject>(entry: Entry, given: unknown = 1): Tracers<z.output<Entry>> {
  if (!Array.isArray(given)) return given as number;
  const entries = Array.from(given, (each, index) => {
    try {
      return parseFields('a tracer', entry, each);
    } catch (error) {
      throw new InputError(`tracers[${index}]: ${messageOf(error)}`, { cause: error });
    }
  });
  return entries.every((each) => Object.keys(each).length === 0) ? entries.length : entries;
}

export function entriesOf<Entry>(tracers: Tracers<Entry> = 1): Partial<Entry>[] {
  return typeof tracers === 'number' ? Array.from({ length: tracers }, () => ({})) : (tracers as Partial<Entry>[]);
}
