import type { BackEndOptions, Job, Outcome } from './job.js';

/** A place that runs jobs. It knows nothing of what they do: it gets each to `performJob`, here or elsewhere. */
export interface BackEnd {
  /** Called before a folder with work to do is changed. It may refuse the folder. */
  prepare?(folder: string): Promise<void>;
  /** Starts the jobs in order, and yields them as they end. */
  run(jobs: Job[], options: BackEndOptions): AsyncIterable<Outcome>;
}

/** How an unfinished job stands with a back end that outlives the command. */
export interface Whereabouts {
  status: 'running' | 'waiting' | 'failed';
  /** The id that the back end knows it by. */
  task: string;
  error?: string;
}

/** Finds the unfinished jobs of a folder that a back end knows of, by their keys. */
export type Locate = (folder: string) => Promise<Map<string, Whereabouts>>;
