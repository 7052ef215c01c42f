import { resolve } from 'node:path';
import { type AsyncIterableX, from } from 'ix/asynciterable/asynciterablex';
import { type BackEndOptions, costOf, type Job, type Outcome } from './job.js';
import { performJob } from './perform.js';
import { liveTasks, refuseLiveTasks } from './slurm/arrays.js';
import { onSlurm } from './slurm/back-end.js';
import type { SlurmOptions } from './slurm/options.js';
import { JobStore } from './store.js';
import { onThreads } from './threads.js';

export interface Progress {
  /** Of all the work, from 0 to 1, with each job weighed by its cost. */
  share: number;
  done: number;
  failed: number;
  total: number;
}

export interface JobSetOptions extends Omit<BackEndOptions, 'onRunning'> {
  /** Runs the jobs on Slurm, which needs a `folder`. */
  slurm?: SlurmOptions;
  /** Stands in for the plans' measurements. Closures cannot leave this thread, so the jobs then run in it. */
  measurements?: Record<string, unknown>;
  onProgress?(progress: Progress): void;
}

/** Each job once, longest first, so that no core is left with a long one at the end. */
export function lineUp(jobs: Job[]): Job[] {
  const distinct = [...new Map(jobs.map((job) => [job.key, job])).values()];
  const ids = new Set<string>();
  return distinct
    .sort((one, other) => costOf(other) - costOf(one))
    .map((job) => {
      // Two lengths of one trajectory must not share a checkpoint while both run.
      if (ids.has(job.id)) return { ...job, id: job.key };
      ids.add(job.id);
      return job;
    });
}

async function* inThisThread(jobs: Job[], { signal, measurements }: JobSetOptions): AsyncGenerator<Outcome> {
  for (const job of jobs) if (!signal?.aborted) yield { ...(await performJob(job, { signal, measurements })), job };
}

async function* outcomes(jobs: Job[], options: JobSetOptions): AsyncGenerator<Outcome> {
  const { slurm, onProgress, onNotice } = options;
  const folder = options.folder === undefined ? undefined : resolve(options.folder);
  const store = folder === undefined ? undefined : new JobStore(folder);
  const totalCost = jobs.reduce((sum, job) => sum + costOf(job), 0);
  const count = { done: 0, failed: 0, total: jobs.length };
  let endedCost = 0;
  const tally = ({ job, result }: Outcome): void => {
    if (result?.interrupted) return;
    count[result ? 'done' : 'failed']++;
    endedCost += costOf(job);
  };
  const onRunning = (running: [Job, number][]): void => {
    const cost = running.reduce((sum, [job, share]) => sum + share * costOf(job), endedCost);
    onProgress?.({ ...count, share: cost / totalCost });
  };

  if (folder !== undefined && !slurm) {
    refuseLiveTasks(folder, await liveTasks(folder), 'add --slurm to wait for them');
    store?.sweepDrafts();
  }
  store?.begin(jobs);
  const has = store?.survey();
  const missing: Job[] = [];
  for (const job of jobs) {
    const result = has?.(job, 'result') ? store?.result(job) : undefined;
    if (result) {
      tally({ job, result });
      yield { job, result };
    } else {
      if (has?.(job, 'result')) store?.remove(job, 'result');
      missing.push(job);
    }
  }
  if (count.done > 0) onNotice?.(`Jobs done already: ${count.done} of ${count.total}.`);
  if (missing.length === 0) return;

  const shared = { ...options, folder, onRunning };
  const backEnd = options.measurements ? inThisThread : onThreads;
  for await (const outcome of slurm ? onSlurm(missing, slurm, shared) : backEnd(missing, shared)) {
    tally(outcome);
    yield outcome;
  }
}

/**
 * Runs whichever jobs the folder has no result for, and yields every job as it ends, the kept ones first. A job that
 * fails is an outcome like any other. Jobs with equal keys count as one.
 */
export function runJobs(jobs: Job[], options: JobSetOptions = {}): AsyncIterableX<Outcome> {
  return from(outcomes(lineUp(jobs), options));
}
