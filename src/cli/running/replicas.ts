import { warnOnConsole } from '../../errors.js';
import { type PointOutcome, runPoints } from '../../jobs/points.js';
import { annotate } from '../../runs/annotate.js';
import type { ResolvedRequest } from '../../runs/plan/request.js';
import { modelWarnings } from '../../studies/sweep-plan.js';
import { commandFor } from '../command-line.js';
import type { JobFlags } from '../flags/job-flags.js';
import { publish } from '../publish.js';
import { ensembleSummary } from '../summaries/ensemble-summary.js';
import { summaryOf } from '../summaries/run-summary.js';
import { interruptionWarning, reportFailures, withJobs, withPlannedSweep } from './jobs.js';

/** `run` with `--replicas`, `--times` or `--slurm`: a sweep of one point. */
export function runReplicas(request: ResolvedRequest, flags: JobFlags): Promise<void> {
  return withPlannedSweep('replicas', { ...request, axes: [], replicas: flags.replicas }, flags, async (plan) => {
    const [point] = plan.points;
    const replicas = point.replicas ?? flags.replicas;
    const { result, failures } = await withJobs(flags, async (options) => {
      let outcome: PointOutcome = { point, failures: [] };
      for await (const ended of runPoints(plan.points, options)) outcome = ended;
      return outcome;
    });
    if (result) {
      const stopped = result.interrupted ? [interruptionWarning(flags)] : [];
      const document = annotate({
        ...result,
        ...(replicas === 1 && !result.times && { seed: point.plan.seed, replicas, seeds: [point.jobs[0].plan.seed] }),
        ...(failures.length > 0 && { failures }),
        command: `${commandFor(point.plan)}${replicas ? ` --replicas ${replicas}` : ''}`,
        warnings: [...modelWarnings(plan), ...(result.warnings ?? []), ...stopped],
      });
      await publish(document, () => (document.times ? ensembleSummary : summaryOf)(document), flags);
    } else if (failures.length < point.jobs.length) warnOnConsole(interruptionWarning(flags));
    reportFailures(failures, flags);
  });
}
