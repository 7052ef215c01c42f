import { type MonoTypeOperatorFunction, takeWhile } from 'rxjs';
import { InputError } from '../errors.js';
import { refuse } from '../models/parameters.js';
import type { Result } from '../models/result.js';
import { type Estimate, flatMeasurements, isEstimate, isEstimateRows, isRecord } from '../statistics/estimate.js';
import { isRefresh } from './measure.js';

/** A standard error to reach: a number, or a share of the value such as `'1%'`. */
export type Precision = number | `${number}%`;

function toleranceOf(name: string, precision: unknown): (estimate: Estimate) => number {
  const percent = typeof precision === 'string' && precision.endsWith('%');
  const size = percent ? Number(precision.slice(0, -1)) : precision;
  if (typeof size !== 'number' || !(size > 0 && size < Infinity)) {
    refuse(`the precision of ${name}`, 'a positive error such as 0.001, or a percentage such as 1%', precision);
  }
  return percent ? ({ value }) => (Math.abs(value) * size) / 100 : () => size;
}

/** By what factor a measurement's error is still too large; Infinity until it is converged. */
function shortfallOf(name: string, precision: unknown): (measured: unknown) => number {
  const tolerance = toleranceOf(name, precision);
  const factor = (estimate: Estimate): number =>
    estimate.converged && estimate.error !== null ? estimate.error && estimate.error / tolerance(estimate) : Infinity;
  return (measured) => {
    // Lags and windows have no rows at first.
    if (Array.isArray(measured) && measured.length === 0) return Infinity;
    if (!isEstimate(measured) && !isEstimateRows(measured))
      throw new InputError(`${name} has no error bar to reach a precision with`);
    return [measured].flat().reduce((worst, estimate) => Math.max(worst, factor(estimate)), 0);
  };
}

/** The same for the worst of a result's measurements that `targets` names. At most 1, the precision is reached. */
export function precisionShortfall(targets: Record<string, unknown>): (result: Result) => number {
  const checks = Object.entries(targets).map(([name, precision]) => [name, shortfallOf(name, precision)] as const);
  if (checks.length === 0) throw new InputError('name at least one measurement, as in { velocity: "1%" }');
  return (result) => {
    const measured = new Map(flatMeasurements(result.measurements));
    const factors = checks.map(([name, shortfall]) => {
      if (measured.has(name)) return shortfall(measured.get(name));
      throw new InputError(
        `a precision is set for ${name}, but the measurements are ${[...measured.keys()].join(', ')}`,
      );
    });
    return Math.max(...factors);
  };
}

export function precisionTest(targets: Record<string, unknown>): (result: Result) => boolean {
  const shortfall = precisionShortfall(targets);
  return (result) => shortfall(result) <= 1;
}

/**
 * Ends a stream of estimates, and so its run, once they are converged and this good; for a profile, in every bin.
 * With a seed it stops at the same point every time. Give the source a `time` as the cap.
 *
 * @example source.pipe(measure({ velocity: velocity() }), untilPrecision({ velocity: '1%' }))
 * @example source.pipe(velocity(), untilPrecision(0.001))
 */
export function untilPrecision<Value extends Estimate | Estimate[]>(
  precision: Precision,
): MonoTypeOperatorFunction<Value>;
export function untilPrecision<Value extends Result<unknown>>(
  targets: Record<string, Precision>,
): MonoTypeOperatorFunction<Value>;
export function untilPrecision(targets: Precision | Record<string, Precision>): MonoTypeOperatorFunction<Result> {
  const shortfall = isRecord(targets) ? precisionShortfall(targets) : shortfallOf('the estimate', targets);
  return takeWhile((value) => isRefresh(value) || shortfall(value) > 1, true);
}
