// Slurm's own commands. They are never given to a shell.

import { execFile } from 'node:child_process';
import { errorCode, InputError } from '../../errors.js';

/** MaxArraySize where a site does not set it. */
const USUAL_ARRAY_SIZE = 1001;
const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)/;

export class MissingCommand extends InputError {}

export function callSlurm(command: string, words: string[], input = ''): Promise<string> {
  // A user's SQUEUE_PARTITION or SQUEUE_STATES would hide tasks, which would then be submitted twice.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_')));
  return new Promise((resolve, reject) => {
    const child = execFile(command, words, { env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else if (errorCode(error) === 'ENOENT')
        reject(new MissingCommand(`${command} was not found: use --slurm on a cluster's login node, or leave it out`));
      else reject(new InputError(`${command} failed: ${stderr.trim() || error.signal || `exit code ${error.code}`}`));
    });
    // A command that exits without reading says why itself.
    child.stdin?.on('error', () => undefined).end(input);
  });
}

/** Fails at once where there is no Slurm. */
export async function requireSlurm(): Promise<void> {
  await callSlurm('sbatch', ['--version']);
}

/** The most tasks that one array may have here. */
export async function arrayLimit(): Promise<number> {
  const config = await callSlurm('scontrol', ['show', 'config']).catch(() => '');
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? USUAL_ARRAY_SIZE);
  const limit = Math.min(size, Number(/max_array_tasks=(\d+)/.exec(config)?.[1] ?? size));
  if (limit === 0) throw new InputError('this cluster does not allow job arrays: its MaxArraySize is 0');
  return limit;
}

export interface QueueEntry {
  /** As scancel takes it: 12_3. */
  id: string;
  state: string;
  reason: string;
  /** Whether it is waiting or running. */
  live: boolean;
}

/** The tasks of some arrays that Slurm still remembers, by `NAME INDEX`. */
export async function readQueue(names: string[]): Promise<Map<string, QueueEntry>> {
  const flags = ['--noheader', '--array', '--all', '--states=all', '--format=%j|%K|%i|%T|%r'];
  const entries = new Map<string, QueueEntry>();
  // One argument may not pass 128 kB.
  for (let first = 0; first < names.length; first += 2000) {
    const listing = await callSlurm('squeue', [...flags, `--name=${names.slice(first, first + 2000).join(',')}`]);
    for (const row of listing.split('\n')) {
      const [name, index, id, state, reason] = row.trim().split('|');
      if (state) entries.set(`${name} ${index}`, { id, state, reason, live: !ENDED.test(state) });
    }
  }
  return entries;
}
