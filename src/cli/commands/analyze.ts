import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { tap } from 'rxjs';
import * as z from 'zod';
import { InputError, warnOnConsole } from '../../errors.js';
import type { Packet } from '../../events/batch.js';
import { describeFields } from '../../models/parameters.js';
import type { ResultDocument } from '../../models/result.js';
import { COLUMN_ROLES, trajectoryFields, trajectorySchema } from '../../models/trajectory.js';
import { annotate } from '../../runs/annotate.js';
import { defaultNames } from '../../runs/catalogue.js';
import { measureStream } from '../../runs/path.js';
import { refuseToOverwrite } from '../../sinks/log-file.js';
import { Recorder } from '../../sinks/record.js';
import { type TrajectoryOptions, watchedTrajectory } from '../../sources/trajectory.js';
import { expandPattern } from '../flags/file-patterns.js';
import { addMeasureFlag, addRecordFlags, type RecordFlags, recordOf } from '../flags/run-flags.js';
import { addExamples, addOutputFlags, addSettingFlags, commaList, numberOrText, optionFor } from '../flags.js';
import { chooseMeasurements, computeAndPublish, type MeasureFileFlags } from '../running/measure-file.js';
import { progressWatchers, withProgress } from '../running/progress.js';
import { stopSignal } from '../running/signals.js';
import { summaryOf } from '../summaries/run-summary.js';

type Flags = TrajectoryOptions & MeasureFileFlags & RecordFlags;

/** Parses `id=track,x=3`; a repeated flag adds to it. */
function columnList(text: string, earlier: object = {}): object {
  const columns = commaList(text).map((item) => {
    const [, role, column] = /^(\w+)\s*=\s*(.+)$/.exec(item) ?? [];
    if (!role) throw new InputError(`--columns takes ROLE=COLUMN, as in id=track,frame=2,x=position; got "${item}"`);
    return [role, /^\d+$/.test(column) ? Number(column) : column];
  });
  return { ...earlier, ...Object.fromEntries(columns) };
}

/** Parses `3,Track_7`; a repeated flag adds to it. Only the file can tell `Track 7` from a list of two. */
function labelList(text: string, earlier: unknown[] = []): unknown[] {
  const labels = commaList(text).map(numberOrText);
  return [...earlier, ...(text.includes(',') || labels.every(Number.isFinite) ? labels : [text.trim()])];
}

const numberPair = (text: string): unknown[] => commaList(text.replace(':', ',')).map(numberOrText);

/** Says so before a large file is read, and keeps a log from replacing the data that it is made of. */
function checkLogPath(log: string, paths: string[], overwrite = false): void {
  const [target, ...sources] = [log, ...paths].map((file) => {
    try {
      return statSync(file);
    } catch {
      return undefined;
    }
  });
  const path = paths.find((_, at) => target && target.ino === sources[at]?.ino && target.dev === sources[at].dev);
  if (path) throw new InputError(`--record would overwrite the trajectory ${path} itself: choose another name`);
  if (target && !overwrite) refuseToOverwrite(log);
}

async function analyze(patterns: string[], flags: Flags): Promise<void> {
  const paths = patterns.flatMap(expandPattern);
  const { overwrite } = flags;
  const record = recordOf(flags);
  if (record) checkLogPath(record.path, paths, overwrite);
  const names = defaultNames({ model: 'trajectory', params: {} });
  // A file's length is not known until it has been read, and its author may have discarded the transient already.
  const {
    measurements,
    warmUp = 0,
    bins,
  } = await chooseMeasurements({ model: 'trajectory', params: {} }, flags, { names });
  const warnings: string[] = [];
  const options = Object.fromEntries(Object.entries(flags).filter(([name]) => name in trajectorySchema.shape));
  let begin = 0;
  const compute = (): Promise<ResultDocument> =>
    withProgress(async (bar) => {
      const source = watchedTrajectory(paths, { ...options, onWarning: (text) => warnings.push(text) }, bar.update);
      const run = { warmUp, bins, measure: flags.measure };
      const recorder = record && new Recorder(record.path, { ...record, overwrite, run });
      const recording = recorder?.through.bind(recorder);
      const packets = tap((packet: Packet) => {
        if (packet.kind === 'start') begin = packet.time;
      });
      const watch = { packets, results: progressWatchers(bar, { from: 0, to: 1 }).results };
      bar.note('reading');
      const result = await measureStream(source, measurements, { warmUp, signal: stopSignal(), recording, watch });
      return annotate({ ...result, warnings });
    });
  // The summary gives durations, as the file's clock need not start at 0.
  const summary = (document: ResultDocument): string =>
    summaryOf({ ...document, time: document.time - begin, warmUp: document.warmUp - begin });
  try {
    await computeAndPublish('analyze', flags, compute, summary);
  } catch (error) {
    // A dropped frame may be why nothing was left to measure.
    for (const warning of warnings) warnOnConsole(warning);
    throw error;
  }
}

export function define(command: Command): void {
  command
    .argument('<trajectory...>', 'LAMMPS text dumps, XYZ files or tables of tracks, which may be gzipped')
    .option('--tracer <ids>', "the driven particle's id or name in the file; several are pooled", labelList)
    .option('--tracer-type <types>', "in place of --tracer, the driven particles' type", labelList)
    .option('--bath-type <types>', 'the types that are bath (default: all but the tracers)', labelList)
    .option('--passes', "cut the tracer's track where it leaves the view or is taken back, and pool the passes")
    .option('--no-fill-gaps', 'in the density, do not count a particle while its track has a gap');
  for (const field of describeFields(z.object(trajectoryFields))) command.addOption(optionFor(field));
  command
    .option('--ring <x,y>', 'the centre of a ring-shaped channel, after scaling', numberPair)
    .option(
      '--window <from:to>',
      'the stretch in view, after scaling (default: the period, or all positions)',
      numberPair,
    )
    .option(
      '--columns <role=column>',
      `a table's columns, by name or number: ${COLUMN_ROLES.join(', ')}; or XYZ's keys for frame and time`,
      columnList,
    )
    .option('--pipeline <file>', "take a pipeline file's measurements")
    .option('--warm-up <number>', "the time discarded after each piece's first frame (default: 0)", numberOrText);
  addRecordFlags(addMeasureFlag(addSettingFlags(command, ['bins'])));
  addExamples(addOutputFlags(command), [
    'analyze channel.dump --tracer 1 --dt 0.005 --warm-up 100 --out channel',
    'analyze tracks.csv --tracer 7 --dt 0.04 --scale 0.16 --axis y',
    'analyze dump.*.txt --tracer-type 2 --bath-type 1 --axis z',
    'analyze movie*.csv --tracer 0 --passes --angle 12 --out pooled',
    'analyze ring.tsv --tracer 0 --length 50 --columns id=bead,time=seconds,x=arc',
  ]).action(analyze);
}
