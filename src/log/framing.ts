// A log is a msgpack stream: the text "tracerflow-log", the format version, and then records. docs/log-format.md is
// the specification. Each record has a fixed-size head, so that a reader can check it and skip the record unread:
//
//   95 | type | cb until f64 | ce payload crc | ce head crc | c6 length | payload

import { writevSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { InputError } from '../errors.js';

const NEWEST_FORMAT = 3;
const NAME = 'tracerflow-log';
export const PREAMBLE_BYTES = NAME.length + 2;

export function preambleOf(format: number): Buffer {
  return Buffer.from([0xa0 + NAME.length, ...Buffer.from(NAME), format]);
}

export const RecordType = { header: 1, chunk: 2, keyframe: 3, end: 4 } as const;

export const HEAD_BYTES = 26;
export const MAX_PAYLOAD_BYTES = 2 ** 26;
const [TYPE, UNTIL, PAYLOAD_CRC, HEAD_CRC, LENGTH] = [1, 3, 12, 17, 22];

/** Ends every payload with a byte that is not 0, so that a tail lost to zeros can be told from a flipped bit. */
export const SEAL = { seal: true };

export interface Head {
  type: number;
  /** The time up to which the log is complete with this record. */
  until: number;
  length: number;
  checksum: number;
}

function headChecksum(head: Buffer): number {
  return crc32(head.subarray(HEAD_CRC + 4, HEAD_BYTES), crc32(head.subarray(0, HEAD_CRC)));
}

function headOf(type: number, until: number, payload: Uint8Array): Buffer {
  const head = Buffer.allocUnsafe(HEAD_BYTES);
  head[0] = 0x95;
  head[TYPE] = type;
  head[UNTIL - 1] = 0xcb;
  head.writeDoubleBE(until, UNTIL);
  head[PAYLOAD_CRC - 1] = 0xce;
  head.writeUInt32BE(crc32(payload), PAYLOAD_CRC);
  head[HEAD_CRC - 1] = 0xce;
  head[LENGTH - 1] = 0xc6;
  head.writeUInt32BE(payload.length, LENGTH);
  head.writeUInt32BE(headChecksum(head), HEAD_CRC);
  return head;
}

export function writeRecord(file: number, position: number, type: number, until: number, payload: Uint8Array): void {
  const parts = [headOf(type, until, payload), payload];
  let written = writevSync(file, parts, position);
  // A short write means that the disk is filling up. Writing the rest brings out the error.
  while (written < HEAD_BYTES + payload.length)
    written += writevSync(file, [Buffer.concat(parts).subarray(written)], position + written);
}

/** Undefined if the head fails its checksum. */
export function readHead(head: Buffer): Head | undefined {
  if (head.readUInt32BE(HEAD_CRC) !== headChecksum(head)) return undefined;
  return {
    type: head[TYPE],
    until: head.readDoubleBE(UNTIL),
    length: head.readUInt32BE(LENGTH),
    checksum: head.readUInt32BE(PAYLOAD_CRC),
  };
}

/** Returns the log's format version. */
export function checkPreamble(path: string, bytes: Buffer): number {
  const name = preambleOf(0).subarray(0, -1);
  const differs = name.findIndex((byte, at) => at < bytes.length && bytes[at] !== byte);
  if (differs >= 0) throw new InputError(`${path} is not a tracerflow log: it differs from one at byte ${differs}`);
  if (bytes.length < PREAMBLE_BYTES)
    throw new InputError(`${path} ends at byte ${bytes.length}, before its header: it holds no events`);
  const format = bytes[name.length];
  if (format > 0 && format <= NEWEST_FORMAT) return format;
  if (format === 0) throw new InputError(`${path} is damaged at byte ${name.length}, where its format version stands`);
  throw new InputError(
    `${path} has log format version ${format} (byte ${name.length}), newer than the ${NEWEST_FORMAT} that this tracerflow reads: upgrade it`,
  );
}
