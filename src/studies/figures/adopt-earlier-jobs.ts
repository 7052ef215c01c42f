import { join } from 'node:path';
import type { Point } from '../../jobs/points.js';
import { JobStore } from '../../jobs/store.js';
import type { PipelineIdentity } from '../../runs/pipeline/identity.js';
import { readChecksummed, writeChecksummed } from '../../store/checksummed.js';
import { figurePoint } from './plan-figures.js';

/**
 * Up to release 1.1, jobs were named by a pipeline's fingerprint, which misses its imports. A folder's jobs of that kind
 * go to the first digest that asks for them. The folder notes which that was, so that a later edit is run anew.
 */
export function adoptEarlierJobs(points: Point[], folder: string): Point[] {
  const store = new JobStore(folder);
  const has = store.listFiles();
  const listed = new Set(store.jobs().map(({ key }) => key));
  const path = join(folder, 'jobs', 'digests');
  const digests = readChecksummed<Record<string, string | undefined>>(path) ?? {};
  return points.map((point) => {
    const { plan, jobs, replicas = jobs.length } = point;
    if (!('pipeline' in plan.measure)) return point;
    const { fingerprint, digest }: PipelineIdentity = plan.measure;
    const earlier = figurePoint({ ...plan, measure: { ...plan.measure, jobFingerprint: fingerprint } }, replicas);
    if (!earlier.jobs.some((job) => listed.has(job.key) || has(job, 'result') || has(job, 'checkpoint'))) return point;
    if (!digests[fingerprint]) {
      digests[fingerprint] = digest;
      writeChecksummed(path, digests);
    }
    return digests[fingerprint] === digest ? earlier : point;
  });
}
