// The one place where a file's bytes are read: it undoes gzip, UTF-16 and byte-order marks, and cuts at line ends.

import { isUtf8 } from 'node:buffer';
import { open, stat } from 'node:fs/promises';
import { createGunzip } from 'node:zlib';
import { errorCode, fileError } from '../../../errors.js';
import type { Reading } from '../reading.js';
import { refuseBinaryFormats } from './other-formats.js';

/** Whole lines, each ending in a line feed, in UTF-8 or a code page. The next block overwrites them. */
export interface Block {
  bytes: Buffer;
  /** Set on a last line that had no line end of its own, or that a broken gzip stream follows. */
  ending?: 'unterminated' | 'cut';
}

export const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const BLOCK_BYTES = 2 ** 18;
const LONGEST_LINE = 2 ** 22;

const CODE_PAGES = [2, 0, 1, 3, 4, 5, 6, 7]
  .map((digit) => `windows-125${digit}`)
  .concat('shift_jis', 'gbk', 'big5', 'euc-kr', 'macintosh');

/** Looks at the first item, and gives back the whole sequence. */
export async function peek<Item>(items: AsyncGenerator<Item>): Promise<[Item | undefined, AsyncGenerator<Item>]> {
  const first = await items.next();
  async function* all(): AsyncGenerator<Item> {
    try {
      if (!first.done) yield first.value;
      yield* items;
    } finally {
      await items.return(undefined);
    }
  }
  return [first.value, all()];
}

/** Full blocks, even from a pipe, so that the first is enough to tell the format by. Each overwrites the last. */
async function* fileBytes({ path, onProgress }: Reading): AsyncGenerator<Buffer> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    // Thousands of small files would spend their time on making room.
    const room = size > 0 ? Math.min(BLOCK_BYTES, size + 1) : BLOCK_BYTES;
    const bytes = Buffer.allocUnsafe(room);
    for (let total = 0, ended = false; !ended; ) {
      let filled = 0;
      while (filled < room && !ended) {
        const { bytesRead } = await file.read(bytes, filled, room - filled);
        filled += bytesRead;
        ended = bytesRead === 0;
      }
      total += filled;
      if (size > 0) onProgress(total / size);
      if (filled > 0) yield bytes.subarray(0, filled);
    }
  } finally {
    await file.close();
  }
}

/** Feeds zlib a block at a time, as a pipeline would lose what it still holds when the stream breaks off. */
async function* gunzipped(chunks: AsyncIterable<Buffer>, onCut: () => void): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: BLOCK_BYTES });
  const output: Buffer[] = [];
  gunzip.on('data', (bytes: Buffer) => output.push(bytes));
  const settled = (start: (done: () => void) => void): Promise<void> =>
    new Promise((resolve, reject) => {
      gunzip.removeAllListeners('error').on('error', reject);
      start(() => (gunzip.errored ? reject(gunzip.errored) : resolve()));
    });
  try {
    for await (const chunk of chunks) {
      // Small portions, since one may swell a thousandfold.
      for (let at = 0; at < chunk.length; at += BLOCK_BYTES / 4) {
        await settled((done) => gunzip.write(chunk.subarray(at, at + BLOCK_BYTES / 4), done));
        yield* output.splice(0);
      }
    }
    if (!gunzip.readableEnded) await settled((done) => gunzip.once('end', done).end());
  } catch (error) {
    if (errorCode(error) !== 'Z_BUF_ERROR') throw error;
    onCut();
  } finally {
    gunzip.destroy();
  }
  yield* output;
}

/** Without a byte-order mark, UTF-16 shows in the zero half of each Latin character. */
function wideEncoding(head: Buffer): string | undefined {
  const [even, odd] = [0, 1].map((side) => head.subarray(0, 200).filter((byte, at) => at % 2 === side && !byte).length);
  const most = Math.min(200, head.length) / 4;
  if (head.toString('hex', 0, 2) === 'fffe' || (odd > most && even === 0)) return 'utf-16le';
  if (head.toString('hex', 0, 2) === 'feff' || (even > most && odd === 0)) return 'utf-16be';
  return undefined;
}

