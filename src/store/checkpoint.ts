import { InputError } from '../errors.js';
import type { ResultDocument } from '../models/result.js';
import type { MeterState } from '../operators/fold/meter.js';
import type { LogMark } from '../sinks/log-file.js';
import { isRecord } from '../statistics/estimate.js';
import { readSealed, writeSealed } from './sealed.js';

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
  writeSealed(path, checkpoint, { durable: true });
}

/** Undefined if there is none yet. */
export function readCheckpoint(path: string): Checkpoint | undefined {
  return readSealed(path, () => {
    throw new InputError(`${path} is damaged: delete it to run again from the start`);
  });
}
