// A run folder's binary files are the msgpack array [format, checksum, body], and are replaced whole. The body
// is msgpack too: flattened data, or in format 1 msgpackr's own structured clone.

import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { errorCode, fileError, InputError } from '../errors.js';
import { writeAtomically } from '../files/write.js';
import { plainMsgpack, structuredMsgpack } from '../log/msgpack.js';
import { flatten, rebuild } from './flatten.js';

const FORMAT = 2;

export function writeChecksummed(path: string, value: unknown, { durable = false } = {}): void {
  const body = plainMsgpack.pack(flatten(value));
  writeAtomically(path, plainMsgpack.pack([FORMAT, crc32(body), body]), { durable });
}

function verified(bytes: Buffer): { format: number; body: Uint8Array } | undefined {
  try {
    const [format, checksum, body] = plainMsgpack.unpack(bytes);
    return crc32(body) === checksum ? { format, body } : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined for a file that is missing, and for a damaged one unless `onDamage` throws. */
export function openChecksummed<Value>(
  path: string,
  onDamage?: () => never,
): { format: number; value: Value } | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw fileError('read', path, error);
  }
  const contents = verified(bytes);
  if (!contents) return onDamage?.();
  if (contents.format > FORMAT)
    throw new InputError(`${path} has format ${contents.format}, from a newer tracerflow: upgrade to open it`);
  const { format, body } = contents;
  return {
    format,
    value: format === 1 ? structuredMsgpack.unpack(body) : (rebuild(plainMsgpack.unpack(body)) as Value),
  };
}

/** For data that means the same in every format. */
export function readChecksummed<Value>(path: string): Value | undefined {
  return openChecksummed<Value>(path)?.value;
}
