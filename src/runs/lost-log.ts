import { InputError, warnOnConsole } from '../errors.js';
import { removeFile } from '../sinks/files.js';
import { logReaches } from '../sinks/log-file.js';
import { readProgress } from '../store/checkpoint.js';
import type { RunPlan } from './plan.js';
import { logWasMovedAway } from './steps/recording.js';

/** Whether a recorded run has a checkpoint that its log, wherever `plan` says that is, does not reach. */
export function hasLostLog(plan: RunPlan, stored: RunPlan, checkpoint: string): boolean {
  const saved = stored.record && readProgress(checkpoint);
  if (!stored.record || !saved || logWasMovedAway(plan, saved)) return false;
  return !saved.log || !logReaches((plan.record ?? stored.record).path, saved.log);
}

/** Either way on gives something up, the recording or the time spent, so the user chooses. */
export function goOnWithoutLog(plan: RunPlan, stored: RunPlan, checkpoint: string, overwrite?: boolean): void {
  const loss = `${(plan.record ?? stored.record)?.path} is gone, or was cut or replaced since the checkpoint`;
  if (plan.record && !overwrite)
    throw new InputError(
      `${loss}. Leave out --record${plan.record.tracerOnly ? ' and --tracer-only' : ''} to carry on without it, or add --overwrite to record the run again from its start`,
    );
  if (plan.record) removeFile(checkpoint);
  warnOnConsole(`${loss}: the run ${plan.record ? 'begins again, with its seed' : 'carries on unrecorded'}`);
}
