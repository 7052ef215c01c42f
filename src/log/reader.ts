import { type FileHandle, open } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import { fileError, InputError, messageOf } from '../errors.js';
import { FileWindow, WINDOW_BYTES } from './file-window.js';
import {
  checkPreamble,
  HEAD_BYTES,
  type Head,
  MAX_PAYLOAD_BYTES,
  PREAMBLE_BYTES,
  RecordType,
  readHead,
} from './framing.js';
import { plainMsgpack } from './msgpack.js';

/** More than an end record takes. */
const END_BYTES = 64;

export interface LogRecord extends Head {
  offset: number;
  /** Absent when only heads are read. Its columns are views that last until the next record is read. */
  payload?: unknown;
}

/** Reads a log's records in bounded memory, checking each. */
export class LogReader {
  /** Set once the records run out before an end marker: the byte after the last whole one. */
  cutAt?: number;
  format = 0;

  private constructor(
    readonly path: string,
    private readonly file: FileWindow,
    readonly size: number,
  ) {}

  static async open(path: string): Promise<LogReader> {
    let file: FileHandle | undefined;
    try {
      file = await open(path);
      const reader = new LogReader(path, new FileWindow(path, file), (await file.stat()).size);
      reader.format = checkPreamble(path, await reader.file.read(0, PREAMBLE_BYTES));
      return reader;
    } catch (error) {
      await file?.close();
      throw fileError('read', path, error);
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }

  /** The records from `offset` on. Payloads are read and checked only for the types that `wanted` accepts. */
  async *records(offset: number = PREAMBLE_BYTES, wanted?: (type: number) => boolean): AsyncGenerator<LogRecord> {
    const ahead = !wanted && this.size > WINDOW_BYTES;
    for (let at = offset; ; ) {
      const headBytes = await this.file.read(at, HEAD_BYTES, ahead);
      const head = headBytes.length === HEAD_BYTES ? readHead(headBytes) : undefined;
      if (!head) return await this.stopAt(at, at + HEAD_BYTES);
      if (head.length > MAX_PAYLOAD_BYTES)
        this.damaged(at, `it claims ${head.length} bytes, and the limit is ${MAX_PAYLOAD_BYTES}`);
      const next = at + HEAD_BYTES + head.length;
      if (next > this.size) return await this.stopAt(at, next);
      let payload: unknown;
      if (wanted?.(head.type) ?? true) {
        const bytes = await this.file.read(at + HEAD_BYTES, head.length, ahead);
        if (crc32(bytes) !== head.checksum) return await this.stopAt(at, next);
        payload = this.decoding(at, () => plainMsgpack.unpack(bytes));
      }
      yield { ...head, offset: at, payload };
      if (head.type === RecordType.end) return;
      at = next;
    }
  }

  /** The time of the end record, if the file closes with one. */
  async endTime(): Promise<number | undefined> {
    const tail = await this.file.read(Math.max(0, this.size - END_BYTES), END_BYTES);
    for (let at = 0; at + HEAD_BYTES < tail.length; at++) {
      const head = readHead(tail.subarray(at, at + HEAD_BYTES));
      if (head?.type === RecordType.end) return head.until;
    }
    return undefined;
  }

  /** Runs `decode`, and reports its error as damage to the record at `offset`. */
  decoding<Value>(offset: number, decode: () => Value): Value {
    try {
      return decode();
    } catch (error) {
      return this.damaged(offset, messageOf(error));
    }
  }

  private damaged(offset: number, why: string): never {
    throw new InputError(`${this.path} is damaged in the record at byte ${offset}: ${why}`);
  }

  /** A bad record from `offset` to `end` is a cut if the file ends, or turns to zeros for good, inside it. */
  private async stopAt(offset: number, end: number): Promise<void> {
    for (let at = end - 1; at < this.size; at += WINDOW_BYTES) {
      const bytes = await this.file.read(at, WINDOW_BYTES);
      if (!bytes.equals(Buffer.alloc(bytes.length)))
        this.damaged(offset, `bytes ${offset} to ${end - 1} fail their checksum`);
    }
    this.cutAt = offset;
  }
}
