import type { BackEndOptions, Job, Outcome } from './job.js';

/** Runs jobs by handing each to `performJob`, on this machine or another. */
export interface BackEnd {
  /** Called before a folder with work to do is changed. It may refuse the folder. */
  prepare?(folder: string): Promise<void>;
  /** Starts the jobs in order, and yields them as they end. */
  run(jobs: Job[], options: BackEndOptions): AsyncIterable<Outcome>;
}

/** The status of an unfinished job on a back end that outlives the command. */
export interface RemoteStatus {
  status: 'running' | 'waiting' | 'failed';
  /** The id that the back end knows it by. */
  task: string;
  error?: string;
}

/** Finds the unfinished jobs of a folder that a back end knows of, by their keys. */
export type Locate = (folder: string) => Promise<Map<string, RemoteStatus>>;
