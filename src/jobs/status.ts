import { messageOf, type WarningHandler } from '../errors.js';
import type { Params } from '../models/result.js';
import { holderOf } from '../store/lock.js';
import type { Job } from './job.js';
import { submittedTasks, type Task } from './slurm/arrays.js';
import { describeLoss } from './slurm/back-end.js';
import { JobStore } from './store.js';

export const STATES = ['done', 'running', 'waiting', 'unfinished', 'failed'] as const;

export interface JobStatus {
  /** A job is `waiting` if something will run it, and `unfinished` if that takes the command again. */
  status: (typeof STATES)[number];
  params: Params;
  replica: number;
  seed: number;
  /** Its task's id in Slurm. */
  task?: string;
  error?: string;
}

/** How each job of the latest command in a folder stands. Changes nothing. */
export async function jobStatuses(folder: string, onWarning: WarningHandler): Promise<JobStatus[]> {
  const store = new JobStore(folder);
  const jobs = store.jobs();
  const early = store.survey();
  const submitted = jobs.every((job) => early(job, 'result'))
    ? []
    : await submittedTasks(folder).catch((error): Task[] => {
        onWarning(`jobs on Slurm are shown as unfinished, as ${messageOf(error)}`);
        return [];
      });
  const tasks = new Map<string, Task>();
  for (const task of submitted) if (!tasks.get(task.job.key)?.entry?.live) tasks.set(task.job.key, task);
  const has = store.survey();
  const attended = holderOf(folder) !== undefined;

  const stateOf = (job: Job, task?: Task): Pick<JobStatus, 'status' | 'error'> => {
    if (has(job, 'result')) return { status: 'done' };
    if (has(job, 'failure')) return { status: 'failed', error: store.failure(job) };
    if (task?.entry?.live) return { status: task.entry.state === 'RUNNING' ? 'running' : 'waiting' };
    if (attended) return { status: has(job, 'running') ? 'running' : 'waiting' };
    return task?.entry ? { status: 'failed', error: describeLoss(folder, task) } : { status: 'unfinished' };
  };
  return jobs.map((job) => {
    const task = tasks.get(job.key);
    const { params, seed } = job.plan;
    return { ...stateOf(job, task), params, replica: job.replica, seed, task: task?.entry?.id };
  });
}
