import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { errorCode, fileError } from '../errors.js';
import { checkGuard } from './lock-guard.js';

/** On Windows, a file that a virus scanner or an indexer has open cannot be replaced or removed for a moment. */
const BUSY = { codes: ['EPERM', 'EACCES', 'EBUSY'], pauses: [5, 20, 75, 200, 700, 2000] };

/** Changes what is at `path`, if this process still may, and waits out a moment in which it is busy. */
function change(path: string, action: () => void): void {
  for (let attempt = 0; ; attempt++) {
    checkGuard(path);
    try {
      action();
      return;
    } catch (error) {
      if (attempt === BUSY.pauses.length || !BUSY.codes.includes(errorCode(error) ?? ''))
        throw fileError('write', path, error);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, BUSY.pauses[attempt]);
    }
  }
}

/** Removes a file, which need not exist. */
export function removeFile(path: string): void {
  change(path, () => rmSync(path, { force: true }));
}

/** Waits until the disk has a file's name, where the system offers that: Windows and some shared disks do not. */
export function syncName(path: string): void {
  try {
    const folder = openSync(dirname(path), 'r');
    try {
      fsyncSync(folder);
    } finally {
      closeSync(folder);
    }
  } catch {
    // Nothing more can be done.
  }
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Replaces a file whole or not at all. `durable` also waits for the disk, so that a power cut cannot undo it. */
export function writeAtomically(
  path: string,
  content: string | Uint8Array | Generator<string>,
  { durable = false } = {},
): void {
  makeFolder(dirname(path));
  const draft = `${path}.${process.pid}-${threadId}.draft`;
  try {
    const file = openSync(draft, 'w');
    try {
      const whole = typeof content === 'string' || content instanceof Uint8Array;
      for (const piece of whole ? [content] : content) writeFileSync(file, piece);
      if (durable) fsyncSync(file);
    } finally {
      closeSync(file);
    }
    change(path, () => renameSync(draft, path));
    if (durable) syncName(path);
  } catch (error) {
    try {
      rmSync(draft, { force: true });
    } catch {
      // The first fault is the one to report.
    }
    throw fileError('write', path, error);
  }
}

/** Lists the tables or figures last written to a folder, so that they can be told from the user's own files. */
const WRITTEN_LIST = '.written';

function clearWritten(folder: string): string[] {
  const list = join(folder, WRITTEN_LIST);
  try {
    const earlier = existsSync(list) ? readFileSync(list, 'utf8').split('\n') : [];
    for (const name of [...earlier, WRITTEN_LIST])
      if (/^[^/\\]*\.(csv|arrow|svg|written)$/.test(name)) removeFile(join(folder, name));
    return existsSync(folder) ? readdirSync(folder) : [];
  } catch (error) {
    throw fileError('write', folder, error);
  }
}

/**
 * Removes the files of an earlier result from a folder, and returns a function that claims a stem for each new one.
 * A stem stays inside the folder, and differs from every other file's even where letter case does not count.
 */
export function fileNamer(folder: string, extensions: string[]): (name: string) => string {
  const taken = new Set(clearWritten(folder).map((name) => name.toLowerCase()));
  const written: string[] = [];
  const filesOf = (stem: string): string[] => extensions.map((extension) => `${stem}.${extension}`);
  return (name) => {
    const stem =
      name
        .replace(/[^\p{L}\p{N}_.-]+/gu, '_')
        .replace(/^[.-]+/, '_')
        .slice(0, 60) || '_';
    let candidate = stem;
    for (let copy = 2; filesOf(candidate).some((file) => taken.has(file.toLowerCase())); copy++)
      candidate = `${stem}-${copy}`;
    for (const file of filesOf(candidate)) {
      taken.add(file.toLowerCase());
      written.push(file);
    }
    writeAtomically(join(folder, WRITTEN_LIST), `${written.join('\n')}\n`, { durable: true });
    return candidate;
  };
}
