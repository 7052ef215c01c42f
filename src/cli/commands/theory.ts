import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { fileError, InputError } from '../../errors.js';
import type { System } from '../../models/declaration.js';
import { type ModelName, modelOf, models } from '../../models/index.js';
import type { Params, ResultDocument, Variables } from '../../models/result.js';
import { paramsOf, requestedModel } from '../../runs/pipeline/variables.js';
import { resolveRequest } from '../../runs/plan.js';
import { formatColumns } from '../../sinks/format.js';
import { isProfile, type Profile } from '../../statistics/estimate.js';
import type { PredictOptions, TransientOptions } from '../../theory/options.js';
import { methodsFor, predictFor } from '../../theory/predict.js';
import { VERSION } from '../../version.js';
import { addOwnFlags, ownModelIn } from '../flags/own-model.js';
import { addSetFlag } from '../flags/run-flags.js';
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
  times?: readonly number[];
  set?: Variables;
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

function requestOf(
  model: string,
  params: Params,
  flags: Flags,
  isLattice: boolean,
): { params: Params; options: PredictOptions } {
  const { method, bins, velocity, times, neighboursFrom } = flags;
  const options = { method, bins, velocity, times, neighbours: flags.neighbours?.map(numberOrText) } as PredictOptions;
  if (neighboursFrom === undefined) {
    if (isLattice) return { params, options };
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

/** A built-in's name or a pipeline file, with the parameters and options that the flags give it. */
async function problemOf(target: string, flags: Flags): Promise<{ system: System; options: PredictOptions }> {
  const resolved = await resolveRequest({ target, params: paramsIn(flags), variables: flags.set });
  const { model, defined } = resolved;
  const times = flags.times ?? resolved.times;
  const { params: given, options } = requestOf(
    model,
    paramsOf(resolved),
    { ...flags, times },
    !!requestedModel(resolved).lattice,
  );
  const params = requestedModel(resolved).parse(given);
  return { system: { model, params, ...(defined && { table: defined.table?.(params) }) }, options };
}

async function documentFor(target: string, flags: Flags): Promise<TheoryDocument> {
  const { system, options } = await problemOf(target, flags);
  const { times } = options as TransientOptions;
  const definition = modelOf(system);
  const theory = predictFor(system, options);
  const captions = Object.entries(definition.lattice ? LATTICE_CAPTIONS : DISKS_CAPTIONS);
  return {
    version: VERSION,
    ...system,
    params: { ...system.params },
    seed: null,
    time: 0,
    warmUp: 0,
    ...(times && { times: [...times] }),
    events: 0,
    ...theory,
    captions: Object.fromEntries(captions.filter(([name]) => name in theory.measurements)),
  };
}

const OWN_METHODS =
  '\nMethods: exact, for a small lattice, also with --times; and mean-field, which is approximate.\n' +
  'Rules that say the same as a built-in lattice have its methods too.';

function methodsHelp(system: System): string {
  const sections = [`Methods for ${system.model}`, 'With --times'].map((title, atTimes) => {
    const methods = methodsFor(system, atTimes > 0)?.catalogue.methods;
    const rows = methods?.map(({ name, exact, summary }) => [name, exact ? 'exact' : 'approximate', summary]);
    return rows ? `\n${title}:\n${formatColumns(rows)}` : '';
  });
  return sections.join('');
}

export async function define(command: Command): Promise<void> {
  const own = await ownModelIn(process.argv);
  const names = Object.keys(models) as ModelName[];
  command
    .argument('<model>', `${names.join(', ')}, or a pipeline FILE.ts`)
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
  addOutputFlags(addSetFlag(command));
  if (own) {
    command.addHelpText('after', OWN_METHODS);
    addOwnFlags(command, own);
  } else {
    for (const model of names)
      command.addHelpText('after', () => methodsHelp({ model, params: models[model].parse({}) }));
    addModelFlags(command, names).addHelpText(
      'after',
      '\nFor disks, --p and --epsilon give calibrated rates to the map, in place of the closed forms.',
    );
  }
  addExamples(command, [
    'theory ssep1d --epsilon 0',
    'theory ssep1d --length 12 --particles 5 --method exact',
    'theory ssep1d --length 10 --particles 5 --times 1:16:x2',
    'theory ssep2d --method zeroth-order --json',
    'theory ssep2d --neighbours-from channel',
    'theory my-model.ts --length 8 --method exact',
    'theory disks --width 2.1 --p 1.114 --epsilon 0.0081',
  ]).action((model: string, flags: Flags) =>
    computeAndPublish(
      'theory',
      flags,
      () => documentFor(model, flags),
      (document) => theorySummary(document as TheoryDocument),
    ),
  );
}
