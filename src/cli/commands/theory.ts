import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { fileError, InputError } from '../../errors.js';
import { type ModelName, modelNamed, models } from '../../models/index.js';
import type { Params, ResultDocument } from '../../models/result.js';
import { formatColumns } from '../../sinks/format.js';
import { isProfile, type Profile } from '../../statistics/estimate.js';
import type { PredictOptions } from '../../theory/options.js';
import { methodsFor, predict } from '../../theory/predict.js';
import { VERSION } from '../../version.js';
import { valueList } from '../flags/value-lists.js';
import {
  addExamples,
  addModelFlags,
  addOutputFlags,
  addSettingFlags,
  commaList,
  flagOf,
  numberOrText,
  type OutputFlags,
  paramsIn,
} from '../flags.js';
import { computeAndPublish } from '../running/measure-file.js';
import { DISKS_CAPTIONS, LATTICE_CAPTIONS } from '../summaries/theory-captions.js';
import { type TheoryDocument, theorySummary } from '../summaries/theory-summary.js';

interface Flags extends OutputFlags {
  method?: string;
  neighbours?: string[];
  neighboursFrom?: string;
  bins?: number;
  velocity?: number;
  times?: number[];
}

/** The parameters and density of a stored run of the channel. */
function readRun(given: string): { params: Params; density: Profile } {
  let [path, text] = [given, ''];
  try {
    if (statSync(path).isDirectory()) path = join(path, 'result.json');
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw fileError('read', path, error);
  }
  let run: Partial<ResultDocument> | null;
  try {
    run = JSON.parse(text);
  } catch {
    throw new InputError(`${path} is not JSON: --neighbours-from takes a run's folder, result.json or --json output`);
  }
  const density = run?.measurements?.density;
  if (run?.model === 'ssep2d' && run.params && isProfile(density)) return { params: run.params, density };
  throw new InputError(`${path} is not the result of one ssep2d run that measured density`);
}

function requestOf(model: string, flags: Flags): { params: Params; options: PredictOptions } {
  const { method, bins, velocity, times, neighboursFrom } = flags;
  const params = paramsIn(flags);
  const options = { method, bins, velocity, times, neighbours: flags.neighbours?.map(numberOrText) } as PredictOptions;
  if (neighboursFrom === undefined) {
    if (modelNamed(model).lattice) return { params, options };
    const { p, epsilon, ...own } = params;
    return { params: own, options: { ...options, p, epsilon } as PredictOptions };
  }
  if (model !== 'ssep2d') throw new InputError(`--neighbours-from is an option of ssep2d, not of ${model}`);
  if (options.neighbours) throw new InputError('give --neighbours or --neighbours-from, not both');
  const run = readRun(neighboursFrom);
  const clash = Object.keys(params).find((name) => name in run.params && params[name] !== run.params[name]);
  if (clash)
    throw new InputError(`the run in ${neighboursFrom} has ${clash} ${run.params[clash]}: leave out ${flagOf(clash)}`);
  return { params: { ...run.params, ...params }, options: { ...options, neighbours: run.density } };
}

function documentFor(model: string, flags: Flags): TheoryDocument {
  const definition = modelNamed(model);
  const request = requestOf(model, flags);
  const params = definition.parse(request.params);
  const theory = predict(model as ModelName, params, request.options);
  const captions = Object.entries(definition.lattice ? LATTICE_CAPTIONS : DISKS_CAPTIONS);
  return {
    version: VERSION,
    model,
    params: { ...params },
    seed: null,
    time: 0,
    warmUp: 0,
    ...(flags.times && { times: flags.times }),
    events: 0,
    ...theory,
    captions: Object.fromEntries(captions.filter(([name]) => name in theory.measurements)),
  };
}

function methodsHelp(model: ModelName): string {
  const sections = [`Methods for ${model}`, 'With --times'].map((title, atTimes) => {
    const methods = methodsFor({ model, params: models[model].parse({}) }, atTimes > 0)?.catalogue.methods;
    const rows = methods?.map(({ name, exact, summary }) => [name, exact ? 'exact' : 'approximate', summary]);
    return rows ? `\n${title}:\n${formatColumns(rows)}` : '';
  });
  return sections.join('');
}

export function define(command: Command): void {
  const names = Object.keys(models) as ModelName[];
  command
    .argument('<model>', names.join(', '))
    .option('--method <name>', 'one of those below (default: the best that applies)')
    .option('--neighbours <front,back,above,below>', 'ssep2d: the measured densities for theory 2', commaList)
    .option('--neighbours-from <result>', "ssep2d: take them, and the parameters, from a run's folder or JSON")
    .option(
      '--velocity <number>',
      'disks that can pass: the measured velocity in raw time, for the profiles',
      numberOrText,
    )
    .option(
      '--times <list>',
      'lattices: times after the start, as in 1,4,16 or 1:1e4:x2 (default: the steady state)',
      valueList,
    );
  addSettingFlags(command, ['bins']);
  addOutputFlags(command);
  for (const name of names) command.addHelpText('after', methodsHelp(name));
  addModelFlags(command, names);
  command.addHelpText(
    'after',
    '\nFor disks, --p and --epsilon give calibrated rates to the map, in place of the closed forms.',
  );
  addExamples(command, [
    'theory ssep1d --epsilon 0',
    'theory ssep1d --length 12 --particles 5 --method exact',
    'theory ssep1d --length 10 --particles 5 --times 1:16:x2',
    'theory ssep2d --method zeroth-order --json',
    'theory ssep2d --neighbours-from channel',
    'theory disks --width 2.1 --p 1.114 --epsilon 0.0081',
  ]).action((model: string, flags: Flags) =>
    computeAndPublish(
      'theory',
      flags,
      async () => documentFor(model, flags),
      (document) => theorySummary(document as TheoryDocument),
    ),
  );
}
