import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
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

/** Names for files that stay inside their folder and differ even where letter case does not count. */
export function fileNamer(reserved: string[] = []): (name: string) => string {
  const taken = new Set(reserved);
  return (name) => {
    const stem =
      name
        .replace(/[^\p{L}\p{N}_.-]+/gu, '_')
        .replace(/^[.-]+/, '_')
        .slice(0, 60) || '_';
    let candidate = stem;
    for (let copy = 2; taken.has(candidate.toLowerCase()); copy++) candidate = `${stem}-${copy}`;
    taken.add(candidate.toLowerCase());
    return candidate;
  };
}
