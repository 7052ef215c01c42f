import { warnOnConsole } from '../../errors.js';
import type { Job } from '../../jobs/job.js';
import { inStartOrder, type JobProgress } from '../../jobs/job-set.js';
import type { Failure, PointOptions } from '../../jobs/points.js';
import { scriptsFor } from '../../jobs/slurm/back-end.js';
import { requireSlurm } from '../../jobs/slurm/client.js';
import type { Result } from '../../models/result.js';
import { zeroAdviser } from '../../operators/until-precision.js';
import type { RunSettings } from '../../runs/plan/settings.js';
import { backEndFor } from '../../studies/choose-back-end.js';
import { previewSweep, type SweepPlace, withSweep } from '../../studies/sweep-folder.js';
import { modelWarnings, type SweepPlan, type SweepRequest } from '../../studies/sweep-plan.js';
import { describeFailure } from '../../studies/sweep-results.js';
import { type JobFlags, placementOf } from '../flags/job-flags.js';
import { latestMean } from '../summaries/ensemble-summary.js';
import { notice } from './notice.js';
import { withProgress } from './progress.js';
import { stopSignal } from './signals.js';

const FAILURES_SHOWN = 10;

/** Runs jobs where the flags say, under one progress bar, until they end or the user interrupts. */
export function withJobs<Value>(
  flags: JobFlags & Pick<RunSettings, 'precision'>,
  work: (options: PointOptions) => Promise<Value>,
): Promise<Value> {
  const signal = stopSignal();
  const { precision } = flags;
  const advise = precision && zeroAdviser(precision, notice);
  // With a precision, the share that is done is of a cap or of one round, and says nothing of the end.
  const forecasts = !precision;
  return withProgress((bar) => {
    let latest = '';
    const onRunningResult = (result: Result): void => {
      latest = latestMean(result);
      advise?.(result);
    };
    const onProgress = ({ share, done, failed, total }: JobProgress): void => {
      bar.update(share);
      bar.note(`${done} of ${total} jobs${failed > 0 ? `, ${failed} failed` : ''}${latest}`);
    };
    const { slurm, ...place } = placementOf(flags);
    return work({
      ...place,
      backEnd: backEndFor(slurm),
      signal,
      onProgress,
      onNotice: notice,
      ...((process.stderr.isTTY || advise) && { onRunningResult }),
    });
  }, forecasts);
}

/** What `--slurm --dry-run` does. */
export async function printScripts(jobs: Job[], flags: JobFlags): Promise<void> {
  const { slurm = {}, ...options } = placementOf(flags);
  const scripts = await scriptsFor(inStartOrder(jobs), slurm, options);
  if (scripts.length > 0) console.log(scripts.join('\n').trimEnd());
  else console.error('There is nothing to submit: every job is done or in the queue.');
}

/** Plans a command's sweep in its folder and hands it to `work`, unless this is a dry run. */
export async function withPlannedSweep(
  kind: SweepPlace['kind'],
  request: SweepRequest,
  flags: JobFlags,
  work: (plan: SweepPlan) => Promise<void>,
): Promise<void> {
  const { folder, slurm } = placementOf(flags);
  if (flags.dryRun) {
    const { points } = await previewSweep(request, { kind, folder });
    const jobs = points.flatMap((point) => point.jobs);
    return printScripts(jobs, flags);
  }
  if (slurm) await requireSlurm();
  return withSweep(request, { kind, folder }, (plan) => {
    for (const warning of modelWarnings(plan)) warnOnConsole(warning);
    return work(plan);
  });
}

export function interruptionWarning({ out, slurm }: JobFlags): string {
  if (slurm) return 'interrupted: the same command picks the jobs up again';
  return out ? 'interrupted: the same command carries on from here' : 'interrupted: with --out, jobs can be resumed';
}

/** Names the jobs that failed, and sets the exit code. */
export function reportFailures(failures: Failure[] = [], { out }: JobFlags): void {
  if (failures.length === 0) return;
  for (const failure of failures.slice(0, FAILURES_SHOWN))
    console.error(`error: a job failed at ${describeFailure(failure)}`);
  if (failures.length > FAILURES_SHOWN) console.error(`error: ${failures.length - FAILURES_SHOWN} more jobs failed`);
  if (out) console.error('The same command tries the failed jobs again, and keeps the rest.');
  process.exitCode ||= 1;
}
