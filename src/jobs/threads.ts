import { availableParallelism } from 'node:os';
import { messageOf } from '../errors.js';
import type { GivenMeasurements } from '../runs/plan.js';
import { mostWorkers, workerLimits } from './address-space.js';
import { type BackEndOptions, costOf, type Ending, type Job, type Outcome } from './job.js';
import { performJob } from './perform.js';
import { JobStore } from './store.js';
import type { WorkerInput } from './worker.js';

/** A thread cannot load TypeScript, so it runs the built file, whether this one is built or not. */
const WORKER = new URL('../../dist/jobs/worker.js', import.meta.url).href;
/** Jobs handed out or waiting to be read, for each thread. The limit keeps a slow reader from filling memory. */
const LOOK_AHEAD = 4;
const PROGRESS_MILLISECONDS = 100;
/** A job that has not stopped this long after it was asked to is stuck in a user's function. */
const STOP_TIMEOUT_MILLISECONDS = 10_000;

/** Starting a thread takes about as long as this many attempted hops, or this many tiny jobs. */
const THREAD_START = { cost: 2e7, jobs: 50 };

/** Runs jobs one by one. `measurements` stands in for the plans' own. */
export async function* inThisThread(
  jobs: Job[],
  measurements: GivenMeasurements | undefined,
  { folder, signal }: BackEndOptions,
): AsyncGenerator<Outcome> {
  for (const job of jobs)
    if (!signal?.aborted) yield { ...(await performJob(job, { folder, signal, measurements })), job };
}

/** A user's own code always gets a thread, so that a hang or a crash in it spares the command. */
function isQuickerHere(jobs: Job[], { workers = 1 }: BackEndOptions): boolean {
  if (workers > 1 || jobs.length > THREAD_START.jobs || !jobs.every(({ plan }) => 'names' in plan.measure))
    return false;
  return jobs.reduce((sum, job) => sum + costOf(job), 0) < THREAD_START.cost;
}

/** Runs jobs on worker threads, starting them in order, and yields them as they end. */
export async function* onThreads(jobs: Job[], options: BackEndOptions): AsyncGenerator<Outcome> {
  if (isQuickerHere(jobs, options)) return yield* inThisThread(jobs, undefined, options);
  const { folder, signal, onRunning, onNotice, workers = availableParallelism() } = options;
  const { Piscina } = await import('piscina');
  if (signal?.aborted) return;
  const wanted = Math.min(workers, jobs.length);
  const threads = Math.min(wanted, mostWorkers(jobs.some(({ plan }) => 'pipeline' in plan.measure)));
  if (threads < wanted) onNotice?.(`Workers that fit the limit on address space (ulimit -v): ${threads} of ${wanted}.`);
  const pool = new Piscina<WorkerInput, Ending | undefined>({
    filename: WORKER,
    minThreads: threads,
    maxThreads: threads,
    execArgv: [],
    recordTiming: false,
    resourceLimits: workerLimits(),
  });
  // A thread that dies between jobs costs nothing: the pool replaces it.
  pool.on('error', () => undefined);
  // One job's advice serves for all.
  pool.once('message', (advice: string) => onNotice?.(advice));
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const shares: Float64Array[] = Array.from(
    { length: LOOK_AHEAD * threads },
    () => new Float64Array(new SharedArrayBuffer(8)),
  );
  const unread = new Map<Job, Float64Array>();
  const ended: [Job, Ending | undefined][] = [];
  let wake = (): void => undefined;
  let stopTimer: NodeJS.Timeout | undefined;
  let next = 0;

  const recordDeath = (job: Job, cause: unknown): Ending | undefined => {
    if (stopTimer) return undefined;
    const error = `its worker died: ${messageOf(cause)}`;
    if (folder !== undefined) new JobStore(folder).fail(job, error);
    return { error };
  };
  const start = async (job: Job, share: Float64Array): Promise<void> => {
    unread.set(job, share.fill(0));
    const ending = await pool.run({ job, folder, stop, share }).catch((cause) => recordDeath(job, cause));
    ended.push([job, ending]);
    wake();
  };
  const nextEnded = async (): Promise<[Job, Ending | undefined]> => {
    if (ended.length === 0) await new Promise<void>((resolve) => (wake = resolve));
    const [[job, ending]] = ended.splice(0, 1);
    shares.push(unread.get(job) as Float64Array);
    unread.delete(job);
    return [job, ending];
  };
  const halt = (): void => {
    Atomics.store(stop, 0, 1);
    stopTimer ??= setTimeout(() => pool.destroy(), STOP_TIMEOUT_MILLISECONDS);
  };
  const report = (): void => {
    const running = [...unread].map(([job, share]): [Job, number] => [job, share[0]]);
    // Resumed jobs leap to their checkpoints as they start, which is no guide to the time left.
    const starting =
      next <= LOOK_AHEAD * threads && unread.size === next && running.slice(0, threads).some(([, share]) => !share);
    if (!starting) onRunning?.(running);
  };

  signal?.addEventListener('abort', halt);
  const ticker = setInterval(report, PROGRESS_MILLISECONDS);
  try {
    for (;;) {
      while (!stopTimer && next < jobs.length && shares.length > 0) start(jobs[next++], shares.pop() as Float64Array);
      if (unread.size === 0) return;
      const [job, ending] = await nextEnded();
      if (ending) yield { ...ending, job };
    }
  } finally {
    // A reader that leaves early still lets the running jobs checkpoint.
    halt();
    while (unread.size > 0) await nextEnded();
    signal?.removeEventListener('abort', halt);
    clearInterval(ticker);
    clearTimeout(stopTimer);
    await pool.destroy();
  }
}
