import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { type JobSettings, jobFields } from '../../jobs/fields.js';
import { checkSlurm, type SlurmOptions } from '../../jobs/slurm/options.js';
import { parseFields } from '../../models/parameters.js';
import { addFieldFlags, flagOf, type OutputFlags } from '../flags.js';

export interface JobFlags extends JobSettings, SlurmOptions, OutputFlags {
  slurm?: boolean;
  dryRun?: boolean;
}

/** Adds `--replicas`, `--workers`, and `--slurm` with its options. */
export function addJobFlags(command: Command, except: string[] = []): Command {
  const collect = (option: string, earlier: string[] = []): string[] => [...earlier, option];
  return addFieldFlags(command, jobFields, (name) => !except.includes(name))
    .option('--slurm', 'run the jobs as Slurm arrays over --out, and wait for them')
    .option('--partition <name>', 'the Slurm partition')
    .option('--account <name>', 'the Slurm account')
    .option('--time-limit <time>', 'of each Slurm task, as in 2:00:00; a longer job requeues itself')
    .option('--sbatch <option>', 'any other option, as in --sbatch=--mem=1G; may be repeated', collect)
    .option('--dry-run', "print Slurm's script, and submit nothing");
}

/** Where the flags say that jobs should run, validated. */
export function placementOf(flags: JobFlags): { folder?: string; workers?: number; slurm?: SlurmOptions } {
  const { partition, account, timeLimit, sbatch, dryRun, out: folder } = flags;
  const { workers } = parseFields('the jobs', jobFields, { workers: flags.workers });
  const options = { partition, account, timeLimit, sbatch };
  if (flags.slurm) return { folder, workers, slurm: checkSlurm(options, folder) };
  const stray = Object.entries({ ...options, dryRun }).find(([, value]) => value !== undefined);
  if (stray) throw new InputError(`${flagOf(stray[0])} goes with --slurm`);
  return { folder, workers };
}
