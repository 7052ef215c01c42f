import { resolve } from 'node:path';
import { type AsyncIterableX, from } from 'ix/asynciterable/asynciterablex';
import { checkGuard } from '../files/lock-guard.js';
import type { BackEnd } from './back-end.js';
import { type BackEndOptions, costOf, type Job, type Outcome } from './job.js';
import { JobStore } from './store.js';

export interface JobProgress {
  /** Of all the work, from 0 to 1, with each job weighed by its cost. */
  share: number;
  done: number;
  failed: number;
  total: number;
}

export interface JobSetOptions extends Omit<BackEndOptions, 'onRunning'> {
  backEnd: BackEnd;
  onProgress?(progress: JobProgress): void;
  /** The jobs that this command has run before, which stay in the folder's list. */
  earlier?: Job[];
}

/** Each job once, longest first, so that no core is left with a long one at the end. An ensemble's stay in order. */
export function inStartOrder(jobs: Job[]): Job[] {
  const distinct = [...new Map(jobs.map((job) => [job.key, job])).values()];
  const ids = new Set<string>();
  const priority = (job: Job): number => (job.count ? 0 : costOf(job));
  return distinct
    .sort((one, other) => priority(other) - priority(one))
    .map((job) => {
      // Two lengths of one trajectory must not share a checkpoint while both run.
      if (ids.has(job.id)) return { ...job, id: job.key };
      ids.add(job.id);
      return job;
    });
}

async function* outcomes(jobs: Job[], options: JobSetOptions): AsyncGenerator<Outcome> {
  const { backEnd, onProgress, onNotice } = options;
  const folder = options.folder === undefined ? undefined : resolve(options.folder);
  const store = folder === undefined ? undefined : new JobStore(folder);
  const totalCost = jobs.reduce((sum, job) => sum + costOf(job), 0);
  const count = { done: 0, failed: 0, total: jobs.length };
  let endedCost = 0;
  const countEnded = ({ job, result }: Outcome): void => {
    if (result?.interrupted) return;
    count[result ? 'done' : 'failed']++;
    endedCost += costOf(job);
  };
  const onRunning = (running: [Job, number][]): void => {
    const cost = running.reduce((sum, [job, share]) => sum + share * costOf(job), endedCost);
    onProgress?.({ ...count, share: cost / totalCost });
  };

  if (folder !== undefined && store?.lacksAny(jobs)) await backEnd.prepare?.(folder);
  store?.begin([...(options.earlier ?? []), ...jobs]);
  const has = store?.listFiles();
  const missing: Job[] = [];
  for (const job of jobs) {
    const result = has?.(job, 'result') ? store?.result(job) : undefined;
    if (result) {
      countEnded({ job, result });
      yield { job, result };
    } else {
      if (has?.(job, 'result')) store?.remove(job, 'result');
      missing.push(job);
    }
  }
  if (count.done > 0) onNotice?.(`Jobs done already: ${count.done} of ${count.total}.`);
  if (missing.length === 0) return;

  for await (const outcome of backEnd.run(missing, { ...options, folder, onRunning })) {
    // Without the lock, every other job would run only to fail.
    if (folder !== undefined && !outcome.result) checkGuard(folder);
    countEnded(outcome);
    yield outcome;
  }
}

/**
 * Runs whichever jobs the folder has no result for, and yields every job as it ends, the kept ones first. A job that
 * fails is an outcome like any other. Jobs with equal keys count as one.
 */
export function runJobs(jobs: Job[], options: JobSetOptions): AsyncIterableX<Outcome> {
  return from(outcomes(inStartOrder(jobs), options));
}
