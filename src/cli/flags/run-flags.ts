import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import type { Model } from '../../models/declaration.js';
import { type ModelName, models } from '../../models/index.js';
import type { Variables } from '../../models/result.js';
import { defaultNames, ENSEMBLE_NAMES, measurementNames } from '../../runs/catalogue.js';
import type { RunRequest } from '../../runs/plan/request.js';
import { type RunSettings, runSettings } from '../../runs/plan/settings.js';
import {
  addModelFlags,
  addSettingFlags,
  commaList,
  jsonOrText,
  numberOrText,
  paramsIn,
  precisionList,
} from '../flags.js';
import { valueList } from './value-lists.js';

/** Each setting is the flag of its name, but for the variables, which `--set` gives, and the parameters. */
export type RunFlags = Omit<RunSettings, 'params' | 'variables'> & { set?: Variables };

export interface RecordFlags {
  record?: string;
  tracerOnly?: boolean;
  overwrite?: boolean;
}

export function addMeasureFlag(command: Command): Command {
  return command.option('--measure <names>', 'built-in measurements, separated by commas', commaList);
}

export function addSharpenFlag(command: Command): Command {
  return command.option('--sharpen', 'take out the noise that the mean field explains: far smaller errors, no bias');
}

function variableList(text: string, earlier: Variables = {}): Variables {
  const [, name, value] = /^\s*(\w+)\s*=(.+)$/s.exec(text) ?? [];
  if (!name) throw new InputError(`--set takes NAME=VALUE, as in force=2; got "${text}"`);
  return { ...earlier, [name]: numberOrText(value) };
}

export function addSetFlag(command: Command): Command {
  return command.option(
    '--set <name=value>',
    "a pipeline's variable, or a parameter of its own model; repeat it",
    variableList,
  );
}

/** What `run` and `sweep` share: the target, its parameters, and how long and what to measure. */
export function addRunFlags(command: Command, own?: Model<object>): Command {
  const names = Object.keys(models) as ModelName[];
  command.argument('<model>', `${names.join(', ')}, or a pipeline FILE.ts`);
  addSettingFlags(command, ['time', 'warmUp', 'seed', 'bins']);
  command.option(
    '--times <list>',
    'average over replicas at these times after the start, as in 1,4,16 or 1:1e4:x2',
    valueList,
  );
  command.option(
    '--before <json>',
    'with --times: first run each replica like this, as in "{time: 200, p: 3}"',
    (text) => jsonOrText('--before', text),
  );
  addSharpenFlag(addMeasureFlag(command)).option(
    '--precision <name=error>',
    'stop once this is converged and as good as 1% or 0.001',
    precisionList,
  );
  addSetFlag(command);
  if (own) return command;
  addModelFlags(command, names);
  const lines = names.map((model) => {
    const marked = measurementNames(model).map((name) =>
      defaultNames({ model, params: {} }).includes(name) ? `${name}*` : name,
    );
    return `  ${model.padEnd(7)} ${marked.join(' ')}`;
  });
  const { all, usual } = ENSEMBLE_NAMES;
  lines.push(`  with --times: ${all.map((name) => (usual.includes(name) ? `${name}*` : name)).join(' ')}`);
  return command.addHelpText('after', `\nMeasurements (* by default):\n${lines.join('\n')}`);
}

export function requestOf(target: string, flags: RunFlags): RunRequest {
  const settings = Object.entries(flags).filter(([name]) => name in runSettings.shape);
  return { ...Object.fromEntries(settings), target, params: paramsIn(flags), variables: flags.set };
}

export function addRecordFlags(command: Command): Command {
  return command
    .option('--record <file>', 'write the events to a log, for replay')
    .option('--tracer-only', "record only the tracer's events")
    .option('--overwrite', 'let the log replace an existing file');
}

export function recordOf({ record, tracerOnly = false, overwrite }: RecordFlags): RunRequest['record'] {
  if (record) return { path: resolve(record), tracerOnly };
  if (record === '') throw new InputError('--record needs the name of a file');
  if (tracerOnly || overwrite)
    throw new InputError(`${tracerOnly ? '--tracer-only' : '--overwrite'} goes with --record FILE`);
  return undefined;
}
