// What trackers call their columns.

import { type Axis, axisAcross, type ColumnRole } from '../../../models/trajectory.js';
import { isCurvedOrTurned } from '../channel.js';
import type { Reading } from '../reading.js';
import { unwrappedName } from '../text/unwrapping-names.js';

/** The usual names of each column, as `simplified`. A later pattern counts only if no name fits an earlier one. */
const USUAL_NAMES: Record<ColumnRole, RegExp[]> = {
  // TID is MTrackJ's, and Track n° Manual Tracking's. TrackMate's ID is the spot's.
  id: [/^(particle|track|trajectory)(id)?$/, /^(tid|(particle|track)(n|no|nr|number|name))$/, /^id$/, /^parent$/],
  frame: [/^frame(number)?$/, /^(time)?step$/, /^((frame|slice)(n|no|nr|id|index)|timeindex|timepoint)$/],
  time: [/^(time|t|positiont)$/],
  x: [unwrappedName('x'), /^(position)?x$/],
  y: [unwrappedName('y'), /^(position)?y$/],
  z: [unwrappedName('z'), /^(position)?z$/],
  type: [/^type$/, /^(species|element)$/],
  movie: [/^(movie|video|film|recording)(id|name|n|no|nr|number)?$/],
  offset: [],
  image: [],
};

/** A column, and any others that answer to its name and so must hold the same. */
export interface Column {
  name: string;
  places: number[];
}

export type Columns = Partial<Record<ColumnRole | 'cluster', Column>>;

const folded = (name: string): string => name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();

/**
 * Without its unit, spaces and punctuation: "Position X (µm)" and "position_x_um" are both positionx. The degree sign
 * of "n°" goes too, in whatever shape a change of code page has left it.
 */
export function simplified(name: string): string {
  return folded(name)
    .replace(/[([].*[)\]]$|[_ /]([μunm]?m|px|pixels?|[μum]?s|sec)$|(?<=[ _.]n)[^a-z\d]+$/, '')
    .replace(/[\s_.-]/g, '');
}

const has = (names: string[], usual: RegExp): boolean => names.some((name) => usual.test(simplified(name)));

function findColumn(role: ColumnRole, names: string[], given: string | number | undefined): Column | undefined {
  const where = (test: (name: string) => boolean): number[] => names.flatMap((name, at) => (test(name) ? [at] : []));
  if (typeof given === 'number')
    return given <= names.length ? { name: String(given), places: [given - 1] } : undefined;
  const tests =
    given === undefined
      ? USUAL_NAMES[role].map((usual) => (name: string) => usual.test(simplified(name)))
      : [(name: string) => name === given, (name: string) => folded(name) === folded(given)];
  const places = tests.map(where).find((found) => found.length > 0);
  return places && { name: names[places[0]], places };
}

/** The columns that a line would give as the header, and the roles that it leaves unfilled. */
export function readHeader(
  names: string[],
  { settings, particles }: Reading,
): { columns: Columns; missing: ColumnRole[] } {
  const { axis, columns: given = {} } = settings;
  // Naming only one of frame and time sets the other aside.
  const named = (['frame', 'time'] as const).filter((role) => given[role] !== undefined);
  const clocks = named.length > 0 ? named : (['frame', 'time'] as const);
  const roles = ['id', ...clocks, axis, axisAcross(axis), 'type', 'movie', 'offset', 'image'] as const;
  const columns: Columns = {};
  for (const role of roles) if (given[role] !== undefined) columns[role] = findColumn(role, names, given[role]);
  const taken = Object.values(columns).flatMap((column) => column?.places ?? []);
  const isImaris = has(names, /^position[xyz]$/) && has(names, /^parent$/) && !has(names, /^(t|frame)$/);
  // In an older Imaris's table Parent is the track and ID the spot. Elsewhere, as in btrack's, a parent is a lineage.
  const free = names.map((name, place) =>
    taken.includes(place) || (isImaris && simplified(name) === 'id') ? '' : name,
  );
  for (const role of roles) if (given[role] === undefined) columns[role] = findColumn(role, free, undefined);
  const hasImages = settings.length && !isCurvedOrTurned(settings) && !given[axis] && !saysUnwrapped(columns, axis);
  if (hasImages) columns.image = findColumn('image', free, `i${axis}`);
  // MTrackJ numbers its tracks within each cluster.
  if (simplified(columns.id?.name ?? '') === 'tid') columns.cluster = findColumn('id', free, 'CID');
  const needed = [axis, !columns.time && 'frame', particles.needsTypes && 'type', isCurvedOrTurned(settings) && 'y'];
  const missing = roles.filter((role) => (needed.includes(role) || given[role] !== undefined) && !columns[role]);
  return { columns, missing: missing.length > 0 && !columns.id ? [...new Set(['id' as const, ...missing])] : missing };
}

export function saysUnwrapped(columns: Columns, axis: Axis): boolean {
  return columns.image !== undefined || unwrappedName(axis).test(simplified(columns[axis]?.name ?? ''));
}

/** Whether the time column holds frame numbers: its unit says so, or it is Imaris's Time, which then has none. */
export function timeCountsFrames(names: string[], { time, frame }: Columns): boolean {
  if (!frame && /[([](frame|slice)s?[)\]]$/.test(folded(time?.name ?? ''))) return true;
  return (
    !frame &&
    folded(time?.name ?? '') === 'time' &&
    has(names, /^position[xyz]$/) &&
    has(names, /^(trackid|parent|collection)$/)
  );
}

/** Whether each particle has columns of its own, as in x1, y1, x2, y2. */
export function isWide(names: string[], axis: Axis): boolean {
  const count = (pattern: string): number => names.filter((name) => new RegExp(pattern).test(folded(name))).length;
  const [plain, numbered] = [count(`^${axis}( ?[([].*)?$`), count(`^${axis}[ _.]?\\d+\\b|\\d[ _.]?${axis}\\b`)];
  const labelled = count(`^${axis}[ _.]|[ _.]${axis}\\b`);
  return count(`^${axis}$`) > 1 || (numbered > 0 && plain + numbered > 1) || (plain === 0 && labelled > 1);
}
