import { type Command, Option } from 'commander';
import * as z from 'zod';
import { InputError } from '../errors.js';
import { type ModelName, models } from '../models/index.js';
import { describeFields, type FieldDescription } from '../models/parameters.js';
import type { Params } from '../models/result.js';
import { runFields } from '../models/run.js';
import type { RunSettings } from '../runs/plan/settings.js';
import { flagOf, jsonOrText, listItems, numberOrText } from '../shell.js';

export { flagOf, jsonOrText, numberOrText };

/** Parses `a,b,c`; a repeated flag adds to the list. */
export function commaList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...listItems(text)];
}

export function optionFor({ name, meaning, choices, form, fallback }: FieldDescription): Option {
  const description = `${meaning}${fallback === undefined ? '' : ` (default: ${fallback})`}`;
  const option = new Option(`${flagOf(name)} <${form ?? choices?.join('|') ?? 'number'}>`, description);
  return option.argParser((text) => (form ? jsonOrText(flagOf(name), text) : numberOrText(text)));
}

/** Adds a flag for each parameter of the models, and a section of the help for each model. */
export function addModelFlags(command: Command, names: ModelName[], except: string[] = []): Command {
  for (const name of names) {
    const options = describeFields(models[name].schema)
      .filter((field) => !except.includes(field.name))
      .map(optionFor);
    for (const option of options)
      if (!command.options.some(({ long }) => long === option.long)) command.addOption(option);
    // Hidden only from the help's own list, so that a misspelt flag still draws a suggestion.
    command.on('beforeHelp', () => options.map((option) => option.hideHelp()));
    const lines = options.map(({ flags, description }) => `  ${flags.padEnd(28)} ${description}`);
    command.addHelpText('after', `\nParameters of ${name}, the ${models[name].summary}:\n${lines.join('\n')}`);
  }
  return command;
}

/** The model parameters among a command's flags. The model itself refuses those that it does not have. */
export function paramsIn(flags: object): Params {
  const known = Object.values(models).flatMap(({ schema }) => Object.keys(schema.shape));
  return Object.fromEntries(
    Object.entries(flags).filter(([name, value]) => known.includes(name) && value !== undefined),
  );
}

/** Adds a flag for each field of a schema that is `wanted`. The values still need validating. */
export function addFieldFlags(
  command: Command,
  schema: z.ZodObject,
  wanted = (_name: string): boolean => true,
): Command {
  for (const field of describeFields(schema)) if (wanted(field.name)) command.addOption(optionFor(field));
  return command;
}

export type SettingFlags = Pick<RunSettings, 'time' | 'warmUp' | 'seed' | 'bins'>;

export function addSettingFlags(command: Command, names: (keyof SettingFlags)[]): Command {
  return addFieldFlags(command, z.object(runFields), (name) => names.includes(name as keyof SettingFlags));
}

export interface OutputFlags {
  out?: string;
  json?: boolean;
}

export function addOutputFlags(command: Command, out = 'write the result, its tables and a report here'): Command {
  const named = (path: string): string => {
    if (path === '') throw new InputError('--out needs the name of a folder');
    return path;
  };
  return command.option('--out <folder>', out, named).option('--json', 'print one JSON object instead of the summary');
}

export function addExamples(command: Command, examples: string[]): Command {
  return command.addHelpText(
    'after',
    `\nExamples:\n${examples.map((example) => `  tracerflow ${example}`).join('\n')}`,
  );
}

/** Parses `velocity=1%,diffusion=0.01`; a repeated flag adds to it. */
export function precisionList(text: string, earlier: RunSettings['precision'] = {}): RunSettings['precision'] {
  const targets = commaList(text).map((item) => {
    const at = item.lastIndexOf('=');
    if (at < 1)
      throw new InputError(`--precision takes NAME=ERROR, as in velocity=1% or velocity=0.001; got "${item}"`);
    return [item.slice(0, at), numberOrText(item.slice(at + 1))];
  });
  return { ...earlier, ...Object.fromEntries(targets) };
}
