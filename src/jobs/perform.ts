import { tap } from 'rxjs';
import { InputError, messageOf } from '../errors.js';
import type { ResultDocument } from '../models/result.js';
import { type ExecuteOptions, executeRun } from '../runs/execute.js';
import { fingerprintOf } from '../runs/pipeline/load.js';
import type { MeasureSpec } from '../runs/plan.js';
import { executeReplicas } from '../runs/replicas.js';
import { type Ending, isBrief, type Job } from './job.js';
import { JobStore } from './store.js';

export interface PerformOptions extends Pick<ExecuteOptions, 'signal' | 'measurements'> {
  folder?: string;
  /** Called often, with the share of the job's time that has passed. */
  onProgress?(share: number): void;
}

/** A job is marked as running only after this long, which spares tiny ones a file. */
const UNMARKED_MILLISECONDS = 50;

/** A job may start days after it was planned. */
function checkUnchanged(measure: MeasureSpec): void {
  if ('pipeline' in measure && fingerprintOf(measure.pipeline) !== measure.fingerprint)
    throw new InputError(`${measure.pipeline} has changed since this job was planned`);
}

async function executeOne(
  job: Job,
  { onProgress, ...options }: ExecuteOptions & PerformOptions,
): Promise<ResultDocument> {
  const { history, ...measured } = await executeRun(job.plan, {
    ...options,
    checkpointAtEnd: !isBrief(job),
    running: job.history ? 'milestones' : 'none',
    watch: { packets: tap((packet) => 'until' in packet && onProgress?.(packet.until / job.plan.time)) },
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
    if (!options.measurements) checkUnchanged(plan.measure);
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
