import { join } from 'node:path';
import { float64 } from '@uwdata/flechette';
import { type ColumnTable, table } from 'arquero';
import { fileNamer, writeAtomically } from '../files/write.js';
import { plainMsgpack } from '../log/msgpack.js';
import type { ResultDocument, SweepDocument } from '../models/result.js';
import { flatMeasurements, isRecord, isRows } from '../statistics/estimate.js';
import { columnsOf } from './columns.js';
import { jsonPieces, toJson } from './json.js';

/** The version of the layout of result.json and result.msgpack. */
const RESULT_FORMAT = 1;
const ROWS_PER_PIECE = 5000;

/** A user's containers in the shapes that the JSON gives them. msgpack would write a typed array as bare bytes. */
function asInJson(value: unknown): unknown {
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? value : String(value);
  if (Array.isArray(value) || value instanceof Set || ArrayBuffer.isView(value))
    return Array.from(value as unknown[], asInJson);
  if (!(value instanceof Map) && !isRecord(value)) return value;
  // A million rows are not copied.
  if (isRecord(value) && Object.values(value).every((part) => typeof part !== 'object' && typeof part !== 'bigint'))
    return value;
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(entries.map(([key, part]) => [key, asInJson(part)]));
}

/** A spreadsheet would run a cell that starts like a formula; a leading quote keeps it text. */
function asText<Cell>(cell: Cell): Cell | string {
  return typeof cell === 'string' && /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
}

/** Arrow wants one type in a column, and users' rows may hold anything. */
function ofOneType(values: unknown[]): unknown[] {
  const types = new Set(values.filter((value) => value !== null).map((value) => typeof value));
  if (types.size <= 1 && !types.has('object')) return values;
  return values.map((value) => (value === null || typeof value === 'string' ? value : toJson(value)));
}

function* csvPieces(data: ColumnTable): Generator<string> {
  for (let offset = 0; offset === 0 || offset < data.numRows(); offset += ROWS_PER_PIECE)
    yield data.toCSV({ offset, limit: ROWS_PER_PIECE, header: offset === 0 });
}

function* jsonFile(value: object): Generator<string> {
  yield* jsonPieces(value);
  yield '\n';
}

/** Writes STEM.csv and STEM.arrow. */
function writeTable(stem: string, data: object): void {
  const columns = Object.entries(columnsOf(data)).map(
    ([name, values]) => [name, Array.isArray(values) ? ofOneType(values) : values] as const,
  );
  if (columns.length === 0) return;
  const escaped = columns.map(([name, values]) => [asText(name), Array.isArray(values) ? values.map(asText) : values]);
  writeAtomically(`${stem}.csv`, csvPieces(table(Object.fromEntries(escaped))));
  // Left to guess, Arrow would make a column of 0s and nulls into bytes.
  const types = Object.fromEntries(
    columns
      .filter(([, values]) => values.every((value: unknown) => value === null || typeof value === 'number'))
      .map(([name]) => [name, float64()]),
  );
  writeAtomically(`${stem}.arrow`, table(Object.fromEntries(columns)).toArrowIPC({ format: 'file', types }));
}

/** Writes tables by name, in place of those that were last written to the folder. */
export function writeTables(folder: string, tables: [string, object][]): void {
  const stemOf = fileNamer(folder, ['csv', 'arrow']);
  for (const [name, data] of tables) writeTable(join(folder, stemOf(name)), data);
}

/** Stores a result as JSON and msgpack, with a table for each profile; or a sweep, with one tidy table. */
export function writeResultFiles(folder: string, document: ResultDocument | SweepDocument): void {
  const stored = { format: RESULT_FORMAT, ...document };
  writeAtomically(join(folder, 'result.json'), jsonFile(stored));
  writeAtomically(join(folder, 'result.msgpack'), plainMsgpack.pack(asInJson(stored)));
  if ('points' in document) {
    writeTables(folder, [['sweep', document]]);
    return;
  }
  const measurements = flatMeasurements(document.measurements);
  const scalars = Object.fromEntries(measurements.filter(([, value]) => !Array.isArray(value)));
  const profiles = measurements.filter((entry): entry is [string, object] => isRows(entry[1]));
  const pieces = document.pieces?.map(({ velocity, track: _, ...piece }) => ({
    ...piece,
    velocity: velocity.value,
    error: velocity.error,
  }));
  if (pieces) profiles.push(['pieces', pieces]);
  writeTables(folder, [['estimates', { ...document, measurements: scalars }], ...profiles]);
}
