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
import { fileError } from '../errors.js';

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Replaces a file whole or not at all. `durable` also waits for the disk, so that a power cut cannot empty it. */
export function writeAtomically(path: string, content: string | Uint8Array, { durable = false } = {}): void {
  makeFolder(dirname(path));
  const draft = `${path}.${process.pid}-${threadId}.draft`;
  try {
    const file = openSync(draft, 'w');
    try {
      writeFileSync(file, content);
      if (durable) fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, path);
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
const LEDGER = '.written';

function clearWritten(folder: string): string[] {
  const ledger = join(folder, LEDGER);
  try {
    const earlier = existsSync(ledger) ? readFileSync(ledger, 'utf8').split('\n') : [];
    for (const name of [...earlier, LEDGER])
      if (/^[^/\\]*\.(csv|arrow|svg|written)$/.test(name)) rmSync(join(folder, name), { force: true });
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
    writeAtomically(join(folder, LEDGER), `${written.join('\n')}\n`);
    return candidate;
  };
}
