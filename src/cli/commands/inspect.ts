import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError, warnOnConsole } from '../../errors.js';
import { surveyLog } from '../../log/survey.js';
import { readCheckpoint } from '../../runs/checkpoint.js';
import { type Manifest, readManifest } from '../../runs/folder.js';
import { holderOf } from '../../runs/lock.js';
import type { RunPlan } from '../../runs/plan.js';
import { CHECKPOINT_FILE } from '../../runs/run.js';
import { formatBytes, formatColumns, formatParams } from '../../sinks/format.js';
import { toJson } from '../../sinks/json.js';
import { isRecord } from '../../statistics/estimate.js';
import { commandFor } from '../command-line.js';
import { addExamples } from '../flags.js';

type Facts = Record<string, unknown>;

async function logFacts(path: string): Promise<Facts> {
  const { start, format, version, bytes, chunks, time, events, complete } = await surveyLog(path, true);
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
  const { time = 0, events = 0, finished = false } = readCheckpoint(join(folder, CHECKPOINT_FILE)) ?? {};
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

function folderFacts(folder: string): Facts {
  const manifest = readManifest(folder);
  if (!manifest) throw new InputError(`${folder} is not a run folder: it has no run.json`);
  const { kind, format, version, plan } = manifest as Manifest<Facts>;
  return { kind, format, version, ...(kind === 'run' ? runFacts(folder, plan as unknown as RunPlan) : plan) };
}

function describe(facts: Facts): string {
  const show = (name: string, value: unknown): string =>
    name === 'bytes' ? formatBytes(value as number) : isRecord(value) ? formatParams(value) : String(value);
  return formatColumns(
    Object.entries(facts).flatMap(([name, value]) => (value === undefined ? [] : [[name, show(name, value)]])),
    '',
  );
}

export function define(command: Command): void {
  command
    .argument('<path>', 'a log, whose every checksum is tested, or a folder made by --out')
    .option('--json', 'print one JSON object');
  addExamples(command, ['inspect run.log', 'inspect channel --json']).action(
    async (path: string, { json }: { json?: boolean }) => {
      const facts = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? folderFacts(path) : await logFacts(path);
      console.log(json ? toJson(facts) : describe(facts));
    },
  );
}
