import { tap } from 'rxjs';
import { messageOf, type WarningHandler } from '../errors.js';
import type { Result, ResultDocument } from '../models/result.js';
import { zeroAdviser } from '../operators/until-precision.js';
import { type ExecuteOptions, executeRun } from '../runs/execute.js';
import { executeReplicas } from '../runs/replicas.js';
import { type Ending, isBrief, type Job } from './job.js';
import { JobStore } from './store.js';

export interface PerformOptions extends Pick<ExecuteOptions, 'signal' | 'measurements'> {
  folder?: string;
  /** Called often, with the share of the job's time that has passed. */
  onProgress?(share: number): void;
  /** Hears, while the job runs, that its precision may never be reached. */
  onAdvice?: WarningHandler;
}

/** A job is marked as running only after this long, which spares tiny ones a file. */
const UNMARKED_MILLISECONDS = 50;

async function executeOne(
  job: Job,
  { onProgress, onAdvice, ...options }: ExecuteOptions & PerformOptions,
): Promise<ResultDocument> {
  const advise = onAdvice && job.plan.precision && zeroAdviser(job.plan.precision, onAdvice);
  const { history, ...measured } = await executeRun(job.plan, {
    ...options,
    withTotals: true,
    checkpointAtEnd: !isBrief(job),
    running: job.history || advise ? 'milestones' : 'none',
    watch: {
      packets: tap((packet) => 'until' in packet && onProgress?.(packet.until / job.plan.time)),
      results: advise && tap<Result>(advise),
    },
  });
  return job.history ? { ...measured, history } : measured;
}

/** Runs a job in this thread, from its checkpoint if it has one, and stores how it ended. Every back end calls this. */
export async function performJob(job: Job, { folder, onProgress, ...options }: PerformOptions): Promise<Ending> {
  const { plan, count } = job;
  const store = folder === undefined ? undefined : new JobStore(folder);
  const began = performance.now();
  let marked = false;
  const notice = (share: number): void => {
    onProgress?.(share);
    if (!store || marked || performance.now() - began < UNMARKED_MILLISECONDS) return;
    store.mark(job, 'running');
    marked = true;
  };
  try {
    const settings = { ...options, checkpoint: store?.path(job, 'checkpoint'), onProgress: notice };
    const result = await (count ? executeReplicas(plan, [job.replica, count], settings) : executeOne(job, settings));
    if (!result.interrupted) store?.keep(job, { result });
    if (marked) store?.remove(job, 'running');
    return { result };
  } catch (fault) {
    const error = messageOf(fault);
    store?.fail(job, error);
    return { error };
  }
}
