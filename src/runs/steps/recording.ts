import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { modelOf } from '../../models/index.js';
import { Recorder } from '../../sinks/record.js';
import type { Checkpoint } from '../../store/checkpoint.js';
import type { RunPlan } from '../plan.js';

/** A finished run still gives its result after its log was moved away, and then writes nothing. */
export function logWasMovedAway(
  { model, params, table, time, record }: RunPlan,
  saved?: Pick<Checkpoint, 'time' | 'finished'>,
): boolean {
  const { dt = 0 } = modelOf({ model, table }).steps?.(params) ?? {};
  return Boolean(record && saved?.finished && time - saved.time <= dt && !existsSync(record.path));
}

/** Records a run, from where its checkpoint left the log. The log says how it was measured, for `replay` to do the same. */
export function recorderFor(
  { record, warmUp, measure, sharpen, variables }: RunPlan,
  saved?: Checkpoint,
  overwrite?: boolean,
): Recorder | undefined {
  const hints =
    'names' in measure ? { measure: measure.names, bins: measure.bins } : { pipeline: basename(measure.pipeline) };
  const run = { warmUp, ...hints, ...(sharpen && { sharpen }), ...(variables && { variables }) };
  return record && new Recorder(record.path, { ...record, overwrite, run, resumeAt: saved?.log });
}
