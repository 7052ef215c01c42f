import type { Command } from 'commander';
import { pipe } from 'rxjs';
import * as z from 'zod';
import { InputError } from '../../errors.js';
import { parseField } from '../../models/parameters.js';
import type { Result } from '../../models/result.js';
import { announce, portField } from '../../runs/live.js';
import type { Watchers } from '../../runs/path.js';
import { addFieldFlags } from '../flags.js';
import { progressWatchers, type TimeRange, withProgress } from './progress.js';

export interface WatchFlags {
  live?: boolean;
  port?: number;
}

export function addWatchFlags(command: Command): Command {
  command.option('--live', 'watch the channel, the profiles and the estimates on a local page');
  return addFieldFlags(command, z.object({ port: portField })).hook('preAction', () => {
    const { live, port } = command.opts<WatchFlags>();
    if (parseField('port', portField, port) !== undefined && !live)
      throw new InputError('--port is for the live page: add --live');
  });
}

/** Lets the user watch `work`, whose stream runs between two times. `watched` is false when nobody is looking. */
export async function withWatchers<Value extends { interrupted?: boolean }>(
  { live, port = 0 }: WatchFlags,
  span: TimeRange,
  work: (watch: Watchers, watched: boolean) => Promise<Value>,
): Promise<Value> {
  if (!live && !process.stderr.isTTY) return work({}, false);
  if (!live) return withProgress((bar) => work(progressWatchers(bar, span), true));
  const { serveView } = await import('../../sinks/live/server.js');
  const { view, url } = await serveView(port, () => span.to);
  announce(url);
  let value: Value | undefined;
  try {
    value = await withProgress((bar) => {
      const [progress, page] = [progressWatchers(bar, span), view.watchers];
      const provisional = (result: Result): void => {
        progress.provisional(result);
        page.provisional(result);
      };
      const [packets, results] = [pipe(progress.packets, page.packets), pipe(progress.results, page.results)];
      return work({ ...page, packets, provisional, results }, true);
    });
    return value;
  } finally {
    await view.close(value ? (value.interrupted ? 'Stopped' : 'Finished') : 'Failed');
  }
}
