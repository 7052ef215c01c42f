import { closeSync, fsyncSync, ftruncateSync, lstatSync, openSync, readSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { crc32 } from 'node:zlib';
import { errorCode, fileError, InputError } from '../errors.js';
import { occasionalCheck } from '../files/lock-guard.js';
import { makeFolder, removeFile, syncName } from '../files/write.js';
import { HEAD_BYTES, preambleOf, writeRecord } from '../log/framing.js';
import { WriteBehind } from './write-behind.js';

export interface LogFileOptions {
  overwrite?: boolean;
  /** Carries on an existing log, trimmed to this point. */
  resumeAt?: LogMark;
}

/** A point in a log. The checksum of the bytes before it keeps a resume from trimming some other file. */
export interface LogMark {
  bytes: number;
  tail: number;
}

const TAIL_BYTES = 4096;
/** A log that grows past this is worth a thread of its own. */
const THREAD_FROM_BYTES = 2 ** 23;

export function refuseToOverwrite(path: string): never {
  throw new InputError(`${path} exists already: choose another name, or ask to overwrite it (--overwrite)`);
}

function tailOf(file: number, bytes: number): number {
  const tail = Buffer.alloc(Math.min(TAIL_BYTES, bytes));
  readSync(file, tail, 0, tail.length, bytes - tail.length);
  return crc32(tail);
}

/** Whether the log that was marked is at `path`, and goes at least that far. */
export function logReaches(path: string, { bytes, tail }: LogMark): boolean {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    return tailOf(file, bytes) === tail;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return false;
    throw fileError('read', path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** A log being written. Writes block, so a slow disk slows the run instead of filling the memory. */
export class LogFile {
  private bytes: number;
  private readonly file: number;
  private readonly checkGuard: () => void;
  private behind?: WriteBehind;

  constructor(
    private readonly path: string,
    private readonly format: number,
    { overwrite, resumeAt }: LogFileOptions,
  ) {
    this.checkGuard = occasionalCheck(path);
    this.checkGuard();
    this.bytes = resumeAt?.bytes ?? 0;
    if (resumeAt === undefined) makeFolder(dirname(path));
    try {
      // Unlinked and not emptied, as the stream being recorded may be a replay of this very file.
      if (overwrite && !resumeAt && lstatSync(path, { throwIfNoEntry: false })?.isFile()) removeFile(path);
      this.file = openSync(path, resumeAt !== undefined ? 'r+' : overwrite ? 'w+' : 'wx+');
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw fileError('write', path, error);
      refuseToOverwrite(path);
    }
    if (resumeAt === undefined) return;
    if (tailOf(this.file, resumeAt.bytes) !== resumeAt.tail) {
      closeSync(this.file);
      throw new InputError(`cannot resume the recording: ${path} was cut or replaced since the checkpoint`);
    }
    ftruncateSync(this.file, resumeAt.bytes);
  }

  /** Waits for the disk, so that no checkpoint points to what a power cut may take back. */
  mark(): LogMark {
    this.drain();
    try {
      fsyncSync(this.file);
    } catch (error) {
      // A device such as /dev/null has nothing to wait for.
      if (errorCode(error) !== 'EINVAL') throw fileError('write', this.path, error);
    }
    syncName(this.path);
    return { bytes: this.bytes, tail: tailOf(this.file, this.bytes) };
  }

  write(type: number, until: number, payload: Uint8Array): void {
    if (this.bytes > THREAD_FROM_BYTES) this.behind ??= new WriteBehind(this.file, this.path);
    this.checkGuard();
    this.reporting(() => {
      if (this.bytes === 0) this.bytes = writeSync(this.file, preambleOf(this.format));
      if (this.behind?.accepts(payload)) {
        this.behind.put(this.bytes, type, until, payload);
      } else {
        this.behind?.drain();
        writeRecord(this.file, this.bytes, type, until, payload);
      }
      this.bytes += HEAD_BYTES + payload.length;
    });
  }

  /** Returns once all that was written is in the file. */
  drain(): void {
    this.reporting(() => this.behind?.drain());
  }

  close(): void {
    try {
      this.behind?.drain();
    } catch {
      // A write or a drain has reported it.
    }
    this.behind?.stop();
    closeSync(this.file);
  }

  private reporting(write: () => void): void {
    try {
      write();
    } catch (error) {
      throw fileError('write', this.path, error);
    }
  }
}
