import { InputError } from '../errors.js';
import { liveTasks, refuseLiveJobs } from '../jobs/slurm/arrays.js';
import { JobStore } from '../jobs/store.js';
import { differences, withStored } from '../runs/plan/differences.js';
import type { RunPlan } from '../runs/plan.js';
import { readProgress } from '../store/checkpoint.js';
import { readManifest } from '../store/folder.js';
import { type Planner, refuseDifferences, withPlan } from '../store/with-plan.js';
import { planSweep, type StoredSweep, type SweepPlan, type SweepRequest } from './sweep-plan.js';

export interface SweepPlace {
  /** The command that the folder belongs to. */
  kind: 'sweep' | 'pressure' | 'replicas';
  folder?: string;
  /** For when neither the request nor the folder has a seed. */
  seed?: number;
}

function sharedDifferences(plan: SweepPlan, stored: StoredSweep): string[] {
  const varied = [...plan.varied, ...stored.varied];
  const fixed = ({ base }: StoredSweep): RunPlan => ({
    ...base,
    params: Object.fromEntries(Object.entries(base.params).filter(([name]) => !varied.includes(name))),
  });
  return differences(fixed(plan), fixed(stored), false);
}

function hasPassed(store: JobStore, time: number): boolean {
  const has = store.listFiles();
  return store.jobs().some((job) => {
    const reached = has(job, 'result') ? store.result(job) : readProgress(store.path(job, 'checkpoint'));
    return reached !== undefined && reached.time > time * (1 + 1e-9);
  });
}

async function planIn(request: SweepRequest, { folder, seed }: SweepPlace, stored?: StoredSweep): Promise<SweepPlan> {
  if (folder === undefined || !stored) return planSweep(request, { seed });
  const store = new JobStore(folder);
  // A stored plan with no results, checkpoints or queued jobs gives only its seed, so a corrected command is not refused.
  if (!store.holdsWork() && (await liveTasks(folder)).length === 0)
    return planSweep(request, { seed: stored.base.seed });
  const refuseOther = (plan: SweepPlan): void =>
    refuseDifferences(folder, 'other runs', sharedDifferences(plan, stored));
  const plan = withStored(
    (settings) => planSweep(request, settings),
    stored.base,
    (alone) => refuseOther({ ...alone, base: { ...alone.base, warmUp: stored.base.warmUp } }),
  );
  refuseOther(plan);
  if (plan.base.time < stored.base.time && hasPassed(store, plan.base.time))
    throw new InputError(`${folder} holds runs that are past time ${plan.base.time} already: choose another folder`);
  return plan;
}

/** The plan that `withSweep` would make, with nothing written. */
export function previewSweep(request: SweepRequest, place: SweepPlace): Promise<SweepPlan> {
  const manifest = place.folder === undefined ? undefined : readManifest(place.folder);
  if (manifest && manifest.kind !== place.kind)
    throw new InputError(`${place.folder} holds the results of tracerflow ${manifest.kind}: choose another folder`);
  return planIn(request, place, manifest?.plan as StoredSweep | undefined);
}

/** Two lengths of one trajectory would write to the same checkpoint. */
async function refuseOtherLengths({ points }: SweepPlan, folder: string): Promise<void> {
  const jobs = points.flatMap((point) => point.jobs);
  if (!new JobStore(folder).lacksAny(jobs)) return;
  const [keys, ids] = [new Set(jobs.map(({ key }) => key)), new Set(jobs.map(({ id }) => id))];
  const advice = 'they have another time or precision, so let them end first';
  await refuseLiveJobs(folder, advice, ({ id, key }) => ids.has(id) && !keys.has(key));
}

/** Plans a sweep and hands it to `work`. A sweep in the folder may gain points, replicas or time, and nothing else. */
export function withSweep<Value>(
  request: SweepRequest,
  place: SweepPlace,
  work: (plan: SweepPlan) => Promise<Value>,
): Promise<Value> {
  const planner: Planner<SweepPlan, StoredSweep> = {
    kind: place.kind,
    plan: (stored) => planIn(request, place, stored),
    async prepare(plan, folder) {
      await refuseOtherLengths(plan, folder);
      return { varied: plan.varied, base: plan.base, replicas: plan.replicas };
    },
  };
  return withPlan(place.folder, planner, work);
}
