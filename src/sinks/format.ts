import type { Prediction } from '../models/result.js';
import { COORDINATES, type Estimate } from '../statistics/estimate.js';

/** Up to `digits` significant digits, with an exponent only for the very large and the very small. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'no data' : String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size >= 1e6 || (size > 0 && size < 1e-4) ? rounded.toExponential().replace('+', '') : String(rounded);
}

/** `0.4361 ± 0.0009`: the error to one digit, or to two when it starts with 1 or 2, and the value to match. */
export function formatEstimate({ value, error }: Pick<Estimate, 'value' | 'error'>): string {
  if (!Number.isFinite(value)) return formatNumber(value ?? NaN);
  if (error === null) return `${formatNumber(value, 4)} ± ?`;
  if (error === 0) return formatNumber(value);
  const leading = Math.floor(Math.log10(error));
  const lastDigit = error / 10 ** leading < 2.95 ? leading - 1 : leading;
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(value), error)));
  const exponent = magnitude < -4 || magnitude > 5 ? magnitude : 0;
  const decimals = Math.min(17, Math.max(0, exponent - lastDigit));
  const pair = [value, error]
    .map((part) => (part / 10 ** exponent).toFixed(decimals).replace(/^-(?=[0.]*$)/, ''))
    .join(' ± ');
  return exponent === 0 ? pair : `(${pair})e${exponent}`;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(5, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'][power]}`;
}

export function formatDuration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return whole < 172_800
    ? `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`
    : `${formatNumber(whole / 86_400, 2)} days`;
}

const LONGEST_PARAM = 120;

/** A parameter's value. A list is JSON, cut short if need be. */
export function formatParam(value: unknown): string {
  if (typeof value === 'number') return formatNumber(value, 10);
  if (typeof value !== 'object') return String(value);
  const text = JSON.stringify(value);
  return text.length > LONGEST_PARAM ? `${text.slice(0, LONGEST_PARAM)}…` : text;
}

export function formatParams(params: object): string {
  return Object.entries(params)
    .filter(([, value]) => value !== null && value !== undefined)
    .map(([name, value]) => `${name} ${formatParam(value)}`)
    .join(', ');
}

/** Rows of cells as aligned text. Control characters are replaced, so that a name cannot steer the terminal. */
export function formatColumns(rows: string[][], indent = '  '): string {
  const clean = rows.map((row) => row.map((cell) => cell.replace(/\p{Cc}/gu, ' ')));
  const widths: number[] = [];
  for (const row of clean)
    for (const [column, cell] of row.slice(0, -1).entries())
      widths[column] = Math.max(widths[column] ?? 0, cell.length);
  return clean
    .map((row) => (indent + row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('   ')).trimEnd())
    .join('\n');
}

/** Whether a theory is exact, and which of the measurements `shown` it predicts only approximately. */
export function formatExactness(
  { exact, approximate = [] }: Partial<Pick<Prediction, 'exact' | 'approximate'>>,
  shown: string[],
): string {
  const excepted = approximate.filter((name) => shown.includes(name));
  if (!exact || (excepted.length > 0 && excepted.length === shown.length)) return 'approximate';
  return excepted.length > 0 ? `exact; approximate for ${excepted.join(', ')}` : 'exact';
}

/** A theory's method, and how exact it is. The method that is called `exact` need not say so twice. */
export function formatMethod(theory: Prediction): string {
  const exactness = formatExactness(theory, Object.keys(theory.measurements));
  return theory.method === 'exact' && exactness.startsWith('exact') ? exactness : `${theory.method} (${exactness})`;
}

/** A solver's zero comes out as round-off, which is tiny both in itself and beside the `others` that came with it. */
export function withoutRoundOff(value: number, others: number[]): number {
  return Math.abs(value) < 1e-12 && others.some((other) => Math.abs(value) < 1e-9 * Math.abs(other)) ? 0 : value;
}

/** Where a row of estimates stands, as in `x = 1, y = 2`. A row with no place goes by its `index`. */
export function formatPlace(row: object, index: number): string {
  const places = COORDINATES.map((name) => [name, (row as Record<string, unknown>)[name]]);
  const known = places.filter(
    ([name, place]) => typeof place === 'number' && (name !== 'y' || place !== 0 || !('x' in row)),
  );
  return known.map(([name, place]) => `${name} = ${formatNumber(place as number)}`).join(', ') || `index ${index}`;
}

/** Formatted numbers with a true minus sign and raised exponents, for a page or a figure. */
export function typeset(numbers: string): string {
  return numbers.replace(/(?<=[\d)])e(-?\d+)/g, '×10^{$1}').replace(/-(?=\d)/g, '−');
}

export function typesetNumber(value: number, digits?: number): string {
  return typeset(formatNumber(value, digits));
}

/** The parts that apply, joined. */
export function joinParts(parts: (string | false | 0 | undefined)[], separator = ' '): string {
  return parts.filter(Boolean).join(separator);
}
