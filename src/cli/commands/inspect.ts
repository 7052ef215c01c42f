import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError, warnOnConsole } from '../../errors.js';
import { locateOnSlurm } from '../../jobs/slurm/back-end.js';
import { type JobStatus, jobStatuses } from '../../jobs/status.js';
import { summariseLog } from '../../log/summary.js';
import type { RunPlan } from '../../runs/plan.js';
import { formatBytes, formatColumns, formatParams } from '../../sinks/format.js';
import { toJson } from '../../sinks/json.js';
import { isRecord } from '../../statistics/estimate.js';
import { readProgress } from '../../store/checkpoint.js';
import { CHECKPOINT_FILE, type Manifest, readManifest } from '../../store/folder.js';
import { holderOf } from '../../store/lock.js';
import type { StoredSweep } from '../../studies/sweep-plan.js';
import { commandFor } from '../command-line.js';
import { addExamples } from '../flags.js';
import { jobCounts, jobLines } from '../summaries/job-listing.js';

type Facts = Record<string, unknown>;

async function logFacts(path: string): Promise<Facts> {
  const { start, format, version, bytes, chunks, time, events, complete } = await summariseLog(path, true);
  if (!complete) warnOnConsole(`${path} is cut short: it has no end marker, and is whole up to time ${time}`);
  const { model, params, seed, partial = false } = start;
  return {
    kind: 'log',
    format,
    version,
    model,
    params,
    seed,
    startTime: start.time,
    time,
    events,
    tracerOnly: partial,
    complete,
    chunks,
    bytes,
  };
}

function runFacts(folder: string, plan: RunPlan): Facts {
  const { time = 0, events = 0, finished = false } = readProgress(join(folder, CHECKPOINT_FILE)) ?? {};
  const status = holderOf(folder) ? 'running' : finished ? 'done' : 'unfinished';
  const { model, params, seed, warmUp } = plan;
  return {
    status,
    model,
    params,
    seed,
    time,
    targetTime: plan.time,
    warmUp,
    events,
    log: plan.record?.path,
    command: commandFor(plan),
  };
}

function sweepFacts({ base, varied, replicas }: StoredSweep): Facts {
  const { model, params, seed, time, warmUp, times } = base;
  return {
    model,
    params,
    varied: varied.length > 0 ? varied : undefined,
    replicas,
    seed,
    targetTime: time,
    warmUp,
    times,
    before: base.before?.given,
  };
}

async function folderFacts(folder: string): Promise<Facts> {
  const manifest = readManifest(folder);
  if (!manifest) throw new InputError(`${folder} is not a run folder: it has no run.json`);
  const { kind, format, version, plan } = manifest as Manifest<Facts>;
  if (kind === 'run') return { kind, format, version, ...runFacts(folder, plan as unknown as RunPlan) };
  const facts = { kind, format, version, ...('base' in plan ? sweepFacts(plan as unknown as StoredSweep) : plan) };
  const jobs = await jobStatuses(folder, locateOnSlurm, warnOnConsole);
  if (jobs.length === 0) return facts;
  const counts = jobCounts(jobs);
  const active = counts.running + counts.waiting > 0;
  const status = active ? 'running' : counts.failed > 0 ? 'failed' : counts.unfinished > 0 ? 'unfinished' : 'done';
  return { ...facts, status, counts, jobs };
}

function describe({ jobs, ...facts }: Facts): string {
  const show = (name: string, value: unknown): string =>
    name === 'bytes' ? formatBytes(value as number) : isRecord(value) ? formatParams(value) : String(value);
  const lines = formatColumns(
    Object.entries(facts).flatMap(([name, value]) => (value === undefined ? [] : [[name, show(name, value)]])),
    '',
  );
  return jobs ? `${lines}\n\n${jobLines(jobs as JobStatus[])}` : lines;
}

export function define(command: Command): void {
  command
    .argument('<path>', 'a log, whose every checksum is tested, or a folder made by --out')
    .option('--json', 'print one JSON object');
  addExamples(command, ['inspect run.log', 'inspect channel --json']).action(
    async (path: string, { json }: { json?: boolean }) => {
      const facts = statSync(path, { throwIfNoEntry: false })?.isDirectory()
        ? await folderFacts(path)
        : await logFacts(path);
      console.log(json ? toJson(facts) : describe(facts));
    },
  );
}
