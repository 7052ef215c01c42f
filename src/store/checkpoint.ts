import { InputError, warnOnConsole } from '../errors.js';
import type { Params, ResultDocument } from '../models/result.js';
import type { AccumulatorState } from '../operators/fold/block-accumulator.js';
import type { LogMark } from '../sinks/log-file.js';
import { openChecksummed, writeChecksummed } from './checksummed.js';
import { flatten } from './flatten.js';
import { fromFormat1 } from './migrate.js';

/** All that a run needs to carry on bit for bit. */
export interface Checkpoint {
  time: number;
  events: number;
  /** Whether the run had reached its time or its precision. */
  finished: boolean;
  engine: unknown;
  /** The block accumulator's state. Absent during the warm-up. */
  meter?: AccumulatorState;
  history: NonNullable<ResultDocument['history']>;
  log?: LogMark;
  /** In a job of an ensemble: how far its replicas have come, and their sums. */
  replicas?: unknown;
  /** Why it cannot be resumed from, if so. */
  flaw?: string;
}

/** A function or an instance of a class would come back as something else, and the resumed run would be wrong. */
function flawIn({ meter }: Checkpoint): string | undefined {
  let flaw: string | undefined;
  for (const [name, { state }] of Object.entries(meter?.ledgers ?? {}))
    flatten(state, (what) => {
      flaw ??= `the state of ${name} holds ${what}, which a checkpoint cannot keep`;
    });
  return flaw;
}

export function writeCheckpoint(path: string, checkpoint: Checkpoint): void {
  const flaw = flawIn(checkpoint);
  if (flaw) warnOnConsole(`${flaw}: this run cannot be resumed or extended`);
  writeChecksummed(path, { ...checkpoint, flaw }, { durable: true });
}

function openCheckpoint(path: string): { format: number; value: Checkpoint } | undefined {
  return openChecksummed(path, () => {
    throw new InputError(`${path} is damaged: delete it to run again from the start`);
  });
}

/** How far a run has come, whether or not it can be resumed. Undefined if there is no checkpoint yet. */
export function readProgress(path: string): Pick<Checkpoint, 'time' | 'events' | 'finished' | 'log'> | undefined {
  return openCheckpoint(path)?.value;
}

/** The state to resume a run of these `params` from. Undefined if there is none yet. */
export function readCheckpoint(path: string, params: Params): Checkpoint | undefined {
  const { format, value: checkpoint } = openCheckpoint(path) ?? {};
  if (checkpoint?.flaw)
    throw new InputError(`cannot resume, as ${checkpoint.flaw}: delete ${path} to run again from the start`);
  return checkpoint && format === 1 ? fromFormat1(checkpoint, params) : checkpoint;
}
