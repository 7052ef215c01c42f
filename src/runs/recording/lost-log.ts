import { InputError, warnOnConsole } from '../../errors.js';
import { removeFile } from '../../files/write.js';
import { logReaches } from '../../sinks/log-file.js';
import { readProgress } from '../../store/checkpoint.js';
import type { RunPlan } from '../plan.js';
import { logWasMovedAway } from '../steps/recording.js';

/** The paths of a checkpoint, and of the log that no longer reaches it. */
export interface LostLog {
  log: string;
  checkpoint: string;
}

/** Undefined unless a recorded run has a checkpoint that its log, wherever `plan` says that is, does not reach. */
export function lostLogOf(plan: RunPlan, stored: RunPlan, checkpoint: string): LostLog | undefined {
  const saved = stored.record && readProgress(checkpoint);
  if (!stored.record || !saved || logWasMovedAway(plan, saved)) return undefined;
  const log = (plan.record ?? stored.record).path;
  return saved.log && logReaches(log, saved.log) ? undefined : { log, checkpoint };
}

/** Carrying on loses the recording, and beginning again loses the time spent, so the user's flags must choose. */
export function goOnWithoutLog(plan: RunPlan, { log, checkpoint }: LostLog, overwrite?: boolean): void {
  const loss = `${log} is gone, or was cut or replaced since the checkpoint`;
  if (plan.record && !overwrite)
    throw new InputError(
      `${loss}. Leave out --record${plan.record.tracerOnly ? ' and --tracer-only' : ''} to carry on without it, or add --overwrite to record the run again from its start`,
    );
  if (plan.record) removeFile(checkpoint);
  warnOnConsole(`${loss}: the run ${plan.record ? 'begins again, with its seed' : 'carries on unrecorded'}`);
}
