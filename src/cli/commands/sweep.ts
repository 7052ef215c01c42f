import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { resolveRequest } from '../../runs/plan.js';
import type { Axis } from '../../studies/sweep-plan.js';
import { runSweep } from '../../studies/sweep-results.js';
import { typedCommand } from '../command-line.js';
import { addJobFlags, type JobFlags } from '../flags/job-flags.js';
import { addOwnFlags, ownModelIn } from '../flags/own-model.js';
import { addRunFlags, type RunFlags, requestOf } from '../flags/run-flags.js';
import { axisList } from '../flags/value-lists.js';
import { addExamples, addOutputFlags, flagOf, paramsIn } from '../flags.js';
import { publish } from '../publish.js';
import { interruptionWarning, reportFailures, withJobs, withPlannedSweep } from '../running/jobs.js';
import { sweepSummary } from '../summaries/sweep-summary.js';

type Flags = RunFlags & JobFlags & { vary?: Axis[] };

async function sweep(target: string, flags: Flags): Promise<void> {
  const { vary: axes, replicas } = flags;
  if (!axes) throw new InputError('say what to vary, as in --vary epsilon=0,0.01,0.1 or --vary length=100:500:100');
  const both = Object.keys({ ...paramsIn(flags), ...flags.set }).find((name) => axes.some(([step]) => name in step));
  if (both)
    throw new InputError(
      `${both} is both set and varied: leave out ${flags.set?.[both] === undefined || process.argv.includes(flagOf(both)) ? flagOf(both) : `--set ${both}`}`,
    );
  const request = await resolveRequest(requestOf(target, flags));
  await withPlannedSweep('sweep', { ...request, axes, replicas }, flags, async (plan) => {
    const result = await withJobs(flags, (options) => runSweep(plan, options));
    const { seed, time, warmUp, times } = plan.base;
    const warnings = [...(result.warnings ?? []), ...(result.interrupted ? [interruptionWarning(flags)] : [])];
    const document = { ...result, command: typedCommand(times ? { seed } : { time, warmUp, seed }), warnings };
    // The tables of an earlier, finished sweep are worth more than part of this one.
    const out = result.interrupted || result.points.length === 0 ? undefined : flags.out;
    await publish(document, () => sweepSummary(plan, document), { ...flags, out });
    reportFailures(result.failures, flags);
  });
}

export async function define(command: Command): Promise<void> {
  const own = await ownModelIn(process.argv);
  command.option('--vary <name=values>', 'values (0,0.1) or a range (100:500:100); repeat it for a grid', axisList);
  addRunFlags(command, own);
  addJobFlags(command);
  addOutputFlags(command, 'keep the jobs, a table and a report here; the same command runs only what is missing');
  if (own) addOwnFlags(command, own);
  addExamples(command, [
    'sweep ssep1d --vary epsilon=0,0.01,0.1 --out ring',
    'sweep ssep2d --vary width=3:9:2 --vary p=1.5,1.9 --replicas 4 --time 1e5',
    'sweep ssep1d --vary length/particles=100/19,200/39,400/79',
    'sweep my-pipeline.ts --vary force=0.1:1:0.1 --slurm --time-limit 2:00:00 --out forces',
  ]).action(sweep);
}
