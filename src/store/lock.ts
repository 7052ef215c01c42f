import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, fileError, InputError } from '../errors.js';
import { makeFolder } from '../sinks/files.js';

// Each claimant makes a file named after itself and then looks for others, so no two can both find themselves alone.

const HEARTBEAT_MILLISECONDS = 10_000;
/** A process on another machine cannot be asked, so it counts as dead after this long without a heartbeat. */
const STALE_MILLISECONDS = 90_000;
const LOCK_NAME = /^\.lock@(.*)@(\d+)@(\w*)@\d+$/;

export interface Holder {
  host: string;
  pid: number;
}

/** With the id, this tells a process from a later one that was given the same id. Undefined for a zombie. */
function birthOf(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)?.split(' ') ?? [];
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch {
    return '';
  }
}

function isAlive(path: string, { host, pid }: Holder, birth: string): boolean {
  if (host !== encodeURIComponent(hostname()))
    return Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) < STALE_MILLISECONDS;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  return [birth, ''].includes(birthOf(pid) as string);
}

function claims(folder: string): (Holder & { path: string; alive: boolean })[] {
  return readdirSync(folder).flatMap((name) => {
    const [, host, pid, birth] = LOCK_NAME.exec(name) ?? [];
    if (host === undefined) return [];
    const [path, holder] = [join(folder, name), { host, pid: Number(pid) }];
    return [{ ...holder, path, alive: isAlive(path, holder, birth) }];
  });
}

/** The process that is working in a folder, if any. */
export function holderOf(folder: string): Holder | undefined {
  return claims(folder).find(({ alive }) => alive);
}

let claimsMade = 0;

/** Does `work` while no other process may use the folder, which is made if need be. A killed holder's lock lapses. */
export async function withLock<Value>(folder: string, work: () => Promise<Value>): Promise<Value> {
  const isNew = !existsSync(folder);
  makeFolder(folder);
  const own = join(
    folder,
    `.lock@${encodeURIComponent(hostname())}@${process.pid}@${birthOf(process.pid)}@${claimsMade++}`,
  );
  for (let attempt = 1; ; attempt++) {
    try {
      writeFileSync(own, '');
    } catch (error) {
      throw fileError('write', folder, error);
    }
    const others = claims(folder).filter(({ path }) => path !== own);
    const rival = others.find(({ alive }) => alive);
    for (const { path } of rival ? [{ path: own }] : others) rmSync(path, { force: true });
    if (!rival) break;
    if (attempt === 4)
      throw new InputError(
        `${folder} is in use by process ${rival.pid} on ${rival.host}: wait for it, or choose another folder`,
      );
    // Two that came at once have both stepped back.
    await sleep(50 * Math.random());
  }
  const beat = (): void => {
    try {
      utimesSync(own, new Date(), new Date());
    } catch {
      // The work itself reports a folder that has gone.
    }
  };
  const heartbeat = setInterval(beat, HEARTBEAT_MILLISECONDS).unref();
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    rmSync(own, { force: true });
    // A refused command leaves nothing behind.
    if (isNew && existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
  }
}
