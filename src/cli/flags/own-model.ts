// The parameters of a model from `defineLattice` are flags too, so its file is loaded before the command is parsed.

import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { Model } from '../../models/declaration.js';
import { describeFields } from '../../models/parameters.js';
import type { Variables } from '../../models/result.js';
import { isPipelineFile, loadPipeline } from '../../runs/pipeline/load.js';
import { modelIn } from '../../runs/pipeline.js';
import { flagOf, numberOrText, optionFor } from '../flags.js';

/** The flags whose value may be the name of a file. */
const NAMING_FILES = ['--out', '--record'];

/** The model of the pipeline file among a command's `words`, if that is one of the user's own. */
export async function ownModelIn([, , ...words]: string[]): Promise<Model<object> | undefined> {
  const isTarget = (word: string, at: number): boolean => isPipelineFile(word) && !NAMING_FILES.includes(words[at - 1]);
  const path = words.find((word, at) => isTarget(word, at) && existsSync(word));
  const pipeline = path === undefined ? undefined : await loadPipeline(path);
  return typeof pipeline?.model === 'function' ? modelIn(pipeline) : undefined;
}

/** A flag that stands for `--set NAME=…`. */
class SettingOption extends Option {
  constructor(flags: string, name: string) {
    super(flags);
    this.negate = false;
    this.argParser((text, earlier?: Variables) => ({ ...earlier, [name]: numberOrText(text) }));
  }

  override attributeName(): string {
    return 'set';
  }
}

/** To be called after the command's other flags are added: a parameter that is named like one is given by `--set`. */
export function addOwnFlags(command: Command, { title, schema }: Model<object>): void {
  const isTaken = (flag: string): boolean => flag === '--help' || command.options.some(({ long }) => long === flag);
  const lines = describeFields(schema).map((field) => {
    const { flags, description } = optionFor(field);
    const [flag, value] = flags.split(' ');
    const shown = isTaken(flag) ? `--set ${field.name}=${value}` : flags;
    // A name such as kT may also be typed as it stands.
    for (const each of [flagOf(field.name), `--${field.name}`]) {
      if (isTaken(each)) continue;
      command.addOption(new SettingOption(`${each} ${value}`, field.name));
    }
    return `  ${shown.padEnd(28)} ${description}`;
  });
  // They are listed apart. Hiding them sooner would also keep them from "Did you mean".
  command.on('beforeHelp', () => {
    for (const option of command.options) if (option instanceof SettingOption) option.hideHelp();
  });
  command.addHelpText('after', `\nParameters of ${title}:\n${lines.join('\n')}`);
}
