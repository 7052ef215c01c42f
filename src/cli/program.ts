import { Command, CommanderError } from 'commander';
import { forgetWarnings, InputError, messageOf } from '../errors.js';
import { VERSION } from '../version.js';
import { groupFlags } from './flags/group-flags.js';

/** Only the command that is named is loaded, which keeps help and short runs quick. */
const COMMANDS: Record<string, [string, () => Promise<{ define(command: Command): void | Promise<void> }>]> = {
  run: ['simulate a model or a pipeline file, and measure it', () => import('./commands/run.js')],
  sweep: ['run a grid of parameters, on every core or on Slurm', () => import('./commands/sweep.js')],
  replay: ['measure a recorded log', () => import('./commands/replay.js')],
  inspect: ['describe a log or a run folder', () => import('./commands/inspect.js')],
  theory: ['predict without simulating', () => import('./commands/theory.js')],
  pressure: ['measure the wall pressure of the 2D channel', () => import('./commands/pressure.js')],
  calibrate: ['map hard disks to the lattice', () => import('./commands/calibrate.js')],
  analyze: ['measure a LAMMPS dump or a tracking table', () => import('./commands/analyze.js')],
  paper: ["reproduce the paper's figures and tables", () => import('./commands/paper.js')],
  lab: ['write one page that runs the models in a browser', () => import('./commands/lab.js')],
};

const EXAMPLES = `
Examples:
  tracerflow run ssep2d --sharpen --out channel       the paper's 81 × 5 channel, with a report
  tracerflow run ssep1d --epsilon 0.01 --precision velocity=1%
  tracerflow sweep ssep1d --vary epsilon=0,0.01,0.1 --out ring
  tracerflow theory ssep2d --width 9
  tracerflow run --help                               a command's own flags and examples`;

/** Commander would take the next flag for the value, as in `--record --out run`. */
function refuseMissingValues({ options }: Command, words: string[]): void {
  const flags = words.map((word) => options.find(({ long }) => long === word));
  const lacking = flags.find((flag, at) => flag?.required && flags[at + 1]);
  if (lacking) throw new InputError(`a value is missing: ${lacking.flags}`);
}

/** Carries out the command in `process.argv`, and sets the exit code. */
export async function runCommand(): Promise<void> {
  forgetWarnings();
  try {
    const program = new Command('tracerflow')
      .description('A driven tracer in a crowded narrow channel: its velocity, and the density and pressure around it.')
      .version(VERSION)
      .addHelpText('after', EXAMPLES)
      .exitOverride();
    const [first, second] = process.argv.slice(2);
    for (const [name, [summary, load]] of Object.entries(COMMANDS)) {
      const command = program.command(name).description(summary);
      if (name !== (first === 'help' ? second : first)) continue;
      await (await load()).define(command);
      groupFlags(command);
      refuseMissingValues(command, process.argv);
    }
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else {
      console.error(process.env.TRACERFLOW_DEBUG ? error : `error: ${messageOf(error)}`);
      process.exitCode = error instanceof InputError ? 2 : 1;
    }
  }
}
