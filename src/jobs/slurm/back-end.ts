import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Locate, RemoteStatus } from '../back-end.js';
import type { BackEndOptions, Ending, Job, Outcome } from '../job.js';
import { type FileListing, JobStore } from '../store.js';
import { arraysIn, cancelCommand, forgetArray, liveTasks, newArray, openTasks, type Task } from './arrays.js';
import { Backlog } from './backlog.js';
import { PACE, requireSlurm } from './client.js';
import { readClusterLimits, refuseWholeNodes } from './cluster-limits.js';
import type { SlurmOptions } from './options.js';
import { pack } from './packing.js';
import { QueueMonitor } from './queue-monitor.js';
import { describeLoss, RetryPolicy } from './retry-policy.js';
import { submissionOf } from './script.js';

const keysIn = (tasks: Iterable<Task>): Set<string> =>
  new Set([...tasks].flatMap(({ jobs }) => jobs.map(({ key }) => key)));

/** The scripts that would be submitted for the jobs that are neither done nor in the queue. Writes nothing. */
export async function scriptsFor(
  jobs: Job[],
  slurm: SlurmOptions,
  { workers, ...options }: BackEndOptions,
): Promise<string[]> {
  const folder = resolve(options.folder as string);
  const queued = keysIn(await liveTasks(folder));
  const has = new JobStore(folder).listFiles();
  const packs = pack(
    jobs.filter((job) => !has(job, 'result') && !queued.has(job.key)),
    workers,
  );
  const limits = await readClusterLimits(slurm);
  refuseWholeNodes(limits, packs.length);
  const scripts = [];
  while (packs.length > 0)
    scripts.push(
      submissionOf(folder, newArray(packs.splice(0, limits.arrayLimit)), slurm, { ...limits, workers }).script,
    );
  return scripts;
}

export const locateOnSlurm: Locate = async (folder) => {
  const located = new Map<string, RemoteStatus>();
  for (const task of await openTasks(folder)) {
    const { entry, jobs } = task;
    for (const [place, { key }] of jobs.entries()) {
      if (entry?.live)
        located.set(key, { status: entry.state === 'RUNNING' && place === 0 ? 'running' : 'waiting', task: entry.id });
      else if (entry && !located.has(key))
        located.set(key, { status: 'failed', task: entry.id, error: describeLoss(folder, task) });
    }
  }
  return located;
};

/** The tasks that an earlier command left in the queue, each with those of its jobs that are wanted now. */
async function adoptTasks(folder: string, wanted: Job[]): Promise<Set<Task>> {
  const live = await liveTasks(folder);
  const busy = new Set(live.map(({ array }) => array));
  for (const array of arraysIn(folder)) if (!busy.has(array)) forgetArray(folder, array);
  const unclaimed = new Map(wanted.map((job) => [job.key, job]));
  for (const task of live) {
    task.jobs = task.jobs.flatMap(({ key }) => unclaimed.get(key) ?? []);
    for (const { key } of task.jobs) unclaimed.delete(key);
  }
  return new Set(live.filter(({ jobs }) => jobs.length > 0));
}

function endingOf(job: Job, store: JobStore, has: FileListing): Ending | undefined {
  const result = has(job, 'result') ? store.result(job) : undefined;
  const error = !result && has(job, 'failure') ? store.failure(job) : undefined;
  return result ? { result } : error === undefined ? undefined : { error };
}

/** Runs jobs as Slurm arrays over a shared folder, and yields them as they end. Leaving early leaves them running. */
export async function* onSlurm(jobs: Job[], slurm: SlurmOptions, options: BackEndOptions): AsyncGenerator<Outcome> {
  const { signal, onRunning, onNotice } = options;
  const folder = options.folder as string;
  const store = new JobStore(folder);
  await requireSlurm();
  const backlog = new Backlog({ ...options, folder, slurm, limits: await readClusterLimits(slurm) });
  const [monitor, retries] = [new QueueMonitor(onNotice), new RetryPolicy(folder, store)];
  const tasks = await adoptTasks(folder, jobs);
  const adopted = keysIn(tasks);
  if (adopted.size > 0) onNotice?.(`Jobs on Slurm already: ${adopted.size}.`);

  /** Yields those that have ended, and returns the rest. */
  function* collect(some: Job[], has: FileListing): Generator<Outcome, Job[]> {
    const rest = [];
    for (const job of some) {
      const ending = endingOf(job, store, has);
      if (ending) yield { ...ending, job };
      else rest.push(job);
    }
    return rest;
  }
  function* failOrRetry(task: Task, has: FileListing): Generator<Outcome, Job[]> {
    const again = new Set(retries.jobsToRetry(task, has));
    const error = describeLoss(folder, task);
    for (const job of task.jobs.filter((job) => !again.has(job))) {
      store.fail(job, error);
      yield { error, job };
    }
    return [...again];
  }

  // The queue is always read before the folder, so a task that ends between the two is not missed.
  backlog.add(
    yield* collect(
      jobs.filter(({ key }) => !adopted.has(key)),
      store.listFiles(),
    ),
  );
  await backlog.submit(tasks);
  while (tasks.size + backlog.jobCount > 0 && !signal?.aborted) {
    onRunning?.([]);
    await sleep(monitor.interval(PACE.folder), undefined, { signal }).catch(() => undefined);
    const refreshed = !signal?.aborted && (await monitor.refresh(tasks));
    const has = store.listFiles();
    for (const task of tasks) {
      task.jobs = yield* collect(task.jobs, has);
      if (task.jobs.length > 0 && !monitor.isGone(task)) continue;
      tasks.delete(task);
      if (task.jobs.length > 0) backlog.add(yield* failOrRetry(task, has));
    }
    if (refreshed) await backlog.submit(tasks);
  }
  if (tasks.size > 0) onNotice?.(`The jobs carry on in Slurm. To stop them: ${cancelCommand([...tasks])}`);
  if (backlog.jobCount > 0) onNotice?.(`Jobs that only the same command will submit: ${backlog.jobCount}.`);
}
