import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { errorCode, InputError } from '../errors.js';
import { refuseToOverwrite } from '../sinks/log-file.js';
import { CHECKPOINT_FILE, FIXED_NAMES, withFolder } from '../store/folder.js';
import type { ExecuteOptions } from './execute.js';
import { goOnWithoutLog, hasLostLog } from './lost-log.js';
import { differences, planRun, type ResolvedRequest, type RunPlan } from './plan.js';

/**
 * Plans a run and hands it to `work`. With a `folder`, that is locked meanwhile, a run found there is carried on,
 * and one with other parameters is refused.
 */
export async function withRun<Value>(
  request: ResolvedRequest,
  { folder, overwrite }: { folder?: string; overwrite?: boolean },
  work: (plan: RunPlan, options: Pick<ExecuteOptions, 'checkpoint' | 'overwrite'>) => Promise<Value>,
): Promise<Value> {
  if (folder !== undefined && FIXED_NAMES.some((name) => resolve(folder, name) === request.record?.path)) {
    throw new InputError(`${request.record?.path} is one of the run folder's own files: give the log another name`);
  }
  const checkRecord = (): void => {
    if (request.record && !overwrite && existsSync(request.record.path)) refuseToOverwrite(request.record.path);
  };
  if (folder === undefined || !existsSync(folder)) {
    // Bad input must not leave a folder behind.
    const plan = planRun(request);
    checkRecord();
    if (folder === undefined) return work(plan, { overwrite });
  }
  return withFolder<RunPlan, Value>(folder, 'run', async ({ stored, store, forget, cover }) => {
    const plan = planRun(request, stored);
    const checkpoint = join(folder, CHECKPOINT_FILE);
    const logIsLost = stored !== undefined && hasLostLog(plan, stored, checkpoint);
    const changes = stored
      ? differences(plan, logIsLost && !plan.record ? { ...stored, record: undefined } : stored)
      : [];
    if (changes.length > 0)
      throw new InputError(`${folder} holds another run (${changes.join('; ')}): choose another folder`);
    if (logIsLost) goOnWithoutLog(plan, stored, checkpoint, overwrite);
    // A log from before the first checkpoint is this run's own, and is begun again.
    const ownLog = stored !== undefined && stored.record?.path === plan.record?.path;
    if (!ownLog && !existsSync(checkpoint)) checkRecord();
    store(plan);
    if (plan.record) cover(plan.record.path);
    try {
      return await work(plan, { checkpoint, overwrite: overwrite || ownLog });
    } catch (error) {
      // After a fault of the disk the plan was right, and the same command must find the log to be its own.
      const ofTheDisk = error instanceof InputError && errorCode(error.cause) !== undefined;
      if (existsSync(checkpoint)) {
        if (stored && error instanceof InputError && !logIsLost) store(stored);
      } else if (!(ofTheDisk && plan.record && existsSync(plan.record.path))) forget();
      throw error;
    }
  });
}
