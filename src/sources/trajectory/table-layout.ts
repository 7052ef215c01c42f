// Finds a table's header among its first lines, and with it the delimiter, the columns and the decimal mark.

import { parse } from 'csv-parse/sync';
import { axisAcross, type ColumnRole } from '../../models/trajectory.js';
import { quoted, type Reading } from './reading.js';
import { evidentMark, isNumeric, NumberFormat } from './table-numbers.js';
import { type Block, codePageOf, linesOf } from './text.js';

/** A space stands for any run of blanks. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
const LINES_SEARCHED = 200;

/** The usual names of each column, as `simplified`. A later list counts only if no name of an earlier one is there. */
const USUAL_NAMES: Record<ColumnRole, string[][]> = {
  // TrackMate's ID is the spot's, not the track's.
  id: [['particle', 'particleid', 'track', 'trackid', 'trajectory', 'trajectoryid'], ['id']],
  frame: [['frame', 'framenumber', 'step', 'timestep']],
  time: [['time', 't', 'positiont']],
  x: [['xu'], ['x', 'positionx']],
  y: [['yu'], ['y', 'positiony']],
  z: [['zu'], ['z', 'positionz']],
};

/** A column, and any others that answer to its name and so must hold the same. */
export interface Column {
  name: string;
  places: number[];
}

export type Columns = Partial<Record<ColumnRole, Column>>;

export interface Layout {
  /** The number of lines above the rows, further header rows aside. */
  skip: number;
  delimiter: string;
  /** A row has at least `width` cells, and those past `widest` are empty. They differ by unnamed last columns. */
  width: number;
  widest: number;
  codePage: string;
  columns: Columns;
  numbers: NumberFormat;
}

