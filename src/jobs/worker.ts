import { parentPort } from 'node:worker_threads';
import { settingsOf } from '../models/result.js';
import { formatParams } from '../sinks/format.js';
import type { Ending, Job } from './job.js';
import { performJob } from './perform.js';

/** The two arrays are shared with the main thread, which a busy worker could not hear by messages. */
export interface WorkerInput {
  job: Job;
  folder?: string;
  /** Not 0 once the job should stop. */
  stop: Int32Array;
  /** Receives the share of the job that is done. */
  share: Float64Array;
}

/** Undefined for a job that was called off before it began. */
export default async function work({ job, folder, stop, share }: WorkerInput): Promise<Ending | undefined> {
  if (Atomics.load(stop, 0)) return undefined;
  const controller = new AbortController();
  const onProgress = (done: number): void => {
    share[0] = done;
    if (Atomics.load(stop, 0)) controller.abort();
  };
  const onAdvice = (advice: string): void =>
    parentPort?.postMessage(`At ${formatParams(settingsOf(job.plan))}: ${advice}`);
  return performJob(job, { folder, signal: controller.signal, onProgress, onAdvice });
}
