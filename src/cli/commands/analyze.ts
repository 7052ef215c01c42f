import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { tap } from 'rxjs';
import * as z from 'zod';
import { InputError, warnOnConsole } from '../../errors.js';
import type { Packet } from '../../events/batch.js';
import { describeFields } from '../../models/parameters.js';
import type { ResultDocument } from '../../models/result.js';
import { COLUMN_ROLES, trajectoryFields } from '../../models/trajectory.js';
import { annotate } from '../../runs/annotate.js';
import { defaultNames } from '../../runs/catalogue.js';
import { measureStream } from '../../runs/path.js';
import { refuseToOverwrite } from '../../sinks/log-file.js';
import { Recorder } from '../../sinks/record.js';
import { type TrajectoryOptions, watchedTrajectory } from '../../sources/trajectory.js';
import { addExamples, addOutputFlags, addSettingFlags, commaList, numberOrText, optionFor } from '../flags.js';
import { progressWatchers, withProgress } from '../progress.js';
import { chooseMeasurements, computeAndPublish, type ReadingFlags } from '../reading.js';
import { addMeasureFlag, addRecordFlags, type RecordFlags, recordOf } from '../run-flags.js';
import { stopSignal } from '../signals.js';
import { summaryOf } from '../summary.js';

type Flags = TrajectoryOptions & ReadingFlags & RecordFlags;

/** Parses `id=track,x=3`; a repeated flag adds to it. */
function columnList(text: string, earlier: object = {}): object {
  const columns = commaList(text).map((item) => {
    const [, role, column] = /^(\w+)\s*=\s*(.+)$/.exec(item) ?? [];
    if (!role) throw new InputError(`--columns takes ROLE=COLUMN, as in id=track,frame=2,x=position; got "${item}"`);
    return [role, /^\d+$/.test(column) ? Number(column) : column];
  });
  return { ...earlier, ...Object.fromEntries(columns) };
}

/** Says so before a large file is read, and keeps a log from replacing the data that it is made of. */
function checkLogPath(log: string, path: string, overwrite = false): void {
  const [target, source] = [log, path].map((file) => {
    try {
      return statSync(file);
    } catch {
      return undefined;
    }
  });
  if (target && target.ino === source?.ino && target.dev === source.dev)
    throw new InputError(`--record would overwrite the trajectory ${path} itself: choose another name`);
  if (target && !overwrite) refuseToOverwrite(log);
}

async function analyze(path: string, flags: Flags): Promise<void> {
  const { tracer, dt, axis, scale, length, window, columns, decimal, overwrite } = flags;
  const record = recordOf(flags);
  if (record) checkLogPath(record.path, path, overwrite);
  const names = defaultNames('trajectory', {});
  // A file's length is not known until it has been read, and its author may have discarded the transient already.
  const { measurements, warmUp = 0, bins } = await chooseMeasurements('trajectory', flags, { names });
  const warnings: string[] = [];
  const options = { tracer, dt, axis, scale, length, window, columns, decimal };
  let begin = 0;
  const compute = (): Promise<ResultDocument> =>
    withProgress(async (bar) => {
      const source = watchedTrajectory(path, { ...options, onWarning: (text) => warnings.push(text) }, bar.update);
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
  command.argument('<trajectory>', 'a LAMMPS text dump or a table of tracks, which may be gzipped');
  for (const field of describeFields(z.object(trajectoryFields)))
    command.addOption(optionFor(field).makeOptionMandatory(field.name === 'tracer'));
  command
    .option(
      '--window <from:to>',
      'without a period, the stretch in view, after scaling (default: all positions)',
      (text) => text.split(/[:,]/).map(numberOrText),
    )
    .option('--columns <role=column>', `a table's columns, by name or number: ${COLUMN_ROLES.join(', ')}`, columnList)
    .option('--pipeline <file>', "take a pipeline file's measurements")
    .option('--warm-up <number>', "the time discarded after the tracer's first frame (default: 0)", numberOrText);
  addRecordFlags(addMeasureFlag(addSettingFlags(command, ['bins'])));
  addExamples(addOutputFlags(command), [
    'analyze channel.dump --tracer 1 --dt 0.005 --warm-up 100 --out channel',
    'analyze tracks.csv --tracer 7 --dt 0.04 --scale 0.16 --axis y',
    'analyze ring.tsv --tracer 0 --length 50 --columns id=bead,time=seconds,x=arc',
  ]).action(analyze);
}
