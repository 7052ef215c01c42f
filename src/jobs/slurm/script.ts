import { fileURLToPath } from 'node:url';
import { shellWord } from '../../shell.js';
import { type JobArray, logPath } from './arrays.js';
import { type SlurmOptions, sbatchOptions } from './options.js';
import { megabytesOf } from './resources.js';

const TASK = fileURLToPath(new URL('../../../dist/jobs/slurm/task.js', import.meta.url));
/** How long before its time limit a task is told to checkpoint. Slurm may tell it up to a minute sooner. */
const WARNING_SECONDS = 20;

export interface Submission {
  /** Given on sbatch's command line too, where no SBATCH_ variable in the environment can override them. */
  options: string[];
  script: string;
}

/** sbatch reads a directive with quotes and backslashes much as a shell does, but expands nothing. */
function directive(option: string): string {
  const quoted = option.replace(/=(.*[\s"'\\#].*)/, (_, value: string) => `="${value.replace(/["\\]/g, '\\$&')}"`);
  return `#SBATCH ${quoted}`;
}

interface Limits {
  /** How many tasks may run together. */
  workers?: number;
  /** The megabytes that need not be asked for. */
  memory?: number;
}

/** What sbatch is given for one array. `folder` is absolute. */
export function submissionOf(
  folder: string,
  array: JobArray,
  slurm: SlurmOptions,
  { workers, memory = Infinity }: Limits,
): Submission {
  const needed = array.tasks.flat().reduce((most, job) => Math.max(most, megabytesOf(job)), 0);
  const options = [
    '--ntasks=1',
    '--requeue',
    // B: sends it to the script's own process, which exec makes Node. USR1 would open Node's debugger.
    `--signal=B:USR2@${WARNING_SECONDS}`,
    ...(needed > memory ? [`--mem=${needed}M`] : []),
    ...sbatchOptions(slurm),
    `--job-name=${array.name}`,
    `--array=0-${array.tasks.length - 1}${workers ? `%${workers}` : ''}`,
    `--output=${logPath(folder.replaceAll('%', '%%'), array.name, '%a')}`,
    '--open-mode=append',
  ];
  const command = [process.execPath, TASK, folder, array.name].map(shellWord).join(' ');
  return { options, script: ['#!/bin/sh', ...options.map(directive), `exec ${command}`, ''].join('\n') };
}
