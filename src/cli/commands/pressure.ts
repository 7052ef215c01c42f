import type { Command } from 'commander';

export function define(command: Command): void {
  command.action(() => command.error('this build does not have that command'));
}
