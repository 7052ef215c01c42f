import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { errorCode, fileError, InputError } from '../errors.js';
import { faithful, portable } from '../log/msgpack.js';
import type { ResultDocument } from '../models/result.js';
import type { MeterState } from '../operators/fold/meter.js';
import { writeAtomically } from '../sinks/files.js';
import type { LogMark } from '../sinks/log-file.js';
import { isRecord } from '../statistics/estimate.js';

const NAME = 'tracerflow-checkpoint';
const CHECKPOINT_FORMAT = 1;

/** All that a run needs to carry on bit for bit. */
export interface Checkpoint {
  time: number;
  events: number;
  /** Whether the run had reached its time or its precision. */
  finished: boolean;
  engine: unknown;
  /** Absent during the warm-up. */
  meter?: MeterState;
  history: NonNullable<ResultDocument['history']>;
  log?: LogMark;
}

/** A function or an instance of a class would come back as something else, and the resumed run would be wrong. */
function checkPlain(value: unknown, name: string, seen: Set<unknown>): void {
  if (
    (typeof value !== 'object' && typeof value !== 'function') ||
    value === null ||
    ArrayBuffer.isView(value) ||
    seen.has(value)
  )
    return;
  seen.add(value);
  const container = Array.isArray(value) || value instanceof Map || value instanceof Set;
  if (!container && !isRecord(value) && Object.getPrototypeOf(value) !== null) {
    throw new InputError(
      `the state of ${name} cannot be checkpointed: it holds a ${value.constructor.name}, not plain data`,
    );
  }
  for (const part of container ? value : Object.values(value)) checkPlain(part, name, seen);
}

export function writeCheckpoint(path: string, checkpoint: Checkpoint): void {
  for (const [name, { state }] of Object.entries(checkpoint.meter?.ledgers ?? {})) checkPlain(state, name, new Set());
  const body = faithful.pack(checkpoint);
  writeAtomically(path, portable.pack([NAME, CHECKPOINT_FORMAT, crc32(body), body]), { durable: true });
}

/** Undefined if there is none yet. */
export function readCheckpoint(path: string): Checkpoint | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw fileError('read', path, error);
  }
  try {
    const [name, format, checksum, body] = portable.unpack(bytes);
    if (name === NAME && format > CHECKPOINT_FORMAT)
      throw new InputError(`${path} has format ${format}, from a newer tracerflow: upgrade to resume it`);
    if (name === NAME && crc32(body) === checksum) return faithful.unpack(body);
  } catch (error) {
    if (error instanceof InputError) throw error;
  }
  throw new InputError(`${path} is damaged: delete it to run again from the start`);
}
