// A process that was suspended may wake to find that another has taken its folder. It must then write nothing more.

import { existsSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { InputError } from '../errors.js';

/** Kept as environment data, which each new thread inherits. */
const KEY = 'tracerflow: the lock file of each guarded path';

const guards = (): [path: string, lock: string][] => (getEnvironmentData(KEY) as [string, string][] | undefined) ?? [];

/** From now on, `path` and all within it may be written only while the file `lock` is there. */
export function guard(path: string, lock: string): void {
  setEnvironmentData(KEY, [...guards(), [resolve(path), lock]]);
}

export function endGuards(lock: string): void {
  setEnvironmentData(
    KEY,
    guards().filter(([, other]) => other !== lock),
  );
}

export function checkGuard(path: string): void {
  const lost = guards().find(
    ([guarded, lock]) => `${resolve(path)}${sep}`.startsWith(guarded + sep) && !existsSync(lock),
  );
  if (lost)
    throw new InputError(
      `this process no longer holds ${lost[0]}, and has stopped: another took it over, or it was removed`,
    );
}

/** `checkGuard` at most every 50 ms, for a stream of small writes. A lock takes far longer than that to lapse. */
export function occasionalCheck(path: string): () => void {
  let checkedAt = 0;
  return () => {
    if (Math.abs(Date.now() - checkedAt) < 50) return;
    checkGuard(path);
    checkedAt = Date.now();
  };
}