/** A line's cells, trimmed; undefined if a quotation is still open at its end. */
export function cellsOf(line: string, delimiter: string): string[] | undefined {
  // A unit in brackets belongs to the name before it.
  if (delimiter === ' ') return (line.match(/"[^"]*"|\S+(\s[([]\S*)?/g) ?? []).map((cell) => cell.replaceAll('"', ''));
  if (!line.includes('"')) return line.split(delimiter).map((cell) => cell.trim());
  try {
    const text = line.replace(/\r/g, '');
    const [cells = []] = parse(text, { delimiter, relax_quotes: true, ltrim: true, record_delimiter: '\r' });
    return cells.map((cell) => cell.trim());
  } catch {
    return undefined;
  }
}

const folded = (name: string): string => name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();

/** Without its unit, spaces and punctuation: "Position X (µm)" and "position_x_um" are both positionx. */
function simplified(name: string): string {
  return folded(name)
    .replace(/[([].*[)\]]$|[_ /]([μunm]?m|px|pixels?|[μum]?s|sec)$/, '')
    .replace(/[\s_.-]/g, '');
}

function findColumn(role: ColumnRole, names: string[], given: string | number | undefined): Column | undefined {
  const where = (test: (name: string) => boolean): number[] => names.flatMap((name, at) => (test(name) ? [at] : []));
  if (typeof given === 'number')
    return given <= names.length ? { name: String(given), places: [given - 1] } : undefined;
  const tests =
    given === undefined
      ? USUAL_NAMES[role].map((usual) => (name: string) => usual.includes(simplified(name)))
      : [(name: string) => name === given, (name: string) => folded(name) === folded(given)];
  const places = tests.map(where).find((found) => found.length > 0);
  return places && { name: names[places[0]], places };
}

/** The columns that a line would give as the header, and the roles that it leaves unfilled. */
function readHeader(names: string[], { settings }: Reading): { columns: Columns; missing: ColumnRole[] } {
  const { axis, columns: given = {} } = settings;
  // Naming only one of frame and time sets the other aside.
  const named = (['frame', 'time'] as const).filter((role) => given[role] !== undefined);
  const clocks = named.length > 0 ? named : (['frame', 'time'] as const);
  const roles = ['id', ...clocks, axis, axisAcross(axis)] as const;
  const columns: Columns = {};
  for (const role of roles) if (given[role] !== undefined) columns[role] = findColumn(role, names, given[role]);
  const taken = Object.values(columns).flatMap((column) => column?.places ?? []);
  const free = names.map((name, place) => (taken.includes(place) ? '' : name));
  for (const role of roles) if (given[role] === undefined) columns[role] = findColumn(role, free, undefined);
  const isNeeded = (role: ColumnRole): boolean =>
    role === 'id' || role === axis || given[role] !== undefined || (role === 'frame' && !columns.time);
  return { columns, missing: roles.filter((role) => isNeeded(role) && !columns[role]) };
}

function numberFormat(rows: string[][], columns: Columns, delimiter: string, { settings }: Reading): NumberFormat {
  if (settings.decimal) return new NumberFormat(settings.decimal === 'point' ? '.' : ',', true);
  const places = Object.values(columns).flatMap((column) => column?.places ?? []);
  const evident = evidentMark(rows.flatMap((cells) => places.map((at) => cells[at] ?? ''))) ?? evidentMark(rows.flat());
  return new NumberFormat(evident ?? (delimiter === ';' ? ',' : '.'));
}

function refuseHeader(nearest: { names: string[]; missing: ColumnRole[]; line: number }, reading: Reading): Error {
  const { names, missing, line } = nearest;
  const given = reading.settings.columns ?? {};
  const wanted = missing.map((role) => {
    if (given[role] !== undefined) return `${quoted(String(given[role]))} (${role})`;
    return role === 'frame' ? 'for the frame or time' : role === 'id' ? "for the particle's id" : `for ${role}`;
  });
  const found = names.slice(0, 24).map(quoted).join(', ') + (names.length > 24 ? ', …' : '');
  return reading.fault(
    line,
    `it is not a LAMMPS dump, and as a table it has no column ${wanted.join(', nor ')}; it has ${found}. ` +
      'Give names or numbers, as in --columns id=track,frame=2,x=position',
  );
}

export function findLayout(head: Block, reading: Reading): Layout {
  const codePage = codePageOf(
    head,
    Object.values(reading.settings.columns ?? {}).filter((name) => typeof name === 'string'),
  );
  const lines = linesOf(head, codePage);
  let nearest: Parameters<typeof refuseHeader>[0] | undefined;
  for (const [at, line] of lines.slice(0, LINES_SEARCHED).entries()) {
    for (const delimiter of line.trim() === '' ? [] : DELIMITERS) {
      // numpy writes the header as a comment.
      const names = cellsOf(line.replace(/^\s*[#%] */, ''), delimiter) ?? [];
      const { columns, missing } = readHeader(names, reading);
      const used = Object.values(columns).flatMap((column) => column?.places ?? []);
      const hasNumbers = used.some((place) => isNumeric(names[place]));
      const byNumber = Object.values(columns).every((column) => !column || /^\d+$/.test(column.name));
      // With every column given by number, a title would pass for the header, so the first row is sought instead.
      if (missing.length === 0 && (!byNumber || (hasNumbers && !/^\s*[#%]/.test(line)))) {
        if (new Set(used).size < used.length) throw reading.fault(at + 1, '--columns gives one column two roles');
        const skip = byNumber ? at : at + 1;
        const rows = lines.slice(skip, skip + 2000).map((row) => cellsOf(row, delimiter) ?? []);
        const width = byNumber ? names.length : Math.max(...used, names.findLastIndex(Boolean)) + 1;
        if (byNumber && names.filter(Boolean).every((name, place) => name === String(place)))
          reading.remark('header', () => `line ${at + 1} is read as a row: remove it if it only numbers the columns`);
        const numbers = numberFormat(rows, columns, delimiter, reading);
        return { skip, delimiter, width, widest: names.length, codePage, columns, numbers };
      }
      const isNearer =
        !nearest ||
        missing.length < nearest.missing.length ||
        (missing.length === nearest.missing.length && nearest.line === at + 1 && names.length > nearest.names.length);
      if (isNearer && missing.length > 0) nearest = { names, missing, line: at + 1 };
    }
  }
  throw nearest ? refuseHeader(nearest, reading) : reading.fault(undefined, 'it holds no rows of numbers');
}
