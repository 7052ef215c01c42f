// The rows under "ITEM: ATOMS". They are nearly all of a dump, so they are read as bytes, with no string made.

import { type Axis, axisAcross, MAX_ID } from '../../models/trajectory.js';
import { quoted, type Reading } from './reading.js';
import { type FrameRows, ID, LINE, VX, VY, X, Y } from './snapshot.js';
import { LINE_FEED } from './text.js';

/** The lower and upper bound of each axis. */
export type Bounds = Record<Axis, [number, number]>;

const [SPACE, PLUS, MINUS, POINT, ZERO, LETTER_E, LOWER_CASE] = [32, 43, 45, 46, 48, 101, 32];
/** A column's role is its place in a row of `FrameRows`, or one of these. */
const [IMAGE, UNUSED] = [LINE, -1];
/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** NaN unless the text is a finite decimal. */
export function plainNumber(text: string): number {
  const value = NUMBER.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** Reads rows with the columns that one "ITEM: ATOMS" line names. */
export class AtomReader {
  readonly wrapped: boolean;
  readonly hasVelocities: boolean;
  private readonly roles: Int8Array;
  private readonly scaled: [along: boolean, across: boolean];
  private readonly hasImages: boolean;
  private readonly hasY: boolean;
  /** x = the file's x × stretch + shift + image × period, and the like for y. */
  private readonly map = { stretchX: NaN, shiftX: NaN, period: NaN, stretchY: NaN, shiftY: NaN };

  constructor(
    readonly names: string[],
    private readonly reading: Reading,
    line: number,
  ) {
    const { axis } = reading.settings;
    const across = axisAcross(axis);
    const has = (name: string): boolean => names.includes(name);
    const styleOf = (of: Axis, styles: string[]): string | undefined => styles.find((style) => has(of + style));
    const alongStyle = styleOf(axis, ['u', 'su', '', 's']);
    const acrossStyle = styleOf(across, ['', 's', 'u', 'su']);
    const found = `it has ${quoted(names.join(' '))}`;
    if (!has('id')) throw reading.fault(line, `the dump needs the column id to follow the atoms; ${found}`);
    if (alongStyle === undefined)
      throw reading.fault(line, `the dump needs a column ${axis}, ${axis}s, ${axis}u or ${axis}su; ${found}`);
    this.hasImages = !alongStyle.endsWith('u') && has(`i${axis}`);
    this.wrapped = !alongStyle.endsWith('u') && !this.hasImages;
    this.hasVelocities = has(`v${axis}`) && has(`v${across}`);
    this.hasY = acrossStyle !== undefined;
    this.scaled = [alongStyle.startsWith('s'), acrossStyle?.startsWith('s') ?? false];
    const roles = new Map([['id', ID]]).set(axis + alongStyle, X);
    if (this.hasY) roles.set(across + acrossStyle, Y);
    if (this.hasImages) roles.set(`i${axis}`, IMAGE);
    if (this.hasVelocities) roles.set(`v${axis}`, VX).set(`v${across}`, VY);
    this.roles = Int8Array.from(names, (name) => roles.get(name) ?? UNUSED);
  }

  setBox(bounds: Bounds): void {
    const { axis, scale } = this.reading.settings;
    const [[lowX, highX], [lowY, highY]] = [bounds[axis], bounds[axisAcross(axis)]];
    const { map, scaled } = this;
    map.period = scale * (highX - lowX);
    map.stretchX = scaled[0] ? map.period : scale;
    map.shiftX = scaled[0] ? scale * lowX : 0;
    map.stretchY = !this.hasY ? NaN : scaled[1] ? scale * (highY - lowY) : scale;
    map.shiftY = scaled[1] ? scale * lowY : 0;
  }

  /** Adds the row that starts at `from`, and returns where the next starts. Returns −1 if it is not a sound row. */
  read(bytes: Buffer, from: number, line: number, rows: FrameRows): number {
    const row = rows.add();
    const { values } = rows;
    const next = parseRow(bytes, from, this.roles, values, row);
    const id = values[row + ID];
    const image = this.hasImages ? values[row + IMAGE] : 0;
    if (next < 0 || (id | 0) !== id || (image | 0) !== image) {
      rows.count--;
      return -1;
    }
    const { map } = this;
    values[row + X] = values[row + X] * map.stretchX + map.shiftX + image * map.period;
    values[row + Y] = values[row + Y] * map.stretchY + map.shiftY;
    values[row + VX] *= this.reading.settings.scale;
    values[row + VY] *= this.reading.settings.scale;
    values[row + LINE] = line;
    return next;
  }

  /** Why `read` would not take a row. */
  complaint(text: string): string {
    const { names, roles } = this;
    const cells = text.trim().split(/\s+/);
    if (cells.length !== names.length)
      return `${quoted(text.trim())} has ${cells.length} values, but the columns are ${quoted(names.join(' '))}`;
    for (const [column, cell] of cells.entries()) {
      const value = plainNumber(cell);
      if (roles[column] === UNUSED) continue;
      if (Number.isNaN(value)) return `${names[column]} is ${quoted(cell)}, which is not a number`;
      if ((roles[column] === ID || roles[column] === IMAGE) && (value | 0) !== value)
        return `${names[column]} is ${quoted(cell)}, which is not a whole number up to ${MAX_ID}`;
    }
    return `${quoted(text)} has something other than spaces or tabs between its values`;
  }
}

/** The bytes end in a line feed, which stops every loop here. Numbers of up to 15 digits are rounded correctly. */
function parseRow(bytes: Buffer, from: number, roles: Int8Array, values: Float64Array, row: number): number {
  let at = from;
  let byte = bytes[at];
  for (let column = 0; column < roles.length; column++) {
    for (; byte <= SPACE; byte = bytes[++at]) if (byte === LINE_FEED) return -1;
    const role = roles[column];
    if (role === UNUSED) {
      while (byte > SPACE) byte = bytes[++at];
      continue;
    }
    const start = at;
    const sign = byte === MINUS ? -1 : 1;
    if (byte === MINUS || byte === PLUS) byte = bytes[++at];
    let digits = -at;
    let mantissa = 0;
    let power = 0;
    for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) mantissa = 10 * mantissa + (byte - ZERO);
    if (byte === POINT) {
      power = ++at;
      digits--;
      for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) mantissa = 10 * mantissa + (byte - ZERO);
      power -= at;
    }
    digits += at;
    if (digits === 0) return -1;
    if ((byte | LOWER_CASE) === LETTER_E) {
      byte = bytes[++at];
      const exponentSign = byte === MINUS ? -1 : 1;
      if (byte === MINUS || byte === PLUS) byte = bytes[++at];
      if ((byte - ZERO) >>> 0 >= 10) return -1;
      let exponent = 0;
      for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) exponent = 10 * exponent + (byte - ZERO);
      power += exponentSign * exponent;
    }
    if (byte > SPACE) return -1;
    if (digits < 40 && Math.abs(power) < POWERS.length) {
      values[row + role] = sign * (power < 0 ? mantissa / POWERS[-power] : mantissa * POWERS[power]);
    } else {
      values[row + role] = Number(bytes.toString('latin1', start, at));
      if (!Number.isFinite(values[row + role])) return -1;
    }
  }
  for (; byte !== LINE_FEED; byte = bytes[++at]) if (byte > SPACE) return -1;
  return at + 1;
}