/** Returns what turns each chunk of this file into narrow text whose lines end in a line feed. */
function converterFor(head: Buffer, reading: Reading): (chunk: Buffer) => Buffer {
  refuseBinaryFormats(head, reading);
  const encoding = wideEncoding(head);
  const decoder = encoding && new TextDecoder(encoding);
  let returnsOnly: boolean | undefined;
  return (chunk) => {
    let bytes = decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
    if (returnsOnly === undefined) {
      if (bytes.subarray(0, 64).includes(0))
        throw reading.fault(
          undefined,
          'it is a binary file, and only text is read: export a table as CSV, or a run as a LAMMPS text dump or XYZ',
        );
      if (bytes.toString('hex', 0, 3) === 'efbbbf') bytes = bytes.subarray(3);
      returnsOnly = !bytes.subarray(0, -1).includes(LINE_FEED) && bytes.subarray(0, -2).includes(CARRIAGE_RETURN);
    }
    return returnsOnly ? (bytes.map((byte) => (byte === CARRIAGE_RETURN ? LINE_FEED : byte)) as Buffer) : bytes;
  };
}

export async function* readBlocks(reading: Reading): AsyncGenerator<Block> {
  let cut = false;
  let convert: ((chunk: Buffer) => Buffer) | undefined;
  let rest: Buffer = Buffer.alloc(0);
  let room = rest;
  try {
    const [head, raw] = await peek(fileBytes(reading));
    const onCut = (): void => {
      cut = true;
    };
    for await (const chunk of head?.toString('hex', 0, 2) === '1f8b' ? gunzipped(raw, onCut) : raw) {
      convert ??= converterFor(chunk, reading);
      const text = convert(chunk);
      const size = rest.length + text.length;
      // A new buffer for each block would keep the garbage collector busy.
      if (room.length < size) room = Buffer.allocUnsafe(size + (size >> 3));
      rest.copy(room);
      text.copy(room, rest.length);
      const bytes = room.subarray(0, size);
      const end = bytes.lastIndexOf(LINE_FEED) + 1;
      rest = bytes.subarray(end);
      if (rest.length > LONGEST_LINE)
        throw reading.fault(undefined, 'it has a line of over 4 MB, so it is not a table');
      if (end > 0) yield { bytes: bytes.subarray(0, end) };
    }
  } catch (error) {
    if (errorCode(error)?.startsWith('Z_')) throw reading.fault(undefined, 'its gzip data are damaged');
    throw fileError('read', reading.path, error);
  }
  if (cut || rest.length > 0)
    yield { bytes: Buffer.concat([rest, Buffer.of(LINE_FEED)]), ending: cut ? 'cut' : 'unterminated' };
}

export async function canReadTwice(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isFile() !== false;
}

/** For a second pass, which a pipe cannot give. */
export async function* readAgain(reading: Reading): AsyncGenerator<Block> {
  if (!(await canReadTwice(reading.path)))
    throw reading.fault(undefined, 'these data must be read twice, so they must be in a file and not a pipe');
  yield* readBlocks(reading);
}

/** A code page matters only in names, so the one that spells those that the user gave is the file's. */
export function codePageOf({ bytes }: Block, names: string[]): string {
  const spells = (page: string): boolean => {
    const text = new TextDecoder(page).decode(bytes.subarray(0, 2 ** 14)).toLowerCase();
    return names.every((name) => text.includes(name.toLowerCase()));
  };
  return (!isUtf8(bytes) && CODE_PAGES.find(spells)) || CODE_PAGES[0];
}

/** Lines that are not UTF-8 are read in the code page. */
export function linesOf({ bytes }: Block, codePage: string): string[] {
  if (isUtf8(bytes)) return bytes.toString().split('\n').slice(0, -1);
  const decoder = new TextDecoder(codePage);
  const lines = bytes.toString('latin1').split('\n').slice(0, -1);
  return lines
    .map((line) => Buffer.from(line, 'latin1'))
    .map((line) => (isUtf8(line) ? line.toString() : decoder.decode(line)));
}
