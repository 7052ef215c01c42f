import type { Command } from 'commander';
import { warnOnConsole } from '../../errors.js';
import { type Point, type PointOutcome, runPoints } from '../../jobs/points.js';
import { describeFields } from '../../models/parameters.js';
import { type PressureOptions, pressureSchema } from '../../operators/lattice/integrate-pressure.js';
import { pressureResult, pressureSweep } from '../../studies/pressure.js';
import { sweepResult } from '../../studies/sweep-results.js';
import { typedCommand } from '../command-line.js';
import { addJobFlags, type JobFlags } from '../flags/job-flags.js';
import { addSharpenFlag } from '../flags/run-flags.js';
import { valueList } from '../flags/value-lists.js';
import {
  addExamples,
  addModelFlags,
  addOutputFlags,
  addSettingFlags,
  optionFor,
  paramsIn,
  type SettingFlags,
} from '../flags.js';
import { publish } from '../publish.js';
import { interruptionWarning, reportFailures, withJobs, withPlannedSweep } from '../running/jobs.js';
import { pressureSummary } from '../summaries/pressure-summary.js';

type Flags = SettingFlags & JobFlags & PressureOptions & { columns?: unknown[]; sharpen?: boolean };

async function pressure(flags: Flags): Promise<void> {
  const { columns, method, nodes, replicas } = flags;
  const settings = { time: flags.time, warmUp: flags.warmUp, seed: flags.seed, sharpen: flags.sharpen };
  const request = pressureSweep({ ...settings, params: paramsIn(flags), columns, method, nodes, replicas });
  await withPlannedSweep('pressure', request, flags, async (plan) => {
    const outcomes = new Map<Point, PointOutcome>();
    await withJobs(flags, async (options) => {
      for await (const outcome of runPoints(plan.points, options)) outcomes.set(outcome.point, outcome);
    });
    const { points, failures, interrupted } = sweepResult(plan, outcomes);
    const { time, warmUp, seed } = plan.base;
    const result = pressureResult(plan, points, { method });
    const document = { ...result, command: typedCommand({ time, warmUp, seed }), failures, interrupted };
    const out = interrupted || points.length === 0 ? undefined : flags.out;
    await publish(document, () => pressureSummary(document), { ...flags, out });
    if (interrupted) warnOnConsole(interruptionWarning(flags));
    reportFailures(failures, flags);
  });
}

export function define(command: Command): void {
  command.option('--columns <list>', 'tracer-frame columns, as values or a range (default: -5,-3,-1,1)', valueList);
  for (const field of describeFields(pressureSchema)) command.addOption(optionFor(field));
  addSettingFlags(command, ['time', 'warmUp', 'seed']);
  addSharpenFlag(command);
  addModelFlags(command, ['ssep2d'], ['probeColumn', 'lambda']);
  addJobFlags(command);
  addOutputFlags(command, 'keep the jobs, the tables and a report here; the same command runs only what is missing');
  addExamples(command, [
    'pressure --width 9 --particles 365 --p 1.9 --q 0.1 --columns=-5,-3,-1,1 --time 1e5 --sharpen',
    'pressure --columns=-10:10 --slurm --out wall',
    'pressure --columns=1 --method paper --time 1e5',
  ]).action(pressure);
}
