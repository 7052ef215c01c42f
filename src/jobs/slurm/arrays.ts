// A run folder's slurm/ holds NAME.tasks for each array that may still be in the queue, and the tasks' logs.
// The list is written first and the array is found by its name, so no kill can leave one that is submitted unknown.

import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { readSealed, writeSealed } from '../../store/sealed.js';
import type { Job } from '../job.js';
import { JobStore, namesIn } from '../store.js';
import { MissingCommand, type QueueEntry, readQueue } from './client.js';

/** Task i of an array runs its job i. */
export interface JobArray {
  name: string;
  jobs: Job[];
}

export interface Task {
  job: Job;
  array: string;
  index: number;
  /** Absent once Slurm has forgotten the task. */
  entry?: QueueEntry;
}

const listPath = (folder: string, name: string): string => join(folder, 'slurm', `${name}.tasks`);

export function logPath(folder: string, array: string, index: number | '%a'): string {
  return join(folder, 'slurm', `${array}_${index}.log`);
}

export function splitIntoArrays(jobs: Job[], limit: number): JobArray[] {
  return Array.from({ length: Math.ceil(jobs.length / limit) }, (_, index) => ({
    name: `tracerflow-${randomBytes(6).toString('hex')}`,
    jobs: jobs.slice(index * limit, (index + 1) * limit),
  }));
}

export function storeArray(folder: string, { name, jobs }: JobArray): void {
  writeSealed(listPath(folder, name), jobs, { durable: true });
}

export function readArray(folder: string, name: string): Job[] {
  return readSealed(listPath(folder, name)) ?? [];
}

export function forgetArray(folder: string, name: string): void {
  rmSync(listPath(folder, name), { force: true });
}

/** Every task that was submitted from a folder, with what Slurm says of it now. */
export async function submittedTasks(folder: string): Promise<Task[]> {
  const names = namesIn(join(folder, 'slurm')).flatMap((file) => /^(tracerflow-\w+)\.tasks$/.exec(file)?.[1] ?? []);
  const queue = await readQueue(names);
  return names.flatMap((array) =>
    readArray(folder, array).map((job, index) => ({ job, array, index, entry: queue.get(`${array} ${index}`) })),
  );
}

/** The tasks that have yet to give their result. A folder that was copied off its cluster has none. */
export async function liveTasks(folder: string): Promise<Task[]> {
  try {
    const live = (await submittedTasks(folder)).filter(({ entry }) => entry?.live);
    const has = live.length > 0 ? new JobStore(folder).survey() : undefined;
    return live.filter(({ job }) => !has?.(job, 'result') && !has?.(job, 'failure'));
  } catch (error) {
    if (error instanceof MissingCommand) return [];
    throw error;
  }
}

export function cancelCommand(tasks: Task[]): string {
  return `scancel ${[...new Set(tasks.map(({ entry }) => entry?.id.split('_')[0]))].join(' ')}`;
}

export function refuseLiveTasks(folder: string, tasks: Task[], advice: string): void {
  if (tasks.length === 0) return;
  throw new InputError(
    `Slurm still has ${tasks.length} of the jobs in ${folder}: ${advice}, or stop them with ${cancelCommand(tasks)}`,
  );
}
