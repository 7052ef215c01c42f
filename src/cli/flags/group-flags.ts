import type { Command, Option } from 'commander';

/** The flags that most users can do without, by heading. All others come first. */
const GROUPS: Record<string, string> = {
  'More on what is measured:': 'warm-up bins set times before',
  'Recording and watching:': 'record tracer-only overwrite port',
  'Many runs:': 'replicas workers',
  'On a cluster:': 'slurm partition account time-limit sbatch dry-run',
};
/** A command with no more flags than this lists them all together. */
const FEW_FLAGS = 14;

/** Orders a command's help so that its first screen shows the common flags. */
export function groupFlags(command: Command): void {
  if (command.options.length <= FEW_FLAGS) return;
  const headings = Object.keys(GROUPS);
  const rankOf = (option: Option): number =>
    headings.findIndex((heading) => GROUPS[heading].split(' ').includes(option.name()));
  for (const option of command.options) if (rankOf(option) >= 0) option.helpGroup(headings[rankOf(option)]);
  (command.options as Option[]).sort((one, other) => rankOf(one) - rankOf(other));
}
