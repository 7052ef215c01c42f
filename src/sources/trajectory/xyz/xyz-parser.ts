// XYZ files, plain and extended: a count, a comment line that may hold the box and the time, and a row for each atom.

import type { FrameBuilder } from '../frame-builder.js';
import { AtomReader } from '../lammps/atom-reader.js';
import { type Box, boxOf } from '../lammps/box.js';
import type { DumpFrame, FrameParser } from '../lammps/dump-frame.js';
import { quoted } from '../messages.js';
import type { Reading } from '../reading.js';
import { type Block, LINE_FEED } from '../text/blocks.js';
import { endsWithWholeRow, tailOf } from '../text/file-end.js';
import { plainNumber } from '../text/plain-number.js';

const NUMBER = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const OPENING = new RegExp(String.raw`^\s*\d+[ \t\r]*\n(.*)\r?\n\s*(\S+([ \t]+${NUMBER}){3}(?!\S))?`, 'i');
/** `key=value`, or `key: value` as LAMMPS writes it. */
const PAIR = /([a-z_]\w*)\s*[=:]\s*("[^"]*"|\{[^}]*\}|\[[^=]*\]|[^\s,]+)/gi;

/** Extended XYZ's properties, as a dump would name their columns. */
const PROPERTIES = new Map(
  Object.entries({
    species: ['element'],
    pos: ['x', 'y', 'z'],
    velo: ['vx', 'vy', 'vz'],
    vel: ['vx', 'vy', 'vz'],
    id: ['id'],
    type: ['type'],
  }),
);

export function isXyz({ bytes }: Block): boolean {
  const [, comment, row] = OPENING.exec(bytes.toString('latin1', 0, 8192)) ?? [];
  return row !== undefined || /\bProperties\s*=/i.test(comment ?? '');
}

