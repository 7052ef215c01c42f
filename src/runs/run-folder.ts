import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { errorCode, InputError } from '../errors.js';
import { refuseToOverwrite } from '../sinks/log-file.js';
import { CHECKPOINT_FILE, FIXED_NAMES } from '../store/folder.js';
import { type Planner, refuseDifferences, withPlan } from '../store/with-plan.js';
import type { ExecuteOptions } from './execute.js';
import { differences, withStored } from './plan/differences.js';
import type { ResolvedRequest } from './plan/request.js';
import { planRun, type RunPlan } from './plan.js';
import { goOnWithoutLog, type LostLog, lostLogOf } from './recording/lost-log.js';

interface RunPlace {
  folder?: string;
  /** Lets a new recording replace a file. */
  overwrite?: boolean;
}

interface PlannedRun {
  plan: RunPlan;
  /** The stored run was recorded to the same file. Without a checkpoint, that log is begun again. */
  ownsLog?: boolean;
  lostLog?: LostLog;
}

function planIn(request: ResolvedRequest, { folder, overwrite }: RunPlace, stored?: RunPlan): PlannedRun {
  const plan =
    folder === undefined || !stored
      ? planRun(request)
      : withStored(
          (settings) => planRun(request, settings),
          stored,
          (alone) => refuseDifferences(folder, 'another run', differences({ ...alone, warmUp: stored.warmUp }, stored)),
        );
  const refuseExistingLog = (): void => {
    if (plan.record && !overwrite && existsSync(plan.record.path)) refuseToOverwrite(plan.record.path);
  };
  if (folder === undefined || !stored) {
    refuseExistingLog();
    return { plan };
  }
  const checkpoint = join(folder, CHECKPOINT_FILE);
  const lostLog = lostLogOf(plan, stored, checkpoint);
  const comparable = lostLog && !plan.record ? { ...stored, record: undefined } : stored;
  refuseDifferences(folder, 'another run', differences(plan, comparable));
  const ownsLog = stored.record?.path === plan.record?.path;
  if (!ownsLog && !existsSync(checkpoint)) refuseExistingLog();
  return { plan, ownsLog, lostLog };
}

/** Plans a run and hands it to `work`. A run in the `folder` is carried on, and one with other settings is refused. */
export async function withRun<Value>(
  request: ResolvedRequest,
  { folder, overwrite }: RunPlace,
  work: (plan: RunPlan, options: Pick<ExecuteOptions, 'checkpoint' | 'overwrite'>) => Promise<Value>,
): Promise<Value> {
  if (folder !== undefined && FIXED_NAMES.some((name) => resolve(folder, name) === request.record?.path))
    throw new InputError(`${request.record?.path} is one of the run folder's own files: give the log another name`);
  const planner: Planner<PlannedRun, RunPlan> = {
    kind: 'run',
    plan: (stored) => planIn(request, { folder, overwrite }, stored),
    prepare({ plan, lostLog }) {
      if (lostLog) goOnWithoutLog(plan, lostLog, overwrite);
      return plan;
    },
  };
  return withPlan(folder, planner, async ({ plan, ownsLog, lostLog }, opened) => {
    if (!opened) return work(plan, { overwrite });
    const checkpoint = join(opened.path, CHECKPOINT_FILE);
    if (plan.record) opened.protect(plan.record.path);
    try {
      return await work(plan, { checkpoint, overwrite: overwrite || ownsLog });
    } catch (error) {
      // A refused plan gives way to the earlier one, and a plan with nothing to resume is removed. After a fault of
      // the disk it stays with its log, so that the same command may overwrite that.
      const isDiskFault = error instanceof InputError && errorCode(error.cause) !== undefined;
      if (existsSync(checkpoint)) {
        if (opened.stored && error instanceof InputError && !lostLog) opened.store(opened.stored);
      } else if (!(isDiskFault && plan.record && existsSync(plan.record.path))) opened.forget();
      throw error;
    }
  });
}
