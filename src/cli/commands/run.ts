import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { identity, pipe } from 'rxjs';
import { InputError, warnOnConsole } from '../../errors.js';
import { modelOf } from '../../models/index.js';
import { annotate } from '../../runs/annotate.js';
import { executeRun } from '../../runs/execute.js';
import { measurementsOf, type RunPlan, resolveRequest } from '../../runs/plan.js';
import { expectedLogBytes } from '../../runs/recording/expected-log-bytes.js';
import { withRun } from '../../runs/run-folder.js';
import { formatBytes } from '../../sinks/format.js';
import { commandFor } from '../command-line.js';
import { addJobFlags, type JobFlags, placementOf } from '../flags/job-flags.js';
import { addOwnFlags, ownModelIn } from '../flags/own-model.js';
import {
  addRecordFlags,
  addRunFlags,
  type RecordFlags,
  type RunFlags,
  recordOf,
  requestOf,
} from '../flags/run-flags.js';
import { addExamples, addOutputFlags, type OutputFlags } from '../flags.js';
import { publish } from '../publish.js';
import { precisionAdvice } from '../running/precision-advice.js';
import { stopSignal } from '../running/signals.js';
import { addWatchFlags, type WatchFlags, withWatchers } from '../running/watchers.js';
import { summaryOf } from '../summaries/run-summary.js';

type Flags = RunFlags & RecordFlags & OutputFlags & WatchFlags & JobFlags;

const LARGE_LOG_BYTES = 5e7;

function freeBytes(path: string): number {
  try {
    const { bavail, bsize } = statfsSync(dirname(path));
    return bavail * bsize;
  } catch {
    return Infinity;
  }
}

function announceRecording(plan: RunPlan): void {
  if (!plan.record) return;
  const bytes = expectedLogBytes(plan);
  if (bytes < LARGE_LOG_BYTES) return;
  const hint = plan.record.tracerOnly ? '' : '; --tracer-only makes it far smaller';
  console.error(`The log will take ${plan.precision ? 'at most' : 'about'} ${formatBytes(bytes)}${hint}.`);
  const free = freeBytes(plan.record.path);
  if (bytes > free) warnOnConsole(`only ${formatBytes(free)} are free on that disk`);
}

async function run(target: string, flags: Flags): Promise<void> {
  const request = await resolveRequest({ ...requestOf(target, flags), record: recordOf(flags) });
  const { slurm } = placementOf(flags);
  if (slurm || request.times || flags.replicas !== undefined) {
    const single = request.record ? '--record' : flags.live && '--live';
    if (single)
      throw new InputError(
        `${single} is for a single run on this machine: leave out ${request.times ? 'the times' : '--replicas and --slurm'}`,
      );
    return (await import('../running/replicas.js')).runReplicas(request, flags);
  }
  await withRun(request, { folder: flags.out, overwrite: flags.overwrite }, async (plan, options) => {
    const signal = stopSignal();
    const early = modelOf(plan).warnings(plan.params);
    for (const warning of early) warnOnConsole(warning);
    announceRecording(plan);
    const measurements = await measurementsOf(plan);
    const measured = await withWatchers(
      flags,
      { from: 0, to: plan.time, precision: plan.precision },
      (watchers, watched) => {
        const watch = { ...watchers, results: pipe(watchers.results ?? identity, precisionAdvice(plan, measurements)) };
        return executeRun(plan, { ...options, measurements, signal, watch, running: watched ? 'all' : 'milestones' });
      },
    );
    const warnings = [...early, ...(measured.warnings ?? [])];
    if (measured.interrupted)
      warnings.push(
        flags.out
          ? 'interrupted: the same command carries on from here'
          : 'interrupted: with --out, a run can be resumed',
      );
    const document = annotate({ ...measured, command: commandFor(plan), warnings });
    await publish(document, () => summaryOf(document), flags);
  });
}

export async function define(command: Command): Promise<void> {
  const own = await ownModelIn(process.argv);
  addRunFlags(command, own);
  addRecordFlags(command);
  addWatchFlags(command);
  addJobFlags(command);
  addOutputFlags(command, 'keep the result, a report and checkpoints here; the same command resumes');
  if (own) addOwnFlags(command, own);
  addExamples(command, [
    'run ssep2d --sharpen --out channel',
    'run ssep2d --width 9 --particles 365 --p 1.9 --q 0.1 --time 1e5 --json',
    'run ssep1d --epsilon 0.01 --sharpen --precision velocity=0.01%',
    'run ssep1d --epsilon 0 --replicas 8',
    'run ssep1d --epsilon 0 --times 25,100,400 --replicas 4000',
    'run disks --width 2.1 --record disks.log --tracer-only',
    'run my-pipeline.ts --seed 1',
  ]).action(run);
}
