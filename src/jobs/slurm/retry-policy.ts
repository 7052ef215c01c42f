import { existsSync, statSync } from 'node:fs';
import type { Job } from '../job.js';
import type { FileListing, JobStore } from '../store.js';
import { logPath, type Task } from './arrays.js';

/** The states of a task that ended early without being cancelled. */
const UNREQUESTED_END = /^(TIMEOUT|PREEMPTED|NODE_FAIL|BOOT_FAIL|FAILED|OUT_OF_MEMORY)/;
/** A job fails when it has lost its task this many times in a row without getting any further. */
const MOST_STALLED_TRIES = 2;

export function describeLoss(folder: string, { array, index, entry }: Task): string {
  const log = logPath(folder, array, index);
  const how = entry && !entry.live ? `ended as ${entry.state}` : 'left the queue';
  const advice = entry?.state === 'OUT_OF_MEMORY' ? '; ask for more memory, as in --sbatch=--mem=8G' : '';
  return `its Slurm task${entry ? ` ${entry.id}` : ''} ${how} without a result${advice}${existsSync(log) ? `; see ${log}` : ''}`;
}

/** Decides which jobs of a task that has gone get another. */
export class RetryPolicy {
  private readonly history = new Map<Job, { stalledTries: number; checkpointedAt?: number }>();

  constructor(
    private readonly folder: string,
    private readonly store: JobStore,
  ) {}

  jobsToRetry({ jobs, entry, array, index }: Task, has: FileListing): Job[] {
    // The task's submission never reached Slurm.
    if (!entry) return jobs;
    const begun = jobs.find((job) => has(job, 'running') || has(job, 'paused'));
    // Under a short MinJobAge, a task may end and be forgotten between two readings. One that vanishes without having
    // started was cancelled, as that leaves no trace in the queue.
    const started = begun || entry.state === 'RUNNING' || existsSync(logPath(this.folder, array, index));
    if (!(entry.live ? started : UNREQUESTED_END.test(entry.state))) return [];
    // Only the job that was running has used up a try.
    if (begun) for (const mark of ['running', 'paused'] as const) this.store.remove(begun, mark);
    return jobs.filter((job) => (begun && job !== begun) || this.countStalledTry(job) < MOST_STALLED_TRIES);
  }

  private countStalledTry(job: Job): number {
    const checkpointedAt = statSync(this.store.path(job, 'checkpoint'), { throwIfNoEntry: false })?.mtimeMs;
    const before = this.history.get(job) ?? { stalledTries: 0 };
    const stalledTries = checkpointedAt === before.checkpointedAt ? before.stalledTries + 1 : 0;
    this.history.set(job, { stalledTries, checkpointedAt });
    return stalledTries;
  }
}
