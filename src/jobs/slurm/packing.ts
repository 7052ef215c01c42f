import type { Job } from '../job.js';
import { secondsOf } from './resources.js';

/** A task takes about a second to start, and the scheduler's time too. */
const USEFUL_SECONDS = 60;

/** Groups jobs into tasks of a useful length, in order. There are about `atLeast` tasks if there are that many jobs. */
export function pack(jobs: Job[], atLeast = 1): Job[][] {
  const room = Math.min(USEFUL_SECONDS, jobs.reduce((sum, job) => sum + secondsOf(job), 0) / atLeast);
  const packs: Job[][] = [];
  let filled = Infinity;
  for (const job of jobs) {
    if (filled + secondsOf(job) / 2 > room) {
      packs.push([]);
      filled = 0;
    }
    packs[packs.length - 1].push(job);
    filled += secondsOf(job);
  }
  return packs;
}
