// Helpers for measurements that hold other measurements: `derive`, `given` and `windowed`.

import { InputError } from '../../errors.js';
import { mapEstimates } from '../../statistics/estimate.js';
import type { Fold, Keep, Needs } from './fold.js';
import { type RowSteps, rowStepsOf } from './in-step.js';

/** A `keep` for one inner fold, whose state then stands under `name` in `parts`. */
export function keepIn<Name extends string>(parts: { [Key in Name]?: object }, name: Name): Keep {
  return (fresh) => {
    parts[name] ??= fresh;
    return parts[name] as typeof fresh;
  };
}

/** An inner measurement, which can be stepped by batches or by rows. */
export type Summing<Value> = Fold<Value> & Required<Pick<Fold<Value>, 'totals'>> & RowSteps;

/** Refuses an inner measurement that has no totals, as the outer one sees nothing else of it. */
export function summing<Value>(owner: string, fold: Fold<Value>): Summing<Value> {
  const { totals } = fold;
  if (totals) {
    const { catchUp, ...steps } = rowStepsOf(fold);
    const upToDate = (time: number): Float64Array => {
      catchUp();
      return totals(time);
    };
    // Not a copy, as the fold's caption and offsets may follow the run.
    return Object.assign(Object.create(fold), steps, { totals: upToDate });
  }
  const name = fold.quantity ?? 'this measurement';
  const hint = fold.insteadOfNesting ? `: ${fold.insteadOfNesting(owner)}` : '';
  throw new InputError(`${owner} needs an average over the run, and ${name} is not one${hint}`);
}

/** The estimates in an inner result. Plain counts are left out, as they would be those of the whole run. */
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
