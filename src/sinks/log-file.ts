import { closeSync, ftruncateSync, openSync, readSync, writeSync, writevSync } from 'node:fs';
import { dirname } from 'node:path';
import { crc32 } from 'node:zlib';
import { errorCode, fileError, InputError } from '../errors.js';
import { makeFolder } from './files.js';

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

export function refuseToOverwrite(path: string): never {
  throw new InputError(`${path} exists already: choose another name, or ask to overwrite it (--overwrite)`);
}

/** A log being written. Writes block, so a slow disk slows the run instead of filling the memory. */
export class LogFile {
  private bytes: number;
  private readonly file: number;

  constructor(
    private readonly path: string,
    { overwrite, resumeAt }: LogFileOptions,
  ) {
    this.bytes = resumeAt?.bytes ?? 0;
    if (resumeAt === undefined) makeFolder(dirname(path));
    try {
      this.file = openSync(path, resumeAt !== undefined ? 'r+' : overwrite ? 'w+' : 'wx+');
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw fileError('write', path, error);
      refuseToOverwrite(path);
    }
    if (resumeAt === undefined) return;
    if (this.mark().tail !== resumeAt.tail) {
      closeSync(this.file);
      throw new InputError(`cannot resume the recording: ${path} was cut or replaced since the checkpoint`);
    }
    ftruncateSync(this.file, resumeAt.bytes);
  }

  mark(): LogMark {
    const tail = Buffer.alloc(Math.min(TAIL_BYTES, this.bytes));
    readSync(this.file, tail, 0, tail.length, this.bytes - tail.length);
    return { bytes: this.bytes, tail: crc32(tail) };
  }

  write(parts: Uint8Array[]): void {
    try {
      let written = writevSync(this.file, parts, this.bytes);
      this.bytes += written;
      // A short write means that the disk is filling up. Writing the rest brings out the error.
      for (const part of parts) {
        while (written < part.length) {
          const more = writeSync(this.file, part, written, part.length - written, this.bytes);
          written += more;
          this.bytes += more;
        }
        written -= part.length;
      }
    } catch (error) {
      throw fileError('write', this.path, error);
    }
  }

  close(): void {
    closeSync(this.file);
  }
}
