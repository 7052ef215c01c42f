import { InputError, messageOf } from '../../errors.js';
import type { BackEndOptions, Job } from '../job.js';
import { forgetArray, newArray, storeArray, type Task } from './arrays.js';
import { callOnce, readOwnJobs, TransientError } from './client.js';
import { type ClusterLimits, refuseWholeNodes } from './cluster-limits.js';
import type { SlurmOptions } from './options.js';
import { pack } from './packing.js';
import { submissionOf } from './script.js';

/** Refusals because the queue has too many tasks. Each task of an array counts. A missing account may get them too. */
const FULL = /SubmitJob|temporarily (unable to accept|unavailable)|queue full/i;
/** Slurm gives this refusal for a full queue, and for other limits too. */
const PERHAPS_FULL = /job submit limit/i;
/** A job that waits for such a reason makes no room: it is held, it can never start, or its budget is spent. */
const STUCK = /held|NeverSatisfied|(?<!Run)Min(ute)?s/i;
const NO_ROOM =
  'None of your jobs in the queue could make room, so waiting would not help: check --account, and its limits and budget';
/** Transient faults in a row that are taken for a lasting one. */
const MOST_FAULTS = 8;

interface Settings extends BackEndOptions {
  folder: string;
  slurm: SlurmOptions;
  limits: ClusterLimits;
}

/** Whether the user has a job whose end would make room, other than the one that this command runs in. */
async function mayMakeRoom(): Promise<boolean> {
  // Where squeue does not answer, the next try will ask again.
  const jobs = await readOwnJobs().catch(() => undefined);
  return (
    jobs?.some(([, { id, live, reason }]) => live && !STUCK.test(reason) && id !== process.env.SLURM_JOB_ID) ?? true
  );
}

/** The jobs that have yet to be submitted. No command tells every site's limits, so they are found by trying. */
export class Backlog {
  private readonly packs: Job[][] = [];
  /** How many of the tasks were in the queue when it last refused one more. */
  private capacity = Infinity;
  private everQueued = false;
  private faults = 0;
  /** Slurm's latest words for a full queue, and those that the user has been shown. */
  private refusal = '';
  private refusalShown = '';

  constructor(private readonly settings: Settings) {}

  get jobCount(): number {
    return this.packs.reduce((sum, jobs) => sum + jobs.length, 0);
  }

  add(jobs: Job[]): void {
    for (const packed of pack(jobs, this.settings.workers)) this.packs.push(packed);
  }

  /** Submits what fits, and adds it to `queued`. A task without an entry may or may not have been accepted. */
  async submit(queued: Set<Task>): Promise<void> {
    const { limits, signal, workers = Infinity } = this.settings;
    refuseWholeNodes(limits, this.packs.length);
    this.everQueued ||= queued.size > 0;
    let [size, growth] = [Math.max(1, this.capacity - queued.size), 2];
    let limited = this.capacity < Infinity;
    let isLastTry = false;
    while (!signal?.aborted) {
      // Slurm limits the running tasks of each array alone, and a full queue makes for many arrays.
      const allowed = limited && queued.size > 0 ? workers - queued.size : Infinity;
      size = Math.min(size, allowed, limits.arrayLimit, this.packs.length);
      if (size <= 0) break;
      const fault = await this.submitArray(size, queued);
      if (fault === undefined) {
        [size, isLastTry] = [size * growth, false];
        continue;
      }
      if (!this.isFull(fault, size)) return this.handleFault(fault, queued);
      if (isLastTry) return this.handleFault(fault, queued, `\n${NO_ROOM}`);
      [this.refusal, growth, limited] = [messageOf(fault), 1, true];
      if (size > 1) size = Math.floor(size / 2);
      else if (await mayMakeRoom()) break;
      // The last of the user's jobs may have ended just now.
      else isLastTry = true;
    }
    if (limited && this.packs.length > 0) this.noteFull(queued);
  }

  private async submitArray(size: number, queued: Set<Task>): Promise<unknown> {
    const { folder, slurm, limits, workers, onNotice } = this.settings;
    const array = newArray(this.packs.slice(0, size));
    storeArray(folder, array);
    const { options, script } = submissionOf(folder, array, slurm, { ...limits, workers });
    let id: string | undefined;
    let fault: unknown;
    try {
      id = /^\d+/m.exec(await callOnce('sbatch', [...options, '--parsable'], script))?.[0];
      [this.everQueued, this.faults] = [true, 0];
      onNotice?.(`Submitted Slurm array ${id}, with ${array.tasks.flat().length} of the jobs.`);
    } catch (error) {
      fault = error;
      if (!(error instanceof TransientError) || FULL.test(error.message)) {
        forgetArray(folder, array.name);
        return error;
      }
    }
    for (const [index, jobs] of this.packs.splice(0, size).entries()) {
      const entry = id === undefined ? undefined : { id: `${id}_${index}`, state: 'PENDING', reason: '', live: true };
      queued.add({ jobs, array: array.name, index, entry });
    }
    return fault;
  }

  private isFull(fault: unknown, size: number): boolean {
    return FULL.test(messageOf(fault)) || (PERHAPS_FULL.test(messageOf(fault)) && (size > 1 || this.everQueued));
  }

  private noteFull(queued: Set<Task>): void {
    if (this.refusal !== this.refusalShown)
      this.settings.onNotice?.(
        `The queue seems to be at its limit. Leave this command running: it submits the other ${this.jobCount} jobs as yours end.\n${this.refusal}`,
      );
    this.refusalShown = this.refusal;
    this.capacity = queued.size;
  }

  /** After a transient fault, the queue will show whether the array got through. */
  private handleFault(fault: unknown, queued: Set<Task>, advice = ''): void {
    const { signal, onNotice } = this.settings;
    if (signal?.aborted) return;
    if (fault instanceof TransientError && ++this.faults < MOST_FAULTS) {
      if (this.faults === 1) onNotice?.(`Still trying, although ${fault.message}`);
      return;
    }
    const count = [...queued].reduce((sum, { jobs, entry }) => sum + (entry ? jobs.length : 0), 0);
    throw new InputError(
      `${messageOf(fault)}${advice}${count > 0 ? `\n${count} jobs are in the queue; the same command submits the rest` : ''}`,
    );
  }
}
