// Error bars for whatever a user's formula returns: a number, rows that each have a `value`, or arrays and records of those.

import { InputError } from '../errors.js';
import { type Estimate, isRecord } from './estimate.js';

/** What a formula gives, with an error bar on each number and on each row's `value`. */
export type WithErrors<Value> = Value extends number
  ? Estimate
  : Value extends Float64Array
    ? Estimate[]
    : Value extends { value: number }
      ? Omit<Value, 'value'> & Estimate
      : { [Key in keyof Value]: WithErrors<Value[Key]> };

function isList(data: unknown): data is ArrayLike<unknown> {
  return Array.isArray(data) || data instanceof Float64Array;
}

function isRow(data: unknown): data is { value: number } {
  return isRecord(data) && typeof data.value === 'number';
}

export function valuesIn(owner: string, data: unknown, values: number[] = []): number[] {
  if (typeof data === 'number') values.push(data);
  else if (isList(data)) for (let at = 0; at < data.length; at++) valuesIn(owner, data[at], values);
  else if (isRow(data)) values.push(data.value);
  else if (isRecord(data)) for (const part of Object.values(data)) valuesIn(owner, part, values);
  else
    throw new InputError(
      `the function given to ${owner} must return a number, or rows that each have a value; got ${String(data)}`,
    );
  return values;
}

/** `data` with the estimates in place of its values, in the order of `valuesIn`. */
export function withEstimates(data: unknown, estimates: Iterator<Estimate>): unknown {
  if (typeof data === 'number') return estimates.next().value;
  if (isList(data)) return Array.from(data, (part) => withEstimates(part, estimates));
  if (isRow(data)) return { ...data, ...estimates.next().value };
  return Object.fromEntries(
    Object.entries(data as object).map(([name, part]) => [name, withEstimates(part, estimates)]),
  );
}

/** Averages over time or over replicas, from which parts of the data can be left out. */
export interface Resampled<View> {
  readonly isJackknifeSample: boolean;
  part(from: number, to: number): View;
  jackknife(evaluate: (view: View) => ArrayLike<number>): Estimate[];
}

/** A formula's result for all the data, and an estimate for each value in it. */
export function propagate<View extends Resampled<View>>(
  owner: string,
  averages: View,
  formula: (view: View) => unknown,
): { shape: unknown; estimates: Estimate[] } {
  let [shape, count]: [unknown, number] = [undefined, NaN];
  const estimates = averages.jackknife((view) => {
    const result = formula(view);
    const values = valuesIn(owner, result);
    if (view === averages) [shape, count] = [result, values.length];
    // Rows that come and go with the data cannot be matched, and get no error bar.
    return values.length === count ? values : [];
  });
  return { shape, estimates };
}
