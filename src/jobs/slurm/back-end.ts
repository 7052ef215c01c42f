import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf } from '../../errors.js';
import type { Locate, Whereabouts } from '../back-end.js';
import type { BackEndOptions, Ending, Job, Outcome } from '../job.js';
import { JobStore } from '../store.js';
import {
  cancelCommand,
  forgetArray,
  liveTasks,
  logPath,
  splitIntoArrays,
  storeArray,
  submittedTasks,
  type Task,
} from './arrays.js';
import { arrayLimit, callSlurm, readQueue, requireSlurm } from './client.js';
import type { SlurmOptions } from './options.js';
import { submissionOf } from './script.js';

/** The folder and the queue are looked at less often as the wait grows: after this share of it, within these limits. */
const POLL = { share: 0.05, folder: [200, 5000], queue: [1000, 60_000] };
/** A shared disk may show a file this long after a node wrote it. */
const DISK_LAG_MILLISECONDS = 90_000;
/** Reasons for waiting that will not pass by themselves. */
const STUCK = /held|^Partition(Config|TimeLimit|NodeLimit|Inactive)|^Invalid|NeverSatisfied|PerJob|BadConstraints/i;

/** The scripts that would be submitted for the jobs that are neither done nor in the queue. Writes nothing. */
export async function scriptsFor(jobs: Job[], slurm: SlurmOptions, options: BackEndOptions): Promise<string[]> {
  const folder = resolve(options.folder as string);
  const queued = new Set((await liveTasks(folder)).map(({ job }) => job.key));
  const has = new JobStore(folder).survey();
  const missing = jobs.filter((job) => !has(job, 'result') && !queued.has(job.key));
  const arrays = splitIntoArrays(missing, await arrayLimit());
  return arrays.map((array) => submissionOf(folder, array, slurm, options.workers).script);
}

/** A task for each job: the one that it has in the queue, or a new one. */
async function submit(folder: string, jobs: Job[], slurm: SlurmOptions, options: BackEndOptions): Promise<Task[]> {
  const { signal, workers, onNotice } = options;
  const earlier = await submittedTasks(folder);
  const live = new Map(earlier.filter(({ entry }) => entry?.live).map((task) => [task.job.key, task]));
  const busy = new Set([...live.values()].map(({ array }) => array));
  for (const array of new Set(earlier.map((task) => task.array))) if (!busy.has(array)) forgetArray(folder, array);
  // The queue is read before the folder, so a task that ends between the two is not missed.
  const has = new JobStore(folder).survey();
  const tasks = jobs.flatMap((job) => live.get(job.key) ?? (has(job, 'result') ? { job, array: '', index: 0 } : []));
  if (tasks.length > 0) onNotice?.(`Jobs on Slurm already: ${tasks.length}.`);

  const missing = jobs.filter((job) => !live.has(job.key) && !has(job, 'result'));
  for (const array of missing.length > 0 ? splitIntoArrays(missing, await arrayLimit()) : []) {
    if (signal?.aborted) break;
    storeArray(folder, array);
    const { options: words, script } = submissionOf(folder, array, slurm, workers);
    const reply = await callSlurm('sbatch', [...words, '--parsable'], script).catch((error) => {
      if (signal?.aborted) return undefined;
      const rest = tasks.length > 0 ? `\n${tasks.length} jobs are in the queue; the same command submits the rest` : '';
      throw new InputError(`${messageOf(error)}${rest}`);
    });
    if (reply === undefined) break;
    const id = /^\d+/m.exec(reply)?.[0];
    onNotice?.(`Submitted Slurm array ${id}, with ${array.jobs.length} of the jobs.`);
    for (const [index, job] of array.jobs.entries()) {
      const entry = { id: `${id}_${index}`, state: 'PENDING', reason: '', live: true };
      tasks.push({ job, array: array.name, index, entry });
    }
  }
  return tasks;
}

