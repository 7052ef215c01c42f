import type { FrameBuilder } from '../frame-builder.js';
import { counted, quoted } from '../messages.js';
import type { Reading } from '../reading.js';
import { type Block, LINE_FEED } from '../text/blocks.js';
import { endsWithWholeRow, tailOf } from '../text/file-end.js';
import { plainNumber } from '../text/plain-number.js';
import { AtomReader } from './atom-reader.js';
import { type Box, type NumberedLine, parseBox } from './box.js';
import type { DumpFrame, FrameParser } from './dump-frame.js';

/** The items of a frame in their order, and how many lines follow each. */
const ITEMS = { units: 1, time: 1, timestep: 1, 'number of atoms': 1, 'box bounds': 3, atoms: 0 };
type ItemName = keyof typeof ITEMS;
const ITEM_NAMES = Object.keys(ITEMS) as ItemName[];
const TIMESTEP = ITEM_NAMES.indexOf('timestep');
/** From ITEM: NUMBER OF ATOMS to ITEM: ATOMS. */
const REPEATED_LINES = 7;
const ITEM = new RegExp(`^item:\\s*(${ITEM_NAMES.join('|')})(?: (.*))?$`);
const OPENING = /ITEM:\s*(UNITS|TIME|TIMESTEP)\s*$/i;

interface Item {
  name: ItemName;
  words: string[];
}

interface Header {
  line: number;
  /** The place in `ITEM_NAMES` of the last item read. */
  reached: number;
  time?: number;
  step?: number;
  count?: number;
  box?: Box;
}

/** Follows a dump's items, line by line. */
export class DumpParser implements FrameParser {
  private line = 0;
  private header?: Header;
  private item?: Item & { rows: NumberedLine[] };
  private atomsLeft = 0;
  private atoms?: AtomReader;
  private units?: string;
  private begun = false;
  private earlier = '';
  private frames: DumpFrame[] = [];
  // Frames repeat most of their header, and small frames would spend their time on it.
  private readonly knownItems = new Map<string, Item>();
  private repeatedHeader?: { bytes: Buffer; count: number; box: Box };
  private headerFrom = { at: 0, line: -Infinity };

  constructor(
    private readonly reading: Reading,
    private readonly rows: FrameBuilder,
  ) {}

  /** The frames that a block completes. */
  feed(block: Block): DumpFrame[] {
    const { bytes } = block;
    if (block.ending && !(this.atomsLeft === 1 && endsWithWholeRow(block, this.earlier, this.atoms?.names.length))) {
      if (block.ending === 'cut' || /[^\s\0]/.test(bytes.toString('latin1'))) this.open(this.line + 1);
      return [];
    }
    this.headerFrom.line = -Infinity;
    for (let at = 0; at < bytes.length; ) {
      if (this.header?.step !== undefined && this.header.reached === TIMESTEP)
        at = this.skipRepeatedHeader(this.header, bytes, at);
      if (this.atomsLeft > 0) at = this.readAtoms(bytes, at);
      if (at === bytes.length) break;
      const end = bytes.indexOf(LINE_FEED, at);
      this.line++;
      this.readLine(bytes.toString('latin1', at, end).trim());
      at = end + 1;
      const { count, box } = this.header ?? {};
      if (this.atomsLeft > 0 && count && box && this.line === this.headerFrom.line + REPEATED_LINES)
        this.repeatedHeader = { bytes: Buffer.from(bytes.subarray(this.headerFrom.at, at)), count, box };
    }
    this.earlier = tailOf(block);
    return this.frames.splice(0);
  }

  finish(): DumpFrame[] {
    const line = this.header?.line;
    if (line) this.reading.warn('last', () => `the last frame, from line ${line}, is cut short and was dropped`);
    return [];
  }

  /** Passes over the lines between the step and the atoms, if they are those of the frame before. */
  private skipRepeatedHeader(header: Header, bytes: Buffer, at: number): number {
    const { repeatedHeader } = this;
    const end = at + (repeatedHeader?.bytes.length ?? 0);
    if (!repeatedHeader || this.item || end > bytes.length || repeatedHeader.bytes.compare(bytes, at, end) !== 0) {
      this.headerFrom = { at, line: this.line };
      return at;
    }
    this.line += REPEATED_LINES;
    header.box = repeatedHeader.box;
    header.reached = ITEM_NAMES.length;
    this.atomsLeft = repeatedHeader.count;
    return end;
  }

  /** Reads rows until the frame or the block ends, or a line is something else. */
  private readAtoms(bytes: Buffer, from: number): number {
    const atoms = this.atoms as AtomReader;
    let at = from;
    while (this.atomsLeft > 0 && at < bytes.length) {
      const next = atoms.read(bytes, at, this.line + 1, this.rows);
      if (next < 0) break;
      at = next;
      this.line++;
      this.atomsLeft--;
    }
    if (this.atomsLeft === 0) this.close();
    return at;
  }

