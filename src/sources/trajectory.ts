import { resolve } from 'node:path';
import { defer, mergeMap, type Observable } from 'rxjs';
import { InputError, type WarningHandler, warnOnConsole } from '../errors.js';
import { eventStream } from '../events/stream.js';
import type { TrajectoryEvent } from '../events/types.js';
import { parseFields, refuse } from '../models/parameters.js';
import { onWarningField } from '../models/run.js';
import {
  type Axis,
  type ColumnRole,
  type Label,
  type TrajectorySettings,
  trajectorySchema,
} from '../models/trajectory.js';

/** How LAMMPS dumps, XYZ files or tracking tables are read. */
export interface TrajectoryOptions {
  /** The driven particle's id or name in the file, or a list of them. A table of one track needs none. */
  tracer?: Label | Label[];
  /** In place of `tracer`: the type or types of the driven particles. */
  tracerType?: Label | Label[];
  /** The type or types that are bath. By default, all that is not a tracer. */
  bathType?: Label | Label[];
  /** Cuts each tracer's track where it leaves the view or is taken back, and pools the passes. */
  passes?: boolean;
  /** Whether `density` counts a table's bath particle while its track has a gap. True by default. */
  fillGaps?: boolean;
  /** The time per LAMMPS step or per frame number, unless the file holds times. 1 by default. */
  dt?: number;
  /** The file's axis along the channel, which becomes x. */
  axis?: Axis;
  /** The direction of a tilted channel, in degrees from x towards y. */
  angle?: number;
  /** The centre of a ring-shaped channel, after scaling. x is then the arc, counted from x towards y. */
  ring?: [number, number];
  /** Multiplies the file's lengths, as micrometres per pixel. */
  scale?: number;
  /** The period along the channel, after scaling, if the file has none. */
  length?: number;
  /** The stretch in view, after scaling. By default the whole period, or else the lowest position to the highest. */
  window?: [number, number];
  /** A table's columns, by name or by number from 1, where they do not have the usual names. In XYZ, the clock's keys. */
  columns?: Partial<Record<ColumnRole, string | number>>;
  /** A table's decimal mark, if the file leaves it open. */
  decimal?: 'point' | 'comma';
  /** Hears of dropped frames and other doubts once the file is read. By default they go to standard error. */
  onWarning?: WarningHandler;
}

const schema = trajectorySchema.extend({ onWarning: onWarningField });

function refuseConflicts({
  tracer,
  tracerType,
  bathType,
  axis,
  angle,
  ring,
  length,
  window,
  columns,
}: TrajectorySettings): void {
  const shared = tracerType?.find((type) => bathType?.map(String).includes(String(type)));
  const conflicts: [unknown, string][] = [
    [tracer && tracerType, 'give either tracer or tracerType'],
    [shared !== undefined, `the type ${shared} cannot be both the tracer's and the bath's`],
    [ring && angle !== undefined, 'give either angle, for a straight channel, or ring'],
    [(ring || angle !== undefined) && axis !== 'x', 'angle and ring are in the plane of x and y: leave out axis'],
    [ring && columns?.offset, "a ring's centre must stay in place, so it cannot have an offset column"],
    [
      columns?.image && (!length || ring || angle !== undefined),
      'image flags need the period: give length, and neither angle nor ring',
    ],
    [length && window && window[1] - window[0] > length, `the window must be no longer than the period, ${length}`],
  ];
  const found = conflicts.find(([holds]) => holds);
  if (found) throw new InputError(found[1]);
}

/** In the order of their names, with numbers counted, so that a result does not depend on how they were given. */
function filesIn(paths: string | readonly string[]): string[] {
  const files = [paths].flat();
  if (files.length === 0 || files.some((path) => typeof path !== 'string' || path === ''))
    refuse("the trajectory's path", 'the name of a file, or a list of them', paths);
  const seen = new Set<string>();
  const twice = files.find((path) => seen.size === seen.add(resolve(path)).size);
  if (twice) throw new InputError(`${twice} is given twice`);
  return files.length > 1 ? files.sort(new Intl.Collator('en', { numeric: true }).compare) : files;
}

/** `trajectory`, which also tells what share of the files it has read. */
export function watchedTrajectory(
  paths: string | readonly string[],
  options: TrajectoryOptions,
  onProgress?: (done: number) => void,
): Observable<TrajectoryEvent> {
  const files = filesIn(paths);
  const { onWarning = warnOnConsole, ...settings } = parseFields('trajectory', schema, options ?? {});
  refuseConflicts(settings);
  // The readers are loaded on demand, so that programs that only simulate start sooner.
  const readers = defer(() => import('./trajectory/read-packets.js'));
  return eventStream(
    readers.pipe(mergeMap(({ readPackets }) => readPackets(files, structuredClone(settings), onWarning, onProgress))),
  );
}

/**
 * The frames of LAMMPS text dumps, XYZ files or tracking tables, and the overtakes between them, read lazily. The
 * stream runs from the tracer's first sighting to its last, with the file's own ids and times, and x unwrapped.
 * Several recordings, tracers or passes come one after another, listed in the start's `pieces`, and measurements
 * pool them by their time in view.
 *
 * @example trajectory('tracks.csv', { tracer: 7, dt: 0.04, scale: 0.16 }).pipe(velocity())
 */
export function trajectory(
  paths: string | readonly string[],
  options: TrajectoryOptions = {},
): Observable<TrajectoryEvent> {
  return watchedTrajectory(paths, options);
}