const itemsOf = (value: string): string[] => value.match(/[^\s,"[\]{}]+/g) ?? [];

export class XyzParser implements FrameParser {
  private line = 0;
  /** The frame being read: its first line, how many atoms it has and how many have come. */
  private open?: { line: number; count: number; read: number; keys?: Map<string, string> };
  private atoms?: AtomReader;
  private layout = '';
  private cell: { text: string; box?: Box } = { text: '' };
  private firstCount?: number;
  private earlier = '';

  constructor(
    private readonly reading: Reading,
    private readonly rows: FrameBuilder,
  ) {}

  feed(block: Block): DumpFrame[] {
    const { bytes } = block;
    const isLastRow = this.open && this.open.read === this.open.count - 1;
    if (block.ending && !(isLastRow && endsWithWholeRow(block, this.earlier, this.atoms?.names.length))) {
      if (block.ending === 'cut' || /[^\s\0]/.test(bytes.toString('latin1')))
        this.open ??= { line: this.line + 1, count: 1, read: 0 };
      return [];
    }
    const frames: DumpFrame[] = [];
    for (let at = 0; at < bytes.length; ) {
      const { open } = this;
      this.line++;
      const text = (): string => bytes.toString('latin1', at, bytes.indexOf(LINE_FEED, at)).trim();
      if (open?.keys && open.read === 0) this.beginAtoms(open.keys, text());
      const next = open?.keys ? (this.atoms as AtomReader).read(bytes, at, this.line, this.rows, open.read + 1) : -1;
      if (open && next >= 0) open.read++;
      else this.readLine(text());
      at = next >= 0 ? next : bytes.indexOf(LINE_FEED, at) + 1;
      if (open?.keys && open.read === open.count) frames.push(this.close(open.line, open.count, open.keys));
    }
    this.earlier = tailOf(block);
    return frames;
  }

  finish(): void {
    const line = this.open?.line;
    if (line) this.reading.warn('last', () => `the last frame, from line ${line}, is cut short and was dropped`);
  }

  private readLine(text: string): void {
    const { open } = this;
    if (open && !open.keys) {
      open.keys = new Map([...text.matchAll(PAIR)].map(([, key, value]) => [key.toLowerCase(), value]));
    } else if (text === '') {
      return;
    } else if (open) {
      const isShort = /^\d+$/.test(text);
      throw this.fault(isShort ? 'the frame above has fewer rows than its count' : `${this.atoms?.whyRefused(text)}`);
    } else if (/^\d+$/.test(text)) {
      this.open = { line: this.line, count: Number(text), read: 0 };
    } else {
      throw this.fault(`expected the number of atoms of an XYZ frame, but found ${quoted(text)}`);
    }
  }

  private beginAtoms(keys: Map<string, string>, firstRow: string): void {
    const properties = keys.get('properties')?.replaceAll('"', '');
    const layout = properties ?? (this.layout || String(firstRow.split(/\s+/).length));
    if (layout !== this.layout) {
      const names = properties ? this.namesIn(properties) : ['element', 'x', 'y', 'z'];
      while (!properties && names.length < Number(layout)) names.push('other');
      this.atoms = new AtomReader(names, this.reading, this.line, true);
      this.atoms.setBox(undefined);
      this.layout = layout;
    }
  }

  private namesIn(properties: string): string[] {
    if (!/^([^:]+:[SIRL]:[1-9]\d{0,3}(:|$))+$/i.test(properties))
      throw this.fault(`Properties must be triplets such as species:S:1:pos:R:3; got ${quoted(properties)}`, -1);
    return [...properties.matchAll(/([^:]+):\w:(\d+)/g)].flatMap(([, name, size]) =>
      Array.from({ length: Number(size) }, (_, at) => PROPERTIES.get(name.toLowerCase())?.[at] ?? `${name}[${at + 1}]`),
    );
  }

  private boxIn(keys: Map<string, string>, line: number): Box | undefined {
    const [lattice, pbc = 'T T T', origin = '0 0 0'] = ['lattice', 'pbc', 'origin'].map((key) => keys.get(key));
    const text = `${lattice} ${pbc} ${origin}`;
    if (text === this.cell.text || lattice === undefined) return lattice === undefined ? undefined : this.cell.box;
    const [numbers, corner] = [lattice, origin].map((value) => itemsOf(value).map(plainNumber));
    // A cell that is not periodic has no walls, so atoms may lie outside it.
    const boundaries = itemsOf(pbc).map((flag) => (/^(t|1)/i.test(flag) ? 'pp' : 'ss'));
    if (
      numbers.length !== 9 ||
      corner.length !== 3 ||
      boundaries.length !== 3 ||
      [...numbers, ...corner].some(Number.isNaN)
    )
      throw this.reading.fault(line, 'Lattice must be nine numbers, and pbc and Origin three values each');
    const edges = [0, 3, 6].map((from) => numbers.slice(from, from + 3));
    this.cell = { text, box: boxOf({ origin: corner, edges, boundaries, lines: [line, line, line] }, this.reading) };
    return this.cell.box;
  }

  private close(line: number, count: number, keys: Map<string, string>): DumpFrame {
    const { reading, atoms } = this;
    this.firstCount ??= count;
    if (count !== this.firstCount && !atoms?.names.includes('id'))
      throw reading.fault(
        line,
        `the number of atoms goes from ${this.firstCount} to ${count}, and with no ids they cannot be followed`,
      );
    const numberAt = (...names: string[]): number | undefined =>
      names.map((name) => plainNumber(keys.get(name)?.replaceAll('"', '') ?? '')).find(Number.isFinite);
    const clock = { step: numberAt('timestep', 'step', 'i', 'frame'), time: numberAt('time', 't') };
    const rows = this.rows.take(reading, { velocities: atoms?.hasVelocities });
    this.open = undefined;
    atoms?.endFrame();
    return { format: 'xyz', reading, line, ...clock, box: this.boxIn(keys, line + 1), wrapped: true, rows };
  }

  private fault(cause: string, linesOn = 0): Error {
    return this.reading.fault(this.line + linesOn, cause);
  }
}
