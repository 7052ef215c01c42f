// Whether two plans measure with the same pipeline.

import type { PipelineFile } from '../plan/request.js';

export interface PipelineIdentity extends PipelineFile {
  /** A hash of the file and the user's own modules. Up to release 1.1, a plan had the `fingerprint` alone. */
  digest?: string;
  /** In a folder from before digests: the fingerprint by which its jobs are named. */
  jobFingerprint?: string;
}

export function isSamePipeline(now: PipelineIdentity, before: PipelineIdentity): boolean {
  return before.digest ? now.digest === before.digest : now.fingerprint === before.fingerprint;
}

/** What stands for the pipeline in a job's id. */
export function jobLabelOf({ jobFingerprint, digest, fingerprint }: PipelineIdentity): string {
  return jobFingerprint ?? digest ?? fingerprint;
}

/** A pipeline whose jobs keep the ids that they had `before`. */
export function keepingJobIds(now: PipelineIdentity, before: PipelineIdentity): PipelineIdentity {
  const label = jobLabelOf(before);
  return isSamePipeline(now, before) && label !== jobLabelOf(now) ? { ...now, jobFingerprint: label } : now;
}
