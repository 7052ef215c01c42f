// LAMMPS text dumps, of the styles atom and custom.

import { AtomReader, plainNumber } from './dump-atoms.js';
import { type Box, channelOf, checkSameChannel, type NumberedLine, parseBox } from './dump-box.js';
import { DumpClock } from './dump-clock.js';
import { counted, quoted, type Reading } from './reading.js';
import { FrameRows, type Setup, type Snapshot } from './snapshot.js';
import { type Block, LINE_FEED, looksWhole, readAgain } from './text.js';

/** The items of a frame in their order, and how many lines follow each. */
const ITEMS = { units: 1, time: 1, timestep: 1, 'number of atoms': 1, 'box bounds': 3, atoms: 0 };
type ItemName = keyof typeof ITEMS;
const ITEM_NAMES = Object.keys(ITEMS) as ItemName[];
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

export function isDump({ bytes }: Block): boolean {
  return /^\s*ITEM:\s*(UNITS|TIME|TIMESTEP)\s*$/im.test(bytes.toString('latin1', 0, 8192));
}

class DumpParser {
  private line = 0;
  private header?: Header;
  private item?: Item & { rows: NumberedLine[] };
  private atomsLeft = 0;
  private atoms?: AtomReader;
  private units?: string;
  private run?: { setup: Setup; clock: DumpClock };
  private earlier?: Buffer;
  private snapshots: Snapshot[] = [];
  private readonly rows: FrameRows;
  // Frames repeat most of their header, and small frames would spend their time on it.
  private readonly knownItems = new Map<string, Item>();
  private knownBox?: { key: string; box: Box };

  constructor(private readonly reading: Reading) {
    this.rows = new FrameRows(reading);
  }

  /** The frames that a block completes. */
  feed(block: Block): Snapshot[] {
    const { bytes } = block;
    if (block.ending && !this.endsWell(block)) {
      if (block.ending === 'cut' || /[^\s\0]/.test(bytes.toString('latin1'))) this.open(this.line + 1);
      return [];
    }
    for (let at = 0; at < bytes.length; ) {
      if (this.atomsLeft > 0) at = this.readAtoms(bytes, at);
      if (at === bytes.length) break;
      const end = bytes.indexOf(LINE_FEED, at);
      this.line++;
      this.readLine(bytes.toString('latin1', at, end).trim());
      at = end + 1;
    }
    this.earlier = bytes;
    return this.snapshots.splice(0);
  }

  finish(): void {
    const line = this.header?.line;
    if (line) this.reading.remark('last', () => `the last frame, from line ${line}, is cut short and was dropped`);
  }

  /** LAMMPS ends every line, so a last one without its end was either cut or saved by an editor. */
  private endsWell({ bytes, ending }: Block): boolean {
    if (ending === 'cut' || this.atomsLeft !== 1) return false;
    const cellsOf = (text: string): string[] => text.trim().split(/\s+/);
    const isRow = (cells: string[]): boolean => cells.length === this.atoms?.names.length && !cells[0].includes(':');
    const cells = cellsOf(bytes.toString('latin1'));
    const above = (this.earlier?.subarray(-2000).toString('latin1') ?? '').split('\n').slice(1).map(cellsOf);
    const lastCells = above.filter(isRow).map((row) => row[row.length - 1]);
    return (
      isRow(cells) && (lastCells.includes(cells[cells.length - 1]) || looksWhole(cells[cells.length - 1], lastCells))
    );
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
      throw this.fault(this.atoms.complaint(text));
    } else if (this.header || this.run) {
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
    this.reading.remark(
      'broken',
      (count) => `dropped ${counted(count, 'frame')} cut short by the start of the next, from line ${line}`,
    );
    this.header = undefined;
    this.item = undefined;
    this.atomsLeft = 0;
    this.rows.count = 0;
  }

  private begin({ name, words }: Item): void {
    const place = ITEM_NAMES.indexOf(name);
    // Other programs put TIME after TIMESTEP.
    const isLateTime = name === 'time' && this.header?.time === undefined && !this.item && this.atomsLeft === 0;
    const opens = place <= ITEM_NAMES.indexOf('timestep');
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
      const key = `${words} ${text} ${rows[1].text} ${rows[2].text}`;
      if (key !== this.knownBox?.key) {
        this.knownBox = { key, box: parseBox(words, rows, this.reading) };
        if (this.run) checkSameChannel(this.run.setup.params, this.knownBox.box, this.reading);
      }
      header.box = this.knownBox.box;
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
    this.atoms.setBox(box.bounds);
    this.atomsLeft = count;
    if (count === 0) this.close();
  }

  private close(): void {
    const header = this.header as Required<Header>;
    const { wrapped, hasVelocities } = this.atoms as AtomReader;
    this.header = undefined;
    this.run ??= this.startRun(header);
    const positions = this.rows.take(hasVelocities);
    const time = this.run.clock.timeOf(header.step, header.time, header.line);
    if (time !== undefined) this.snapshots.push({ time, line: header.line, positions, wrapped, setup: this.run.setup });
  }

  private startRun(header: Required<Header>): { setup: Setup; clock: DumpClock } {
    const { reading, units } = this;
    const { tracer, axis, scale, dt: given } = reading.settings;
    const dt = header.time === undefined ? (given ?? 1) : null;
    if (dt === null && given) reading.remark('dt', () => 'the dump holds times, so --dt is not used');
    const channel = channelOf(header.box, reading);
    const params = { format: 'lammps' as const, tracer, axis, ...channel, scale, dt, ...(units && { units }) };
    return { setup: { params }, clock: new DumpClock(reading, dt) };
  }

  private fault(cause: string): Error {
    return this.reading.fault(this.line, cause);
  }
}

async function* parseDump(blocks: AsyncIterable<Block>, reading: Reading): AsyncGenerator<Snapshot[]> {
  const parser = new DumpParser(reading);
  for await (const block of blocks) yield parser.feed(block);
  parser.finish();
}

/** A dump's frames, a few at a time. */
export async function* readDump(blocks: AsyncIterable<Block>, reading: Reading): AsyncGenerator<Snapshot[]> {
  if (reading.settings.columns || reading.settings.decimal)
    throw reading.fault(undefined, 'it is a LAMMPS dump, and --columns and --decimal are for tables');
  const window: [number, number] = [Infinity, -Infinity];
  let count: number | undefined;
  for await (const snapshots of parseDump(blocks, reading)) {
    for (const { positions, line, setup } of snapshots) {
      count ??= positions.ids.length;
      if (positions.ids.length !== count)
        reading.remark('count', () => `the number of atoms changes on line ${line}: those left out count as absent`);
      if (setup.params.length !== null || setup.params.window) continue;
      for (const x of positions.x) [window[0], window[1]] = [Math.min(window[0], x), Math.max(window[1], x)];
    }
    if (snapshots[0]?.setup.params.length || snapshots[0]?.setup.params.window) yield snapshots;
  }
  // A shrink-wrapped box: that pass has only found how far the atoms go.
  if (window[0] === window[1]) throw reading.fault(undefined, 'its atoms are all at one place along the channel');
  if (window[0] > window[1]) return;
  const again = reading.again({ window });
  yield* parseDump(readAgain(again), again);
}
