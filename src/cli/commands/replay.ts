import type { Command } from 'commander';
import { summariseLog } from '../../log/summary.js';
import { modelOf } from '../../models/index.js';
import { parseField } from '../../models/parameters.js';
import { checkWarmUp } from '../../models/run.js';
import { sharpenAll } from '../../operators/sharpen/sharpen.js';
import { annotate } from '../../runs/annotate.js';
import { defaultNames } from '../../runs/catalogue.js';
import { measureStream } from '../../runs/path.js';
import { awaitHeader } from '../../sources/replay/follow.js';
import { fromField, replay } from '../../sources/replay.js';
import { addMeasureFlag, addSharpenFlag } from '../flags/run-flags.js';
import { addExamples, addOutputFlags, addSettingFlags, numberOrText } from '../flags.js';
import { chooseMeasurements, computeAndPublish, type MeasureFileFlags } from '../running/measure-file.js';
import { stopSignal } from '../running/signals.js';
import { addWatchFlags, type WatchFlags, withWatchers } from '../running/watchers.js';

async function replayLog(
  path: string,
  flags: MeasureFileFlags & WatchFlags & { from?: number; follow?: boolean; sharpen?: boolean },
): Promise<void> {
  const from = parseField('from', fromField, flags.from);
  const { follow } = flags;
  const { start, run, time } = follow
    ? { ...(await awaitHeader(path)), time: Infinity }
    : await summariseLog(path, false);
  const names = (!start.partial && run?.measure) || defaultNames(start, start.partial);
  const chosen = await chooseMeasurements({ ...start, variables: run?.variables }, flags, {
    names,
    bins: run?.bins ?? undefined,
  });
  const measurements = (flags.sharpen ?? run?.sharpen) ? sharpenAll(chosen.measurements) : chosen.measurements;
  const begin = Math.max(start.time, from ?? -Infinity);
  // The run's own warm-up repeats its numbers, unless the log was cut before that was over.
  const usualWarmUp =
    run && start.time + run.warmUp < time ? run.warmUp : follow || start.pieces ? 0 : (time - start.time) / 10;
  const warmUp = chosen.warmUp ?? (from === undefined ? usualWarmUp : 0);
  if (warmUp > 0) checkWarmUp(warmUp, time - begin);
  await computeAndPublish('replay', flags, async () => {
    const ownMeasurements = run?.pipeline && !flags.pipeline && !flags.measure;
    const warnings = ownMeasurements
      ? [`these are the built-in measurements: for the run's own, add --pipeline ${run.pipeline}`]
      : [];
    if (start.table) warnings.push(...modelOf(start).warnings(start.params));
    const source = replay(path, { from, follow, onWarning: (warning) => warnings.push(warning) });
    const signal = stopSignal();
    const result = await withWatchers(flags, { from: begin, to: time }, (watch) =>
      measureStream(source, measurements, { warmUp, signal, watch }),
    );
    return annotate({ ...result, warnings });
  });
}

export function define(command: Command): void {
  command
    .argument('<log>', 'a file written by --record')
    .option('--pipeline <file>', "take a pipeline file's measurements")
    .option('--follow', 'read a log as it is written, until it ends or until Ctrl-C')
    .option('--from <time>', 'start measuring here, without reading what comes before', numberOrText)
    .option('--warm-up <number>', "the time discarded before measuring (default: the recorded run's)", numberOrText);
  addWatchFlags(command);
  addMeasureFlag(addSettingFlags(command, ['bins']));
  addSharpenFlag(command).option('--no-sharpen', 'plain estimates, though the recorded run had --sharpen');
  addExamples(addOutputFlags(command), [
    'replay run.log',
    'replay run.log --measure bathCurrent --from 5e5',
    'replay run.log --follow --measure msd --live',
    'replay run.log --pipeline my-pipeline.ts --out again',
  ]).action(replayLog);
}
