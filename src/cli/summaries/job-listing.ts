import { type JobStatus, STATES } from '../../jobs/status.js';
import { formatColumns, formatParams } from '../../sinks/format.js';

const JOBS_SHOWN = 20;

export function jobCounts(jobs: JobStatus[]): Record<string, number> {
  return Object.fromEntries(STATES.map((state) => [state, jobs.filter(({ status }) => status === state).length]));
}

/** A line for each of the first few jobs in each state, with the parameters that tell them apart. */
export function jobLines(jobs: JobStatus[]): string {
  const differs = ([name]: [string, unknown]): boolean => varied.has(name);
  const varied = new Set(
    jobs.flatMap(({ params }) => Object.keys(params).filter((name) => params[name] !== jobs[0].params[name])),
  );
  const rows = STATES.flatMap((state) => {
    const all = jobs.filter(({ status }) => status === state);
    const shown = all.slice(0, JOBS_SHOWN).map(({ params, replica, count, seed, task, error }) => [
      state,
      formatParams({
        ...Object.fromEntries(Object.entries(params).filter(differs)),
        ...(count ? { replicas: `${replica}–${replica + count - 1}` } : { replica }),
      }),
      `seed ${seed}`,
      error ?? (task ? `Slurm task ${task}` : ''),
    ]);
    return all.length > JOBS_SHOWN ? [...shown, [state, `and ${all.length - JOBS_SHOWN} more`]] : shown;
  });
  return formatColumns(rows);
}
