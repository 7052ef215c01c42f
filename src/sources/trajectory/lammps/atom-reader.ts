import { type Axis, axisAcross, MAX_ID, thirdAxis } from '../../../models/trajectory.js';
import { isCurvedOrTurned } from '../channel.js';
import { type FrameBuilder, ID, LINE, TYPE, VX, VY, X, Y, Z } from '../frame-builder.js';
import { ImageFlags } from '../image-flags.js';
import { quoted } from '../messages.js';
import type { Reading } from '../reading.js';
import { fortranNumber } from '../text/plain-number.js';
import type { Box } from './box.js';
import { hashWord, IMAGE, parseRow, UNUSED, wordAt } from './parse-row.js';

/** Reads rows with the columns that one "ITEM: ATOMS" line names. */
export class AtomReader {
  readonly wrapped: boolean;
  readonly hasVelocities: boolean;
  /** Where there are no ids: a hash of this frame's types, in the order of its rows. */
  typeOrder = 0;
  /** Whether each row's type and third coordinate are read. Most are not needed, and passing over them is quicker. */
  private readsAllColumns = true;
  private readonly roles: Int8Array;
  private readonly quickRoles: Int8Array;
  private readonly styles: (string | undefined)[];
  private readonly hasImages: boolean;
  private readonly flags: ImageFlags;
  private readonly hasTypes: boolean;
  private readonly hasIds: boolean;
  private readonly tracer: number;
  /** x = the file's x × stretch + shift + image × period, and the like for y and z. y also leans with z. */
  private readonly map = {
    stretchX: NaN,
    shiftX: NaN,
    period: NaN,
    stretchY: NaN,
    shiftY: NaN,
    lean: 0,
    stretchZ: NaN,
    shiftZ: NaN,
  };

  /** In a file with no ids, the atoms are numbered `byOrder`. */
  constructor(
    readonly names: string[],
    private readonly reading: Reading,
    line: number,
    byOrder = false,
  ) {
    const { settings, particles } = reading;
    const { axis } = settings;
    const [across, third] = [axisAcross(axis), thirdAxis(axis)];
    const has = (name: string): boolean => names.includes(name);
    const styleOf = (of: Axis, styles: string[]): string | undefined => styles.find((style) => has(of + style));
    const along = styleOf(axis, ['u', 'su', '', 's']);
    this.styles = [along, ...[across, third].map((other) => styleOf(other, ['', 's', 'u', 'su']))];
    const types = (particles.hasNamedTypes ? ['typelabel', 'element', 'type'] : ['type', 'typelabel', 'element']).find(
      has,
    );
    const needs = (what: string): Error =>
      reading.fault(line, `the dump needs ${what}; it has ${quoted(names.join(' '))}`);
    if (!has('id') && !byOrder) throw needs('the column id to follow the atoms');
    if (along === undefined) throw needs(`a column ${axis}, ${axis}s, ${axis}u or ${axis}su`);
    if (particles.needsTypes && !types) throw needs('a column type or element, to choose atoms by their type');
    if (isCurvedOrTurned(settings) && this.styles[1] === undefined) throw needs('a column y, for --angle or --ring');
    this.hasIds = has('id');
    this.hasTypes = types !== undefined;
    this.tracer = particles.tracerIds[0];
    this.hasImages = !along.endsWith('u') && has(`i${axis}`);
    this.flags = new ImageFlags(reading);
    this.wrapped = !along.endsWith('u') && !this.hasImages;
    this.hasVelocities = has(`v${axis}`) && has(`v${across}`);
    const roles = new Map([['id', ID]]).set(axis + along, X).set(across + this.styles[1], Y);
    if (this.hasImages) roles.set(`i${axis}`, IMAGE);
    if (this.hasVelocities) roles.set(`v${axis}`, VX).set(`v${across}`, VY);
    if (!this.hasIds && types) roles.set(types, TYPE);
    this.quickRoles = Int8Array.from(names, (name) => roles.get(name) ?? UNUSED);
    roles.set(third + this.styles[2], Z).set(types ?? '', TYPE);
    this.roles = Int8Array.from(names, (name) => roles.get(name) ?? UNUSED);
  }