export const locateOnSlurm: Locate = async (folder) => {
  const located = new Map<string, Whereabouts>();
  for (const task of await submittedTasks(folder)) {
    const { entry, job } = task;
    if (entry?.live)
      located.set(job.key, { status: entry.state === 'RUNNING' ? 'running' : 'waiting', task: entry.id });
    else if (entry && !located.has(job.key))
      located.set(job.key, { status: 'failed', task: entry.id, error: describeLoss(folder, task) });
  }
  return located;
};

function describeLoss(folder: string, { array, index, entry }: Task): string {
  const log = logPath(folder, array, index);
  const how = entry && !entry.live ? `ended as ${entry.state}` : 'left the queue';
  return `its Slurm task${entry ? ` ${entry.id}` : ''} ${how} without a result${existsSync(log) ? `; see ${log}` : ''}`;
}

/** Follows tasks through the queue. Only the folder says that one is done; the queue says that one never will be. */
class Watch {
  private readonly absentSince = new Map<Task, number>();
  private readonly said = new Set<string>();
  private readonly began = performance.now();
  private readAt = performance.now();

  constructor(private readonly onNotice: BackEndOptions['onNotice']) {}

  interval([shortest, longest]: number[]): number {
    return Math.min(longest, Math.max(shortest, POLL.share * (performance.now() - this.began)));
  }

  async refresh(tasks: Set<Task>): Promise<void> {
    if (performance.now() - this.readAt < this.interval(POLL.queue)) return;
    const queue = await readQueue([...new Set([...tasks].map(({ array }) => array))]).catch((error) =>
      this.sayOnce(`Still waiting, although ${messageOf(error)}`),
    );
    this.readAt = performance.now();
    if (!queue) return;
    for (const task of tasks) {
      const entry = queue.get(`${task.array} ${task.index}`);
      task.entry = entry ?? task.entry;
      if (entry?.live) this.absentSince.delete(task);
      else if (!this.absentSince.has(task)) this.absentSince.set(task, this.readAt);
      if (entry?.live && STUCK.test(entry.reason)) this.sayOnce(`Slurm is holding jobs back: ${entry.reason}.`);
    }
  }

  /** It takes two readings, as a task that is being requeued may look ended for a moment. */
  isLost(task: Task): boolean {
    const absence = this.readAt - (this.absentSince.get(task) ?? Infinity);
    return absence > (task.entry?.state === 'COMPLETED' ? DISK_LAG_MILLISECONDS : 0);
  }

  private sayOnce(message: string): undefined {
    if (!this.said.has(message)) this.onNotice?.(message);
    this.said.add(message);
  }
}

/** Runs jobs as Slurm arrays over a shared folder, and yields them as they end. Leaving early leaves them running. */
export async function* onSlurm(jobs: Job[], slurm: SlurmOptions, options: BackEndOptions): AsyncGenerator<Outcome> {
  const { signal, onRunning, onNotice } = options;
  const folder = options.folder as string;
  const store = new JobStore(folder);
  await requireSlurm();
  const tasks = await submit(folder, jobs, slurm, options);
  const waiting = new Set(tasks);
  const watch = new Watch(onNotice);
  const endingOf = (task: Task, has: ReturnType<JobStore['survey']>): Ending | undefined => {
    const result = has(task.job, 'result') ? store.result(task.job) : undefined;
    if (result) return { result };
    const failure = has(task.job, 'failure') ? store.failure(task.job) : undefined;
    if (failure === undefined && !watch.isLost(task)) return undefined;
    const error = failure ?? describeLoss(folder, task);
    store.fail(task.job, error);
    return { error };
  };

  while (waiting.size > 0 && !signal?.aborted) {
    onRunning?.([]);
    await sleep(watch.interval(POLL.folder), undefined, { signal }).catch(() => undefined);
    await watch.refresh(waiting);
    const has = store.survey();
    for (const task of waiting) {
      const ending = endingOf(task, has);
      if (!ending) continue;
      waiting.delete(task);
      yield { ...ending, job: task.job };
    }
  }
  if (waiting.size > 0) onNotice?.(`The jobs carry on in Slurm. To stop them: ${cancelCommand([...waiting])}`);
}
