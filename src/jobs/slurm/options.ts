import { resolve } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../errors.js';
import { parseFields, refuse } from '../../models/parameters.js';

/** What to ask of Slurm for each task. */
export interface SlurmOptions {
  partition?: string;
  account?: string;
  /** As sbatch's `--time` takes it: minutes, `2:00:00` or `1-12`. A job that needs longer checkpoints and requeues. */
  timeLimit?: string | number;
  /** Any other options of sbatch, in their long form: `['--mem=1G', '--qos=short']`. */
  sbatch?: string[];
}

const TIME_LIMIT = /^((\d+-)?\d+(:\d+){0,2}|infinite|unlimited)$/i;
/** The options by which tasks are found again, or that would keep sbatch from submitting and returning. */
const RESERVED =
  'array job-name output error open-mode parsable wait wrap test-only clusters quiet help usage version'.split(' ');

const line = z.string('one line of text').regex(/^\P{Cc}+$/u);
const schema = z.object({
  partition: line.optional(),
  account: line.optional(),
  timeLimit: z
    .custom<string | number>((limit) => TIME_LIMIT.test(String(limit)), 'minutes, H:MM:SS or D-HH')
    .optional(),
  sbatch: z.array(line, 'a list of options').optional(),
});

function refuseCluster(how: string): never {
  throw new InputError(
    `${how} would send tasks where squeue does not look: leave it out, and set SLURM_CLUSTERS instead`,
  );
}

function longOption(option: string): string {
  const [, name, value] = /^(?:--)?([a-z][a-z-]+)(?:[= ](.*))?$/.exec(option) ?? [];
  if (!name) refuse('an sbatch option', 'one option in its long form, such as --mem=1G', option);
  // sbatch takes the start of a name for the whole.
  const reserved = RESERVED.find((whole) => whole.startsWith(name));
  if (reserved === 'clusters') refuseCluster(`sbatch's --${name}`);
  if (reserved) throw new InputError(`tracerflow needs sbatch's --${reserved} for itself: leave it out`);
  return value === undefined ? `--${name}` : `--${name}=${value}`;
}

/** Validates the options, and the folder that the tasks will share. */
export function checkSlurm(options: unknown, folder: string | undefined): SlurmOptions {
  const parsed = parseFields('slurm', schema, options);
  if (folder === undefined) throw new InputError('--slurm needs --out FOLDER, on a disk that the nodes share');
  if (/[\\\p{Cc}]/u.test(resolve(folder)))
    throw new InputError(
      'Slurm cannot write its logs to a path with a backslash or a line break: choose another folder',
    );
  const { SBATCH_CLUSTERS, SLURM_CLUSTERS } = process.env;
  if (SBATCH_CLUSTERS && SBATCH_CLUSTERS !== SLURM_CLUSTERS) refuseCluster('SBATCH_CLUSTERS');
  return { ...parsed, sbatch: parsed.sbatch?.map(longOption) };
}

export function sbatchOptions({ partition, account, timeLimit, sbatch = [] }: SlurmOptions): string[] {
  const named = Object.entries({ partition, account, time: timeLimit }).filter(([, value]) => value !== undefined);
  return [...named.map(([name, value]) => `--${name}=${value}`), ...sbatch];
}
