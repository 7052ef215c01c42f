// Finds a table's header among its first lines, and with it the delimiter, the columns and the decimal mark.

import { parse } from 'csv-parse/sync';
import type { ColumnRole } from '../../../models/trajectory.js';
import { quoted } from '../messages.js';
import type { Reading } from '../reading.js';
import { type Block, codePageOf, linesOf } from '../text/blocks.js';
import { refuseTextFormats, UNKNOWN_FORMAT } from '../text/other-formats.js';
import { type Columns, isWide, readHeader } from './columns.js';
import { evidentMark, isNumeric, NumberFormat } from './number-format.js';

/** A space stands for any run of blanks. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
const LINES_SEARCHED = 200;

export interface Layout {
  /** The number of lines above the rows, further header rows aside. */
  skip: number;
  delimiter: string;
  /** A row has at least `width` cells, and those past `widest` are empty. They differ by unnamed last columns. */
  width: number;
  widest: number;
  codePage: string;
  /** The header's cells, and its line. */
  names: string[];
  line: number;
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

function numberFormat(rows: string[][], columns: Columns, delimiter: string, { settings }: Reading): NumberFormat {
  if (settings.decimal) return new NumberFormat(settings.decimal === 'point' ? '.' : ',', true);
  const places = Object.values(columns).flatMap((column) => column?.places ?? []);
  const evident = evidentMark(rows.flatMap((cells) => places.map((at) => cells[at] ?? ''))) ?? evidentMark(rows.flat());
  return new NumberFormat(evident ?? (delimiter === ';' ? ',' : '.'));
}

interface Candidate {
  names: string[];
  missing: ColumnRole[];
  line: number;
}

export function refuseHeader({ names, missing, line }: Candidate, reading: Reading): Error {
  if (isWide(names, reading.settings.axis))
    return reading.fault(
      line,
      'the table has columns for each particle, but a row is needed for each particle and frame, with the columns ' +
        "frame, particle, x and y. Reshape it, as with pandas's wide_to_long; from Tracker, export one track to a file",
    );
  const given = reading.settings.columns ?? {};
  const wanted = missing.map((role) => {
    if (given[role] !== undefined) return `${quoted(String(given[role]))} (${role})`;
    return role === 'frame' ? 'for the frame or time' : role === 'id' ? "for the particle's id" : `for ${role}`;
  });
  const found = names.slice(0, 24).map(quoted).join(', ') + (names.length > 24 ? ', …' : '');
  return reading.fault(
    line,
    `it is not a LAMMPS dump or an XYZ file, and as a table it has no column ${wanted.join(', nor ')}; it has ${found}. ` +
      'Give names or numbers, as in --columns id=track,frame=2,x=position',
  );
}

/** Whether some lines end in rows of numbers of one width, below a header or nothing at all. */
function isTabular(lines: string[], delimiter: string): boolean {
  const rows = lines.filter((line) => !/^\s*([#%]|$)/.test(line)).map((line) => cellsOf(line, delimiter) ?? []);
  const last = rows.at(-1) ?? [];
  const top = rows.findLastIndex(({ length }) => length !== last.length) + 1;
  const isHeader = (cells: string[]): boolean => cells.length > 1 && !cells.some(isNumeric);
  return last.length > 1 && last.some(isNumeric) && (top === 0 || rows.slice(top - 1, top + 1).some(isHeader));
}

export function findLayout(head: Block, reading: Reading): Layout {
  const { columns: given = {}, tracer = [], tracerType = [], bathType = [] } = reading.settings;
  const spelled = [...Object.values(given), ...tracer, ...tracerType, ...bathType];
  const codePage = codePageOf(
    head,
    spelled.map(String).filter((name) => /\P{ASCII}/u.test(name)),
  );
  const lines = linesOf(head, codePage);
  let lone: Layout | undefined;
  let nearest: Candidate | undefined;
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
          reading.warn('header', () => `line ${at + 1} is read as a row: remove it if it only numbers the columns`);
        const numbers = numberFormat(rows, columns, delimiter, reading);
        const layout = {
          skip,
          delimiter,
          width,
          widest: names.length,
          codePage,
          names,
          line: at + 1,
          columns,
          numbers,
        };
        if (columns.id || byNumber) return layout;
        // One track needs no ids, but a title such as "x against t" must not hide a header that has them.
        if (!lone || (lone.line <= at && rows[0]?.some(isNumeric))) lone = layout;
      }
      const isNearer =
        !nearest ||
        missing.length < nearest.missing.length ||
        (missing.length === nearest.missing.length && nearest.line === at + 1 && names.length > nearest.names.length);
      if (isNearer && missing.length > 0) nearest = { names, missing, line: at + 1 };
    }
  }
  if (lone && isWide(lone.names, reading.settings.axis) && !reading.settings.columns?.[reading.settings.axis])
    throw refuseHeader({ ...lone, missing: ['id'] }, reading);
  if (lone) return lone;
  refuseTextFormats(head.bytes, reading);
  if (!nearest) throw reading.fault(undefined, 'it holds no rows of numbers');
  const isTable = reading.settings.columns || DELIMITERS.some((delimiter) => isTabular(lines, delimiter));
  throw isTable ? refuseHeader(nearest, reading) : reading.fault(undefined, UNKNOWN_FORMAT);
}
