import type { WarningHandler } from '../errors.js';
import { aFunction, numberAbove, numberFrom, refuse, wholeNumber } from './parameters.js';

export const MAX_TIME = 1e15;

/** The settings that every run has, beside its model's parameters. */
export const runFields = {
  time: numberAbove(
    0,
    MAX_TIME,
    'how long to run, warm-up included (default: 1e6; with a precision, at most 1e9)',
  ).optional(),
  warmUp: numberFrom(0, MAX_TIME, 'the time discarded before measuring (default: a tenth of the run)').optional(),
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER, 'repeats a run (default: drawn and reported)').optional(),
  bins: wholeNumber(1, 100_000, 'bins of the profiles in the continuum (default: 100)').optional(),
};

export const DEFAULT_BINS = 100;

export const onWarningField = aFunction<WarningHandler>().optional();

/** Refuses a warm-up that would leave nothing to measure. */
export function checkWarmUp(warmUpTime: number, runTime: number): void {
  if (warmUpTime >= runTime) refuse('warmUp', `shorter than the run, whose time is ${runTime}`, warmUpTime);
}
