import { numberAbove, numberFrom, wholeNumber } from './parameters.js';

const MAX_TIME = 1e15;

/** The settings that every run has, beside its model's parameters. */
export const runFields = {
  time: numberAbove(0, MAX_TIME, 'how long to run, warm-up included').optional(),
  warmUp: numberFrom(0, MAX_TIME, 'the time discarded before measuring (default: a tenth of the run)').optional(),
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER, 'repeats a run (default: drawn and reported)').optional(),
  bins: wholeNumber(1, 100_000, 'bins of the profiles in the continuum (default: 100)').optional(),
};

export const DEFAULT_BINS = 100;
