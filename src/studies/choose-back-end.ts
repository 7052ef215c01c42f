import type { BackEnd } from '../jobs/back-end.js';
import { refuseLiveJobs } from '../jobs/slurm/arrays.js';
import { onSlurm } from '../jobs/slurm/back-end.js';
import type { SlurmOptions } from '../jobs/slurm/options.js';
import { JobStore } from '../jobs/store.js';
import { inThisThread, onThreads } from '../jobs/threads.js';
import type { GivenMeasurements } from '../runs/plan.js';

/** Where jobs run. `measurements` stands in for the plans' own, and keeps the jobs in this thread with its closures. */
export function backEndFor(slurm?: SlurmOptions, measurements?: GivenMeasurements): BackEnd {
  if (slurm) return { run: (jobs, options) => onSlurm(jobs, slurm, options) };
  if (measurements) return { run: (jobs, options) => inThisThread(jobs, measurements, options) };
  return {
    async prepare(folder) {
      await refuseLiveJobs(folder, 'add --slurm to wait for them');
      new JobStore(folder).removeDrafts();
    },
    run: onThreads,
  };
}
