// A process writes a lock file named after itself and then looks for others, so two cannot both think they hold the lock.

import { randomInt } from 'node:crypto';
import {
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmdirSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, fileError, InputError } from '../errors.js';
import { endGuards, guard } from '../files/lock-guard.js';
import { makeFolder, removeFile } from '../files/write.js';

const HEARTBEAT_MILLISECONDS = 10_000;
/** A process that cannot be asked counts as dead after this long without a heartbeat. */
const STALE_MILLISECONDS = 90_000;
/** The first release wrote no `+space`. */
const LOCK_NAME = /^\.lock@([^+]*)(?:\+([\w-]*))?@(\d+)@(\w*)@\d+$/;

export interface Holder {
  host: string;
  pid: number;
  /** If it is alive only by its heartbeat: the seconds until its lock lapses without another. */
  lapsesIn?: number;
}

/** The scope in which process ids are unique: on Linux, one boot and one set of namespaces. Empty if unknown. */
function processSpace(): string {
  if (process.platform !== 'linux') return process.platform;
  try {
    // A container may be shown another's /proc.
    if (readlinkSync('/proc/self') !== String(process.pid)) return '';
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').slice(0, 13);
    const namespaces = ['pid', 'time'].map((name) => statSync(`/proc/self/ns/${name}`, { throwIfNoEntry: false })?.ino);
    return [boot, ...namespaces].join('-');
  } catch {
    return '';
  }
}

/** With the id, this tells a process from a later one that was given the same id. Empty if unknown. */
function startTimeOf(pid: number): string {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)?.split(' ') ?? [];
    return fields[0] === 'Z' ? 'zombie' : fields[19];
  } catch {
    return '';
  }
}

/** Undefined if a process has that id, but nothing shows whether it is the same one. */
function isRunning(pid: number, startTime: string): boolean | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  const actualStart = startTimeOf(pid);
  return actualStart && startTime ? actualStart === startTime : undefined;
}

function claims(folder: string): { path: string; holder?: Holder }[] {
  return readdirSync(folder).flatMap((name) => {
    const [, host, space = processSpace(), pid, startTime] = LOCK_NAME.exec(name) ?? [];
    if (host === undefined) return [];
    const [path, holder] = [join(folder, name), { host, pid: Number(pid) }];
    const canAsk = host === encodeURIComponent(hostname()) && space !== '' && space === processSpace();
    const running = canAsk ? isRunning(holder.pid, startTime) : undefined;
    if (running !== undefined) return [{ path, holder: running ? holder : undefined }];
    const left = (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) + STALE_MILLISECONDS - Date.now();
    return [{ path, holder: left > 0 ? { ...holder, lapsesIn: Math.ceil(left / 1000) } : undefined }];
  });
}

/** The process that is working in a folder, if any. */
export function holderOf(folder: string): Holder | undefined {
  return claims(folder).find(({ holder }) => holder)?.holder;
}

async function claim(folder: string): Promise<string> {
  const name = `.lock@${encodeURIComponent(hostname())}+${processSpace()}@${process.pid}@${startTimeOf(process.pid)}@${randomInt(2 ** 32)}`;
  const own = join(folder, name);
  for (let attempt = 1; ; attempt++) {
    try {
      writeFileSync(own, '');
    } catch (error) {
      throw fileError('write', folder, error);
    }
    const others = claims(folder).filter(({ path }) => path !== own);
    const otherHolder = others.find(({ holder }) => holder)?.holder;
    for (const { path } of otherHolder ? [{ path: own }] : others) removeFile(path);
    if (!otherHolder) return resolve(own);
    const lapse = otherHolder.lapsesIn ? `. If it has died, its lock lapses in ${otherHolder.lapsesIn} s` : '';
    if (attempt === 4)
      throw new InputError(
        `${folder} is in use by process ${otherHolder.pid} on ${otherHolder.host}: wait for it, or choose another folder${lapse}`,
      );
    // Two processes that claim at once both withdraw, and a random pause lets one go first.
    await sleep(50 * Math.random());
  }
}

/**
 * Does `work` while no other process may use the folder, which is made if need be. A killed holder's lock lapses. One
 * that loses its lock can write no more to the folder, nor to any path that it has handed to `protect`.
 */
export async function withLock<Value>(
  folder: string,
  work: (protect: (path: string) => void) => Promise<Value>,
): Promise<Value> {
  const isNew = !existsSync(folder);
  makeFolder(folder);
  const own = await claim(folder);
  const beat = (): void => {
    try {
      utimesSync(own, new Date(), new Date());
    } catch {
      // The next write reports a lock that has gone.
    }
  };
  const heartbeat = setInterval(beat, HEARTBEAT_MILLISECONDS).unref();
  try {
    guard(folder, own);
    return await work((path) => guard(path, own));
  } finally {
    clearInterval(heartbeat);
    endGuards(own);
    removeFile(own);
    // A refused command leaves nothing behind.
    if (isNew && existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
  }
}
