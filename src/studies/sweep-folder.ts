import { existsSync } from 'node:fs';
import { InputError } from '../errors.js';
import { liveTasks, refuseLiveJobs } from '../jobs/slurm/arrays.js';
import { JobStore } from '../jobs/store.js';
import { differences, type RunPlan } from '../runs/plan.js';
import { readProgress } from '../store/checkpoint.js';
import { readManifest, withFolder } from '../store/folder.js';
import { planSweep, type StoredSweep, type SweepPlan, type SweepRequest } from './sweep-plan.js';

export interface SweepPlace {
  /** The command that the folder belongs to. */
  kind: 'sweep' | 'pressure' | 'replicas';
  folder?: string;
  /** For when neither the request nor the folder has a seed. */
  seed?: number;
}

function changes(plan: SweepPlan, stored: StoredSweep): string[] {
  const varied = [...plan.varied, ...stored.varied];
  const fixed = ({ base }: StoredSweep): RunPlan => ({
    ...base,
    params: Object.fromEntries(Object.entries(base.params).filter(([name]) => !varied.includes(name))),
  });
  return differences(fixed(plan), fixed(stored));
}

function hasPassed(store: JobStore, time: number): boolean {
  const has = store.survey();
  return store.jobs().some((job) => {
    const reached = has(job, 'result') ? store.result(job) : readProgress(store.path(job, 'checkpoint'));
    return reached !== undefined && reached.time > time * (1 + 1e-9);
  });
}

/** A plan that came to nothing binds nobody, so that a corrected command is not refused. */
async function planIn(request: SweepRequest, { folder, seed }: SweepPlace, stored?: StoredSweep): Promise<SweepPlan> {
  if (folder === undefined || !stored) return planSweep(request, { seed });
  const store = new JobStore(folder);
  if (!store.holdsWork() && (await liveTasks(folder)).length === 0)
    return planSweep(request, { seed: stored.base.seed });
  const plan = planSweep(request, stored.base);
  const changed = changes(plan, stored);
  if (changed.length > 0)
    throw new InputError(`${folder} holds other runs (${changed.join('; ')}): choose another folder`);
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

/**
 * Plans a sweep and hands it to `work`. With a folder, that is locked meanwhile. A sweep found there may gain points,
 * replicas or time, and is refused if it differs in anything else.
 */
export async function withSweep<Value>(
  request: SweepRequest,
  place: SweepPlace,
  work: (plan: SweepPlan) => Promise<Value>,
): Promise<Value> {
  const { folder, kind } = place;
  if (folder === undefined) return work(await planIn(request, place));
  // Bad input must not leave a folder behind.
  const fresh = existsSync(folder) ? undefined : await planIn(request, place);
  return withFolder<StoredSweep, Value>(folder, kind, async ({ stored, store }) => {
    const plan = (!stored && fresh) || (await planIn(request, place, stored));
    const { varied, base, replicas } = plan;
    // Two lengths of one trajectory would write to the same checkpoint.
    const jobs = plan.points.flatMap((point) => point.jobs);
    const [keys, ids] = [new Set(jobs.map(({ key }) => key)), new Set(jobs.map(({ id }) => id))];
    if (new JobStore(folder).lacksAny(jobs))
      await refuseLiveJobs(
        folder,
        'they have another time or precision, so let them end first',
        ({ id, key }) => ids.has(id) && !keys.has(key),
      );
    store({ varied, base, replicas });
    return work(plan);
  });
}
