import * as z from 'zod';
import { wholeNumber } from '../models/parameters.js';

export const MAX_JOBS = 100_000;

/** The replicas of a plan that names none. With a precision, an ensemble's are only a cap. */
export function defaultReplicas({ times, precision }: { times?: unknown; precision?: unknown }): number {
  return times ? (precision ? 1e7 : 4000) : 1;
}

/** The settings of every command that runs many jobs. */
export interface JobSettings {
  /** Independent runs to pool at each point. Default: 1, or 4000 with `times`. */
  replicas?: number;
  /** Default: one thread for each core. */
  workers?: number;
}

export const jobFields = z.object({
  replicas: wholeNumber(1, 1e10, 'independent runs to pool (default: 1, or 4000 with times)').optional(),
  workers: wholeNumber(1, 1024, 'jobs to run at once (default: one for each core)').optional(),
});
