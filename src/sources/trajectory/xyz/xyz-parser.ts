// XYZ files, plain and extended: a count, a comment line that may hold the box and the time, and a row for each atom.

import type { FrameBuilder } from '../frame-builder.js';
import { AtomReader } from '../lammps/atom-reader.js';
import type { Box } from '../lammps/box.js';
import type { DumpFrame, FrameParser } from '../lammps/dump-frame.js';
import { quoted } from '../messages.js';
import type { Reading } from '../reading.js';
import { type Block, LINE_FEED } from '../text/blocks.js';
import { endsWithWholeRow, tailOf } from '../text/file-end.js';
import { BY_ORDER, boxIn, columnsIn, ipiLattice, type Keys, keysIn } from './comment.js';
import { XyzClock } from './xyz-clock.js';

const NUMBER = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:[de][+-]?\d+)?`;
const OPENING = new RegExp(String.raw`^\s*\d+[ \t\r]*\n(.*)\r?\n\s*(\S+([ \t]+${NUMBER}){3}(?!\S))?`, 'i');

export function isXyz({ bytes }: Block): boolean {
  const [, comment, row] = OPENING.exec(bytes.toString('latin1', 0, 8192)) ?? [];
  return row !== undefined || /\bProperties"?\s*=/i.test(comment ?? '');
}

export class XyzParser implements FrameParser {
  private line = 0;
  /** The frame being read: its first line, how many atoms it has and how many have come. */
  private open?: { line: number; count: number; read: number; keys?: Keys };
  private atoms?: AtomReader;
  private layout = '';
  /** The values of Lattice, pbc and Origin. Each holds until a frame gives another. */
  private cell = ['0 0 0', 'T T T', '0 0 0'];
  private box?: Box;
  private readonly clock: XyzClock;
  private firstCount?: number;
  private earlier = '';

  constructor(
    private readonly reading: Reading,
    private readonly rows: FrameBuilder,
  ) {
    this.clock = new XyzClock(reading);
  }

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
      if (open?.keys && open.read === open.count) frames.push(...this.close(open.line, open.count, open.keys));
    }
    this.earlier = tailOf(block);
    return frames;
  }

  finish(): DumpFrame[] {
    const line = this.open?.line;
    if (line) this.reading.warn('last', () => `the last frame, from line ${line}, is cut short and was dropped`);
    return this.clock.release();
  }

  private readLine(text: string): void {
    const { open } = this;
    if (open && !open.keys) {
      open.keys = keysIn(text);
      this.readCell(open.keys, text);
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

  private readCell(keys: Keys, comment: string): void {
    const { reading, line } = this;
    const given = [keys.get('lattice') ?? ipiLattice(comment, reading, line), keys.get('pbc'), keys.get('origin')];
    if (given.every((value, at) => value === undefined || value === this.cell[at])) return;
    this.cell = this.cell.map((value, at) => given[at] ?? value);
    this.box = boxIn(this.cell, reading, line);
    this.atoms?.setBox(this.box);
  }

  private beginAtoms(keys: Keys, firstRow: string): void {
    const properties = keys.get('properties');
    const layout = properties ?? (this.layout || String(firstRow.split(/\s+/).length));
    if (layout === this.layout) return;
    const names = properties ? columnsIn(properties, this.reading, this.line - 1) : ['element', 'x', 'y', 'z'];
    while (!properties && names.length < Number(layout)) names.push('other');
    this.atoms = new AtomReader(names, this.reading, this.line, true);
    this.atoms.setBox(this.box);
    this.layout = layout;
  }

  private close(line: number, count: number, keys: Keys): DumpFrame[] {
    const { reading, atoms, box } = this;
    this.firstCount ??= count;
    if (count !== this.firstCount && !atoms?.names.includes('id'))
      throw reading.fault(
        line,
        `the number of atoms goes from ${this.firstCount} to ${count}, and with no ids they cannot be followed`,
      );
    const rows = this.rows.take(reading, { velocities: atoms?.hasVelocities });
    const typeOrder = reading.settings.columns?.id === BY_ORDER ? undefined : atoms?.typeOrder;
    this.open = undefined;
    atoms?.endFrame();
    return this.clock.add(
      { format: 'xyz', reading, line, box, wrapped: atoms?.wrapped ?? true, rows, typeOrder },
      keys,
    );
  }

  private fault(cause: string): Error {
    return this.reading.fault(this.line, cause);
  }
}
