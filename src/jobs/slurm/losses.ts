import { existsSync, statSync } from 'node:fs';
import type { Job } from '../job.js';
import type { JobStore, Survey } from '../store.js';
import { logPath, type Task } from './arrays.js';

/** Ends that nobody asked for. */
const MISHAP = /^(TIMEOUT|PREEMPTED|NODE_FAIL|BOOT_FAIL|FAILED|OUT_OF_MEMORY)/;
/** A job fails when it has lost its task this many times in a row without getting any further. */
const MOST_SETBACKS = 2;

export function describeLoss(folder: string, { array, index, entry }: Task): string {
  const log = logPath(folder, array, index);
  const how = entry && !entry.live ? `ended as ${entry.state}` : 'left the queue';
  const advice = entry?.state === 'OUT_OF_MEMORY' ? '; ask for more memory, as in --sbatch=--mem=8G' : '';
  return `its Slurm task${entry ? ` ${entry.id}` : ''} ${how} without a result${advice}${existsSync(log) ? `; see ${log}` : ''}`;
}

/** Decides which jobs of a task that has gone get another. */
export class Losses {
  private readonly history = new Map<Job, { setbacks: number; checkpointedAt?: number }>();

  constructor(private readonly store: JobStore) {}

  worthAnotherTry({ jobs, entry }: Task, has: Survey): Job[] {
    // Slurm never got it.
    if (!entry) return jobs;
    // A cancelled task may leave no trace in the queue.
    const outOfTime = jobs.some((job) => has(job, 'paused')) && !entry.state.startsWith('CANCELLED');
    if (!outOfTime && !MISHAP.test(entry.state)) return [];
    // The jobs behind the one that was running are not to blame.
    const begun = jobs.find((job) => has(job, 'running') || has(job, 'paused'));
    if (begun) for (const mark of ['running', 'paused'] as const) this.store.remove(begun, mark);
    return jobs.filter((job) => (begun && job !== begun) || this.countSetback(job) < MOST_SETBACKS);
  }

  private countSetback(job: Job): number {
    const checkpointedAt = statSync(this.store.path(job, 'checkpoint'), { throwIfNoEntry: false })?.mtimeMs;
    const before = this.history.get(job) ?? { setbacks: 0 };
    const setbacks = checkpointedAt === before.checkpointedAt ? before.setbacks + 1 : 0;
    this.history.set(job, { setbacks, checkpointedAt });
    return setbacks;
  }
}