  private readLine(text: string): void {
    if (text === '' || text.startsWith('#')) return;
    const item = this.itemIn(text);
    if (item) {
      this.begin(item);
    } else if (OPENING.test(text)) {
      // A run was killed in the middle of a line, and its restart wrote on from there.
      this.open(this.line);
      this.dropBroken();
      this.readLine(text.slice(text.search(OPENING)));
    } else if (/^ITEM:/i.test(text)) {
      throw this.fault(`${quoted(text)} is not an item of the dump styles atom and custom`);
    } else if (this.item) {
      this.item.rows.push({ text, line: this.line });
      if (this.item.rows.length === ITEMS[this.item.name]) this.complete(this.item);
    } else if (this.atoms && this.atomsLeft > 0) {
      throw this.fault(this.atoms.whyRefused(text));
    } else if (this.header || this.begun) {
      const cause = this.header ? '' : ': the frame above has more rows than its NUMBER OF ATOMS';
      throw this.fault(`expected an ITEM line, but found ${quoted(text)}${cause}`);
    }
  }

  private itemIn(text: string): Item | undefined {
    if (text[0] !== 'I' && text[0] !== 'i') return undefined;
    if (!this.knownItems.has(text)) {
      const match = ITEM.exec(text.toLowerCase().replace(/\s+/g, ' '));
      if (!match || match[2]?.includes('item:')) return undefined;
      this.knownItems.set(text, { name: match[1] as ItemName, words: match[2]?.split(' ') ?? [] });
    }
    return this.knownItems.get(text);
  }

  private open(line: number): Header {
    this.header ??= { line, reached: -1 };
    return this.header;
  }

  private dropBroken(): void {
    const line = this.header?.line;
    this.reading.warn(
      'broken',
      (count) => `dropped ${counted(count, 'frame')} cut short by the start of the next, from line ${line}`,
    );
    this.header = undefined;
    this.item = undefined;
    this.atomsLeft = 0;
    this.rows.clear();
  }

  private begin({ name, words }: Item): void {
    const place = ITEM_NAMES.indexOf(name);
    // Other programs put TIME after TIMESTEP.
    const isLateTime = name === 'time' && this.header?.time === undefined && !this.item && this.atomsLeft === 0;
    const opens = place <= TIMESTEP;
    if (this.header && opens && !isLateTime && (this.item || place <= this.header.reached)) this.dropBroken();
    if (this.item) throw this.fault(`ITEM: ${this.item.name.toUpperCase()} above lacks a line`);
    if (this.atomsLeft > 0) throw this.fault('the frame above has fewer rows than its NUMBER OF ATOMS');
    const header = this.open(this.line);
    header.reached = Math.max(header.reached, place);
    if (name === 'atoms') this.beginAtoms(header, words);
    else this.item = { name, words, rows: [] };
  }

  private complete({ name, words, rows }: Item & { rows: NumberedLine[] }): void {
    const header = this.header as Header;
    const { text } = rows[0];
    this.item = undefined;
    if (name === 'units') {
      this.units ??= /^\w+$/.test(text) ? text.toLowerCase() : undefined;
      if (text.toLowerCase() !== this.units) throw this.fault(`the units are ${quoted(text)} here, but not throughout`);
    } else if (name === 'box bounds') {
      header.box = parseBox(words, rows, this.reading);
    } else {
      const value = plainNumber(text);
      if (name === 'time' ? Number.isNaN(value) : !Number.isInteger(value) || value < 0)
        throw this.fault(
          `${name.toUpperCase()} is ${quoted(text)}, which is not a ${name === 'time' ? '' : 'whole '}number`,
        );
      header[name === 'time' ? 'time' : name === 'timestep' ? 'step' : 'count'] = value;
    }
  }

  private beginAtoms({ step, count, box }: Header, names: string[]): void {
    if (step === undefined || count === undefined || !box) {
      const missing = step === undefined ? 'TIMESTEP' : count === undefined ? 'NUMBER OF ATOMS' : 'BOX BOUNDS';
      throw this.fault(`this frame has no ITEM: ${missing}`);
    }
    if (names !== this.atoms?.names) this.atoms = new AtomReader(names, this.reading, this.line);
    this.atoms.setBox(box);
    this.repeatedHeader = undefined;
    this.atomsLeft = count;
    if (count === 0) this.close();
  }

  private close(): void {
    const { reading, units } = this;
    const { line, step, time, box } = this.header as Required<Header>;
    const atoms = this.atoms as AtomReader;
    const rows = this.rows.take(reading, { velocities: atoms.hasVelocities });
    this.frames.push({ format: 'lammps', reading, line, step, time, box, units, wrapped: atoms.wrapped, rows });
    this.header = undefined;
    this.begun = true;
    atoms.endFrame();
  }

  private fault(cause: string): Error {
    return this.reading.fault(this.line, cause);
  }
}
