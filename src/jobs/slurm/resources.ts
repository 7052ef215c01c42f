// The rough time and memory of a job, which Slurm is asked for ahead. They never affect a result.

import { declarationOf } from '../../models/index.js';
import { costOf, type Job } from '../job.js';

const COST_PER_SECOND = 1e8;
const SECONDS_TO_START = 0.005;
/** A user's measurements are slower than the built-in ones, and may keep anything. */
const PIPELINE = { slowdown: 4, megabytes: 600 };
/** A part is a site or a disk. These leave room for a checkpoint and a result being written. */
const MEGABYTES = { base: 400, perPart: 0.005 };

const isPipeline = ({ plan }: Job): boolean => 'pipeline' in plan.measure;

export function secondsOf(job: Job): number {
  return (SECONDS_TO_START + costOf(job) / COST_PER_SECOND) * (isPipeline(job) ? PIPELINE.slowdown : 1);
}

export function megabytesOf(job: Job): number {
  const { params } = job.plan;
  const lattice = declarationOf(job.plan).lattice?.(params);
  const parts = lattice ? lattice.length * lattice.width : Number(params.particles);
  return (
    100 * Math.round((MEGABYTES.base + MEGABYTES.perPart * parts + (isPipeline(job) ? PIPELINE.megabytes : 0)) / 100)
  );
}
