import { type MonoTypeOperatorFunction, takeWhile } from 'rxjs';
import { InputError } from '../errors.js';
import { refuse } from '../models/parameters.js';
import type { Result } from '../models/result.js';
import {
  byOrder,
  type Estimate,
  flatMeasurements,
  isEstimate,
  isEstimateRows,
  isRecord,
} from '../statistics/estimate.js';
import { isRefresh } from './measure.js';

/** A standard error to reach: a number, or a share of the value such as `'1%'`. */
export type Precision = number | `${number}%`;

/** A value within this many errors of 0 may be 0. */
const ZERO_ERRORS = 3;
/** A forecast needs more, as one of the many running estimates of a true 0 may well be 3 errors from it. */
const FORECAST_ERRORS = 5;
/** A run that ends within this time needs no advice on the way. */
const PATIENCE_MILLISECONDS = 1000;

type Measured = Pick<Result, 'measurements'>;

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

/** The first estimate that falls short of a percentage of itself, and is within so many `errors` of 0. */
function nearZero(
  targets: Record<string, unknown>,
  { measurements }: Measured,
  errors: number,
): { name: string; error: number; isRow: boolean } | undefined {
  const byName = new Map([...flatMeasurements(measurements), ...byOrder(measurements)]);
  for (const [name, precision] of Object.entries(targets)) {
    if (typeof precision !== 'string') continue;
    const tolerance = toleranceOf(name, precision);
    const measured = byName.get(name);
    for (const estimate of [measured].flat().filter(isEstimate)) {
      const error = estimate.error ?? 0;
      if (error > tolerance(estimate) && Math.abs(estimate.value) <= errors * error)
        return { name, error, isRow: Array.isArray(measured) };
    }
  }
  return undefined;
}

/** Whether the errors so far tell how far away the precision is. They do not for a percentage of what may be 0. */
export function canForecast(targets: Record<string, unknown>, result: Measured): boolean {
  return !nearZero(targets, result, FORECAST_ERRORS);
}

/** What to do where a percentage is asked of a value that is compatible with 0, as running on may then never help. */
export function zeroAdvice(targets: Record<string, unknown>, result: Measured): string | undefined {
  const found = nearZero(targets, result, ZERO_ERRORS);
  if (!found) return undefined;
  const { name, error, isRow } = found;
  const example = Number(`1e${Math.floor(Math.log10(error))}`);
  return (
    `${isRow ? 'part of ' : ''}${name} is compatible with 0 so far, so a percentage of it may never be reached. ` +
    `Ask for an absolute error, as in --precision ${name}=${example}`
  );
}

/** Takes running results, and gives that advice once. */
export function zeroAdviser(
  targets: Record<string, unknown>,
  say: (advice: string) => void,
): (result: Measured) => void {
  let due = performance.now() + PATIENCE_MILLISECONDS;
  return (result) => {
    const advice = performance.now() >= due && zeroAdvice(targets, result);
    if (!advice) return;
    due = Infinity;
    say(advice);
  };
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
