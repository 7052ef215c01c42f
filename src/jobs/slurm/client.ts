// Slurm's own commands. They are never given to a shell.

import { execFile } from 'node:child_process';
import { userInfo } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, InputError } from '../../errors.js';

/** Pauses and timeouts, in milliseconds. */
export const PACE = {
  /** Before each new try of a command. */
  retries: [200, 1000, 4000],
  /** The folder and the queue are looked at less often as the wait grows: after this share of it, within these limits. */
  share: 0.05,
  folder: [200, 5000],
  queue: [1000, 60_000],
  /** A shared disk may show a file this long after a node wrote it. */
  diskLag: 90_000,
  /** A command that takes this long has hung. */
  command: 300_000,
};

const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)/;
/** What Slurm says when its controller is busy, restarting or out of reach. */
const TRANSIENT =
  /timed out|unable to contact|connect(ion)? (failure|refused|reset)|zero bytes|transport endpoint|standby mode|unexpected (missing socket|message)|authentication|temporarily|try again/i;
/**
 * Variables that would hide tasks from squeue, so that they were submitted twice, or that would keep sbatch from
 * returning, or take errors out of a task's log.
 */
const IGNORED_VARIABLES = /^(SQUEUE_|SBATCH_(WAIT|ERROR)$)/;

export class MissingCommand extends InputError {}

/** The command may work next time, and may even have taken effect. */
export class TransientError extends InputError {}

export function callOnce(command: string, words: string[], input = ''): Promise<string> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !IGNORED_VARIABLES.test(name)));
  return new Promise((resolve, reject) => {
    const child = execFile(
      command,
      words,
      { env, maxBuffer: 2 ** 28, timeout: PACE.command },
      (error, stdout, stderr) => {
        if (!error) return resolve(stdout);
        if (errorCode(error) === 'ENOENT')
          return reject(
            new MissingCommand(`${command} was not found: use --slurm on a cluster's login node, or leave it out`),
          );
        const Fault = error.signal || TRANSIENT.test(stderr) ? TransientError : InputError;
        reject(new Fault(`${command} failed: ${stderr.trim() || error.signal || `exit code ${error.code}`}`));
      },
    );
    // A command that exits without reading says why itself.
    child.stdin?.on('error', () => undefined).end(input);
  });
}

/** For a command that does no harm twice. */
export async function callSlurm(command: string, words: string[]): Promise<string> {
  for (const pause of PACE.retries) {
    try {
      return await callOnce(command, words);
    } catch (error) {
      if (!(error instanceof TransientError)) throw error;
      await sleep(pause);
    }
  }
  return callOnce(command, words);
}

/** Fails at once where there is no Slurm. */
export async function requireSlurm(): Promise<void> {
  await callSlurm('sbatch', ['--version']);
}

export interface QueueEntry {
  /** As scancel takes it: 12_3. */
  id: string;
  state: string;
  reason: string;
  /** Whether it is waiting or running. */
  live: boolean;
}

/** A login node may not know the user's name. */
function user(): string {
  try {
    return userInfo().username;
  } catch {
    return String(process.getuid?.());
  }
}

/** All the user's jobs that Slurm still remembers, each with `NAME INDEX`. Asking for everyone's would load the controller. */
export async function readOwnJobs(): Promise<[key: string, entry: QueueEntry][]> {
  const flags = ['--noheader', '--array', '--all', '--states=all', '--format=%j|%K|%i|%T|%r', `--user=${user()}`];
  const rows = (await callSlurm('squeue', flags)).matchAll(/^ *(.*)\|(.*)\|(.*)\|([A-Z_]+)\|(.*)$/gm);
  return Array.from(rows, ([, name, index, id, state, reason]) => [
    `${name} ${index}`,
    { id, state, reason: reason.trim(), live: !ENDED.test(state) },
  ]);
}

/** What Slurm says of some tasks, in their order. It is asked only if there are some. */
export async function readQueue(tasks: { array: string; index: number }[]): Promise<(QueueEntry | undefined)[]> {
  const entries = new Map(tasks.length > 0 ? await readOwnJobs() : []);
  return tasks.map(({ array, index }) => entries.get(`${array} ${index}`));
}
