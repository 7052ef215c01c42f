// What measurements that hold other measurements share.

import { InputError } from '../../errors.js';
import { mapEstimates } from '../../statistics/estimate.js';
import type { Fold, Keep, Needs } from './fold.js';

/** A `keep` for one inner fold, whose state then stands under `name` in `parts`. */
export function keepIn<Name extends string>(parts: { [Key in Name]?: object }, name: Name): Keep {
  return (fresh) => {
    parts[name] ??= fresh;
    return parts[name] as typeof fresh;
  };
}

export type Summing<Value> = Fold<Value> & Required<Pick<Fold<Value>, 'totals'>>;

/** An inner measurement is seen through its totals alone. */
export function summing<Value>(owner: string, fold: Fold<Value>): Summing<Value> {
  if (fold.totals) return fold as Summing<Value>;
  const hints: Record<string, string> = {
    windowed: owner === 'windowed' ? 'use one of the two' : `put ${owner} inside it instead`,
    defineMeasurement: 'give it totals',
  };
  const name = fold.quantity ?? 'this measurement';
  const hint = Object.hasOwn(hints, name) ? `: ${hints[name]}` : '';
  throw new InputError(`${owner} needs an average over the run, and ${name} is not one${hint}`);
}

/** The estimates in an inner result. A plain count comes from the whole run, whatever stands around it, and is left out. */
export function estimatesIn(owner: string, value: unknown): unknown {
  const estimates = mapEstimates(value, (estimate) => estimate);
  if (estimates !== undefined) return estimates;
  throw new InputError(`${owner} needs a measurement that gives estimates, as statistics.rate() and .ratio() do`);
}

export function jointNeeds(needs: Needs[]): Needs {
  const [only = 'any', other] = new Set(needs.filter((need) => need !== 'any'));
  return other ? 'all' : only;
}

export function joined(...parts: ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