  setBox(box: Box | undefined): void {
    const { scale, length = 0 } = this.reading.settings;
    const { map, styles } = this;
    const mapOf = (axis: number): number[] => {
      const style = styles[axis];
      const [low, high] = box?.bounds[axis] ?? [0, 1];
      if (style === undefined) return [NaN, NaN];
      return style.startsWith('s') ? [scale * (high - low), scale * low] : [scale, 0];
    };
    [[map.stretchX, map.shiftX], [map.stretchY, map.shiftY], [map.stretchZ, map.shiftZ]] = [0, 1, 2].map(mapOf);
    map.period = (box && scale * (box.bounds[0][1] - box.bounds[0][0])) || length;
    map.lean = box && styles[1]?.startsWith('s') && styles[2]?.startsWith('s') ? scale * box.lean : 0;
    this.readsAllColumns ||= map.lean !== 0;
  }

  /** The first frame has shown which types there are, so later ones are read in full only if they must be. */
  endFrame(): void {
    const { particles } = this.reading;
    this.typeOrder = 0;
    this.readsAllColumns = particles.needsTypes || particles.tracerIds.length > 1 || this.map.lean !== 0;
  }

  /**
   * Adds the row that starts at `from`, and returns where the next starts. Returns −1 if it is not a sound row.
   * `place` is its number in the frame.
   */
  read(bytes: Buffer, from: number, line: number, rows: FrameBuilder, place = 0): number {
    const row = rows.add();
    const { values } = rows;
    const { readsAllColumns, map } = this;
    let next = parseRow(bytes, from, readsAllColumns ? this.roles : this.quickRoles, values, row);
    if (!this.hasIds) values[row + ID] = place;
    const id = values[row + ID];
    if (id === this.tracer && !readsAllColumns) next = parseRow(bytes, from, this.roles, values, row);
    const image = this.hasImages ? values[row + IMAGE] : 0;
    if (next < 0 || (id | 0) !== id || (image | 0) !== image) {
      rows.count--;
      return -1;
    }
    values[row + X] = this.flags.unwrap(values[row + X] * map.stretchX + map.shiftX, image, map.period, line);
    values[row + Y] = values[row + Y] * map.stretchY + map.shiftY;
    if (this.hasVelocities) {
      values[row + VX] *= this.reading.settings.scale;
      values[row + VY] *= this.reading.settings.scale;
    }
    values[row + LINE] = line;
    if (!this.hasIds && this.hasTypes) this.typeOrder = hashWord(this.typeOrder, bytes, values[row + TYPE]);
    if (readsAllColumns || id === this.tracer) this.identify(bytes, rows, row);
    return next;
  }

  private identify(bytes: Buffer, rows: FrameBuilder, row: number): void {
    const { values } = rows;
    const { map } = this;
    const id = values[row + ID];
    if (map.lean !== 0) values[row + Y] += map.lean * values[row + Z];
    const role = this.reading.particles.roleOf(id, this.hasTypes ? wordAt(bytes, values[row + TYPE]) : undefined);
    if (role === 'tracer') rows.tracers.push({ id, z: values[row + Z] * map.stretchZ + map.shiftZ });
    else if (role === 'none') rows.count--;
  }

  /** Why `read` would not take a row. */
  whyRefused(text: string): string {
    const { names, roles } = this;
    const cells = text.trim().split(/\s+/);
    if (cells.length !== names.length)
      return `${quoted(text.trim())} has ${cells.length} values, but the columns are ${quoted(names.join(' '))}`;
    for (const [column, cell] of cells.entries()) {
      const value = fortranNumber(cell);
      if (roles[column] === UNUSED || roles[column] === TYPE) continue;
      if (Number.isNaN(value)) return `${names[column]} is ${quoted(cell)}, which is not a number`;
      if ((roles[column] === ID || roles[column] === IMAGE) && (value | 0) !== value)
        return `${names[column]} is ${quoted(cell)}, which is not a whole number up to ${MAX_ID}`;
    }
    return `${quoted(text)} has something other than spaces or tabs between its values`;
  }
}
