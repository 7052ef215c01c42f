// A run folder's slurm/ holds NAME.tasks for each array that may still be in the queue, and the tasks' logs.
// The list is written before the array is submitted under that name, so a killed command never loses track of one.

import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { removeFile } from '../../files/write.js';
import { readChecksummed, writeChecksummed } from '../../store/checksummed.js';
import type { Job } from '../job.js';
import { JobStore, namesIn } from '../store.js';
import { MissingCommand, type QueueEntry, readQueue } from './client.js';

/** Each task of an array runs its own jobs, in turn. */
export interface JobArray {
  name: string;
  tasks: Job[][];
}

export interface Task {
  /** The task's jobs that have not ended. */
  jobs: Job[];
  array: string;
  index: number;
  /** Absent if Slurm does not know the task. */
  entry?: QueueEntry;
}

const listPath = (folder: string, name: string): string => join(folder, 'slurm', `${name}.tasks`);

export function logPath(folder: string, array: string, index: number | '%a'): string {
  return join(folder, 'slurm', `${array}_${index}.log`);
}

export function newArray(tasks: Job[][]): JobArray {
  return { name: `tracerflow-${randomBytes(6).toString('hex')}`, tasks };
}

export function storeArray(folder: string, { name, tasks }: JobArray): void {
  writeChecksummed(listPath(folder, name), tasks, { durable: true });
}

/** The first release had one job for each task. */
export function readArray(folder: string, name: string): Job[][] {
  return (readChecksummed<(Job | Job[])[]>(listPath(folder, name)) ?? []).map((task) => [task].flat());
}

export function forgetArray(folder: string, name: string): void {
  removeFile(listPath(folder, name));
}

export function arraysIn(folder: string): string[] {
  return namesIn(join(folder, 'slurm')).flatMap((file) => /^(tracerflow-\w+)\.tasks$/.exec(file)?.[1] ?? []);
}

/** The tasks with jobs that have not ended, and what Slurm says of them now. */
export async function openTasks(folder: string): Promise<Task[]> {
  const has = new JobStore(folder).listFiles();
  const isOpen = (job: Job): boolean => !has(job, 'result') && !has(job, 'failure');
  const tasks = arraysIn(folder)
    .flatMap((array) => readArray(folder, array).map((jobs, index) => ({ jobs: jobs.filter(isOpen), array, index })))
    .filter(({ jobs }) => jobs.length > 0);
  const queue = await readQueue(tasks);
  return tasks.map((task, at) => ({ ...task, entry: queue[at] }));
}

/** The open tasks that are waiting or running. A folder that was copied off its cluster has none. */
export async function liveTasks(folder: string): Promise<Task[]> {
  try {
    return (await openTasks(folder)).filter(({ entry }) => entry?.live);
  } catch (error) {
    if (error instanceof MissingCommand) return [];
    throw error;
  }
}

export function cancelCommand(tasks: Task[]): string {
  const ids = new Set(tasks.flatMap(({ entry }) => entry?.id.split('_')[0] ?? []));
  const names = new Set(tasks.flatMap(({ entry, array }) => (entry ? [] : `--name=${array}`)));
  return [[...ids].join(' '), ...names].flatMap((words) => (words ? `scancel ${words}` : [])).join('; ');
}

/** Refuses a folder while the queue has any of its jobs, or any that `clashes` picks. */
export async function refuseLiveJobs(folder: string, advice: string, clashes = (_: Job) => true): Promise<void> {
  const tasks = (await liveTasks(folder)).filter(({ jobs }) => jobs.some(clashes));
  if (tasks.length === 0) return;
  const count = tasks.flatMap(({ jobs }) => jobs.filter(clashes)).length;
  throw new InputError(
    `Slurm still has ${count} of the jobs in ${folder}: ${advice}, or stop them with ${cancelCommand(tasks)}`,
  );
}
