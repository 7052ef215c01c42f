import { messageOf, type WarningHandler } from '../errors.js';
import type { Params } from '../models/result.js';
import { holderOf } from '../store/lock.js';
import type { Locate } from './back-end.js';
import type { Job } from './job.js';
import { JobStore } from './store.js';

export const STATES = ['done', 'running', 'waiting', 'unfinished', 'failed'] as const;

export interface JobStatus {
  /** A job is `waiting` if something will run it, and `unfinished` if that takes the command again. */
  status: (typeof STATES)[number];
  params: Params;
  replica: number;
  /** In an ensemble: how many replicas it runs, from that one on. */
  count?: number;
  seed: number;
  /** Its task's id on a cluster. */
  task?: string;
  error?: string;
}

/** How each job of the latest command in a folder stands. Changes nothing. */
export async function jobStatuses(folder: string, locate: Locate, onWarning: WarningHandler): Promise<JobStatus[]> {
  const store = new JobStore(folder);
  const jobs = store.jobs();
  const located = store.lacksAny(jobs)
    ? await locate(folder).catch((error) =>
        onWarning(`jobs on a cluster are shown as unfinished, as ${messageOf(error)}`),
      )
    : undefined;
  const has = store.listFiles();
  const commandIsRunning = holderOf(folder) !== undefined;

  const stateOf = (job: Job): Pick<JobStatus, 'status' | 'error'> => {
    if (has(job, 'result')) return { status: 'done' };
    if (has(job, 'failure')) return { status: 'failed', error: store.failure(job) };
    const remote = located?.get(job.key);
    if (remote && (remote.status !== 'failed' || !commandIsRunning)) return remote;
    if (commandIsRunning) return { status: has(job, 'running') ? 'running' : 'waiting' };
    return { status: 'unfinished' };
  };
  return jobs.map((job) => {
    const { params, seed } = job.plan;
    return { ...stateOf(job), params, replica: job.replica, count: job.count, seed, task: located?.get(job.key)?.task };
  });
}
