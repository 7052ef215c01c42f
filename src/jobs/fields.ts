import * as z from 'zod';
import { wholeNumber } from '../models/parameters.js';

export const MAX_JOBS = 100_000;

/** The settings of every command that runs many jobs. */
export const jobFields = z.object({
  replicas: wholeNumber(1, MAX_JOBS, 'independent runs to pool').optional(),
  workers: wholeNumber(1, 1024, 'jobs to run at once (default: one for each core)').optional(),
});
