import type { Command } from 'commander';
import type { Watchers } from '../runs/execute.js';
import { progressWatchers, withProgress } from './progress.js';

export interface WatchFlags {
  bins?: number;
}

export function addWatchFlags(command: Command): Command {
  return command;
}

/** Lets the user watch `work`, whose stream runs between two times. `watched` is false when nobody is looking. */
export function withWatchers<Value>(
  _flags: WatchFlags,
  { from, to }: { from: number; to: number },
  work: (watch: Watchers, watched: boolean) => Promise<Value>,
): Promise<Value> {
  return withProgress((bar) => work(progressWatchers(bar, from, to), process.stderr.isTTY));
}
