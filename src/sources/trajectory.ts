import { defer, from, type Observable } from 'rxjs';
import { InputError, type WarningHandler, warnOnConsole } from '../errors.js';
import { eventStream } from '../events/stream.js';
import type { TrajectoryEvent } from '../events/types.js';
import { parseFields, refuse } from '../models/parameters.js';
import { onWarningField } from '../models/run.js';
import { type Axis, type ColumnRole, trajectorySchema } from '../models/trajectory.js';
import { readPackets } from './trajectory/packets.js';
import { Reading } from './trajectory/reading.js';

/** How a LAMMPS dump or a tracking table is read. */
export interface TrajectoryOptions {
  /** The driven particle's id in the file. */
  tracer: number;
  /** The time per LAMMPS step or per frame number, unless the file holds times. 1 by default. */
  dt?: number;
  /** The file's axis along the channel, which becomes x. */
  axis?: Axis;
  /** Multiplies the file's lengths, as micrometres per pixel. */
  scale?: number;
  /** The period along the channel, after scaling, if the file has none. */
  length?: number;
  /** Without a period: the stretch in view, after scaling. By default, from the lowest position to the highest. */
  window?: [number, number];
  /** A table's columns, by name or by number from 1, where they do not have the usual names. */
  columns?: Partial<Record<ColumnRole, string | number>>;
  /** A table's decimal mark, if the file leaves it open. */
  decimal?: 'point' | 'comma';
  /** Hears of dropped frames and other doubts once the file is read. By default they go to standard error. */
  onWarning?: WarningHandler;
}

const schema = trajectorySchema.extend({ onWarning: onWarningField });

/** `trajectory`, which also tells what share of the file it has read. */
export function watchedTrajectory(
  path: string,
  options: TrajectoryOptions,
  onProgress?: (done: number) => void,
): Observable<TrajectoryEvent> {
  if (typeof path !== 'string' || path === '') refuse("the trajectory's path", 'the name of a file', path);
  const { onWarning = warnOnConsole, ...settings } = parseFields('trajectory', schema, options ?? {});
  if (settings.length && settings.window)
    throw new InputError('give either length, for a periodic channel, or window, for a finite view of one');
  return eventStream(
    defer(() => from(readPackets(new Reading(path, structuredClone(settings), onProgress), onWarning))),
  );
}

/**
 * The frames of a LAMMPS text dump or a tracking table, and the overtakes between them, read lazily. The stream runs
 * from the tracer's first sighting to its last, with the file's own ids and times, and x unwrapped.
 *
 * @example trajectory('tracks.csv', { tracer: 7, dt: 0.04, scale: 0.16 }).pipe(velocity())
 */
export function trajectory(path: string, options: TrajectoryOptions): Observable<TrajectoryEvent> {
  return watchedTrajectory(path, options);
}
