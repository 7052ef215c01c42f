import { messageOf } from '../../errors.js';
import type { Job } from '../job.js';
import { performJob } from '../perform.js';
import { JobStore } from '../store.js';
import { readArray } from './arrays.js';
import { callSlurm } from './client.js';

export interface TaskSettings {
  folder: string;
  array: string;
  /** As scontrol takes it: 12_3. */
  id: string;
  /** Stops the task. Its reason is the name of the signal, where SIGUSR2 says that the time limit is near. */
  signal: AbortSignal;
  log(message: string): void;
}

async function requeue(job: Job, { folder, id, log }: TaskSettings): Promise<void> {
  try {
    await callSlurm('scontrol', ['requeue', id]);
  } catch (error) {
    log(`${messageOf(error)}; the command that waits for this job, or else the next one, submits it again`);
    new JobStore(folder).mark(job, 'paused');
  }
}

/** Runs a task's jobs in turn, and says whether all have a result. It may be run any number of times. */
export async function runTask(settings: TaskSettings): Promise<boolean> {
  const { folder, array, id, signal, log } = settings;
  const jobs = readArray(folder, array)[Number(id.split('_')[1])];
  if (!jobs) throw new Error(`${folder} has no task ${id} of ${array}: is it on a disk that this node shares?`);
  const store = new JobStore(folder);
  const failed = new Set<Job>();
  function* jobsToRun(): Generator<Job> {
    for (const job of jobs) if (!store.result(job)) yield job;
    // A new command clears the failures, and then counts on this task to try those jobs again.
    for (const job of [...failed]) if (store.failure(job) === undefined && failed.delete(job)) yield job;
  }

  for (const job of jobsToRun()) {
    // The marker tells which job was running if the task dies.
    store.mark(job, 'running');
    const { result, error } = await performJob(job, { folder, signal });
    store.remove(job, 'running');
    if (!result) {
      log(`error: ${error}`);
      failed.add(job);
    }
    if (!signal.aborted) continue;
    const next = result?.interrupted ? job : jobs.find((other) => !failed.has(other) && !store.result(other));
    if (!next) break;
    const outOfTime = signal.reason === 'SIGUSR2';
    const where = result?.interrupted
      ? `checkpointed at time ${result.time} of ${job.plan.time}`
      : 'stopped between jobs';
    log(`${where}${outOfTime ? ', near the time limit' : ''}`);
    if (outOfTime) await requeue(next, settings);
    return false;
  }
  return failed.size === 0;
}
