// A run folder's jobs/ holds KEY.result, KEY.failure and ID.checkpoint, the latest command's list, and empty markers:
// KEY.running, and KEY.paused for a job that ran out of time and could not requeue its task.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, fileError } from '../errors.js';
import { removeFile, writeAtomically } from '../files/write.js';
import type { ResultDocument } from '../models/result.js';
import { readChecksummed, writeChecksummed } from '../store/checksummed.js';
import type { Ending, Job } from './job.js';

type StatusMarker = 'running' | 'paused';
type FileKind = 'result' | 'failure' | 'checkpoint' | StatusMarker;

/** Which files there were at one moment. */
export type FileListing = (job: Job, kind: FileKind) => boolean;

/** The names in a folder, which need not exist. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw fileError('read', folder, error);
  }
}

const nameOf = (job: Job, kind: FileKind): string => `${kind === 'checkpoint' ? job.id : job.key}.${kind}`;

/** The jobs' files in a run folder. Each is replaced whole, so any number of machines can share them. */
export class JobStore {
  private readonly directory: string;

  constructor(folder: string) {
    this.directory = join(folder, 'jobs');
  }

  path(job: Job, kind: FileKind): string {
    return join(this.directory, nameOf(job, kind));
  }

  listFiles(): FileListing {
    const names = new Set(namesIn(this.directory));
    return (job, kind) => names.has(nameOf(job, kind));
  }

  lacksAny(jobs: Job[]): boolean {
    const has = this.listFiles();
    return jobs.some((job) => !has(job, 'result'));
  }

  holdsWork(): boolean {
    return namesIn(this.directory).some((name) => /\.(result|checkpoint)$/.test(name));
  }

  result(job: Job): ResultDocument | undefined {
    return readChecksummed(this.path(job, 'result'));
  }

  failure(job: Job): string | undefined {
    return readChecksummed(this.path(job, 'failure'));
  }

  keep(job: Job, { result, error }: Ending): void {
    writeChecksummed(this.path(job, result ? 'result' : 'failure'), result ?? error);
  }

  /** Notes a failure for `inspect` if it can. The failure itself may be that the disk is full. */
  fail(job: Job, error: string): void {
    try {
      this.keep(job, { error });
      this.remove(job, 'running');
    } catch {
      // The caller reports the first fault.
    }
  }

  mark(job: Job, mark: StatusMarker): void {
    writeAtomically(this.path(job, mark), '');
  }

  remove(job: Job, kind: FileKind): void {
    removeFile(this.path(job, kind));
  }

  jobs(): Job[] {
    return readChecksummed(join(this.directory, 'list')) ?? [];
  }

  /** Starts a command's work: failed jobs get another try. */
  begin(jobs: Job[]): void {
    writeChecksummed(join(this.directory, 'list'), jobs);
    for (const name of namesIn(this.directory))
      if (/\.(failure|running|paused)$/.test(name)) removeFile(join(this.directory, name));
  }

  /** Clears half-written files. Only for when nothing else is at work in the folder. */
  removeDrafts(): void {
    for (const name of namesIn(this.directory)) if (name.endsWith('.draft')) removeFile(join(this.directory, name));
  }
}
