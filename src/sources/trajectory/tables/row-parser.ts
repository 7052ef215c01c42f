import { axisAcross, MAX_ID } from '../../../models/trajectory.js';
import { isCurvedOrTurned } from '../channel.js';
import { ImageFlags } from '../image-flags.js';
import { counted, quoted } from '../messages.js';
import type { Reading } from '../reading.js';
import { type Block, linesOf } from '../text/blocks.js';
import { looksWhole } from '../text/file-end.js';
import type { Column } from './columns.js';
import { cellsOf, type Layout } from './layout.js';
import { isNumeric } from './number-format.js';

/** The numbers of a table's row. `key` tells frames apart: it is the frame number, or else the time. */
export const Field = { key: 0, time: 1, id: 2, x: 3, y: 4, line: 5, offset: 6, isTracer: 7, movie: 8 } as const;
export const FIELDS = 9;

/** How pandas, R, MATLAB, spreadsheets, TrackMate and TRex write that there is no value. */
const NO_VALUE = /^(|[+−-]?(nan|inf|infinity|∞)|na|<na>|#?n\/a|none|null)$/i;
/** How trackers say in words that a spot is in no track. */
const NO_TRACK = /^(-+|\?|un(linked|tracked|assigned)|no[ _]?track|not[ _]?tracked)$/i;
/** TrackMate has three rows of names and units below its header. */
const MOST_HEADER_ROWS = 4;
const LONGEST_QUOTATION = 50;

export const UNLINKED = 'that belong to no track';

export function leaveOut(reading: Reading, what: string, line: number): void {
  reading.warn(what, (count) => `left out spots ${what}: ${counted(count, 'row')}, from line ${line}`);
}

/** Turns a table's lines into rows of numbers. */
export class RowParser {
  /** Whether the file breaks off in the middle of a row. */
  cutShort = false;
  /** The movie column's entries, numbered as they come. */
  readonly movies = new Map<string, number>();
  /** The first cluster in which each track number came. */
  private readonly clusters = new Map<string, string>();
  private line = 0;
  private hasNames?: boolean;
  private headerRowsLeft = MOST_HEADER_ROWS;
  /** The lines of a row whose quotation is still open. */
  private open: string[] = [];
  private earlier: string[] = [];
  private readonly id?: Column;
  private readonly key: Column;
  private readonly time?: Column;
  private readonly along: Column;
  private readonly across?: Column;
  private readonly flags: ImageFlags;

  constructor(
    private readonly layout: Layout,
    private readonly reading: Reading,
    /** Hears of each row that places a particle. */
    private readonly onRow?: (cells: string[], id: number, key: number, line: number) => void,
  ) {
    const { columns } = layout;
    this.flags = new ImageFlags(reading);
    this.id = columns.id;
    this.key = (columns.frame ?? columns.time) as Column;
    this.time = columns.time;
    this.along = columns[reading.settings.axis] as Column;
    this.across = columns[axisAcross(reading.settings.axis)];
  }

  /** A block's rows, `FIELDS` numbers each. */
  feed(block: Block): Float64Array {
    const lines = linesOf(block, this.layout.codePage);
    const rows = new Float64Array(lines.length * FIELDS);
    let filled = 0;
    for (const text of lines) {
      if (++this.line <= this.layout.skip || (this.open.length === 0 && this.isComment(text))) continue;
      const cells = cellsOf(this.open.length > 0 ? [...this.open, text].join(' ') : text, this.layout.delimiter);
      if (block.ending && this.isCut(cells, block)) break;
      if (!cells) {
        if (this.open.push(text) > LONGEST_QUOTATION) this.finish();
        continue;
      }
      this.open.length = 0;
      if (cells.some(Boolean) && !this.isHeaderRow(cells) && this.read(cells, rows, filled)) filled += FIELDS;
    }
    this.earlier = lines.slice(-20);
    return rows.slice(0, filled);
  }

  finish(): void {
    if (this.open.length > 0 && !this.cutShort)
      throw this.reading.fault(this.line - this.open.length + 1, 'a quotation mark opens here and is never closed');
  }

  /** A whole row that merely starts with #, such as a spreadsheet's #REF!, is not a comment. */
  private isComment(text: string): boolean {
    if (!/^\s*#/.test(text)) return false;
    return /^\s*#[\s#]/.test(text) || (cellsOf(text, this.layout.delimiter) ?? []).length < this.layout.width;
  }

  /** Many programs leave the last line without its end, so only a row that lacks cells is certainly cut. */
  private isCut(cells: string[] | undefined, { ending }: Block): boolean {
    const { line, layout } = this;
    if (ending === 'unterminated' && cells?.every((cell) => /^[\0\cZ]*$/.test(cell))) return true;
    const last = cells?.[layout.width - 1];
    const isRead = Object.values(layout.columns).some((column) => column?.places.includes(layout.width - 1));
    this.cutShort = ending === 'cut' || last === undefined || (isRead && /^$|^-$|\de[+-]?$/i.test(last));
    if (this.cutShort || !isRead) return this.cutShort;
    const above = this.earlier
      .map((text) => cellsOf(text, layout.delimiter)?.[layout.width - 1] ?? '')
      .filter(isNumeric);
    if (!above.includes(last as string) && !looksWhole(last as string, above))
      this.reading.warn(
        'end',
        () => `line ${line} has no line end: check that its last value, ${last}, is not cut short`,
      );
    return false;
  }

  private isHeaderRow(cells: string[]): boolean {
    if (this.headerRowsLeft === 0) return false;
    const hasNumbers = [this.id, this.key, this.along].some((column) =>
      /^[+−-]?[.,]?\d/.test(cells[column?.places[0] ?? -1] ?? ''),
    );
    this.headerRowsLeft = hasNumbers ? 0 : this.headerRowsLeft - 1;
    return !hasNumbers;
  }

  /** Returns whether the row places a particle. */
  private read(cells: string[], rows: Float64Array, at: number): boolean {
    const { line, reading } = this;
    this.checkWidth(cells);
    const { scale, length = 0 } = reading.settings;
    const { type, movie, offset, image } = this.layout.columns;
    const id = this.idIn(cells);
    const x = this.valueIn(cells, this.along);
    const y = this.across ? this.valueIn(cells, this.across) : NaN;
    if (Number.isNaN(id) || Number.isNaN(isCurvedOrTurned(reading.settings) ? x + y : x)) {
      leaveOut(reading, Number.isNaN(id) ? UNLINKED : 'without a position, as gaps in their tracks', line);
      return false;
    }
    const role = reading.particles.roleOf(id, type && cells[type.places[0]]);
    if (role === 'none') return false;
    const stage = offset ? this.valueIn(cells, offset, true) * scale : 0;
    const laps = image ? this.valueIn(cells, image, true) : 0;
    if (!Number.isInteger(laps))
      throw reading.fault(
        line,
        `${image?.name} is ${laps}, and so no image flag: name the position alone, with --columns ${reading.settings.axis}=NAME`,
      );
    const name = movie ? cells[movie.places[0]] : '';
    if (!this.movies.has(name)) this.movies.set(name, this.movies.size);
    rows[at + Field.key] = this.valueIn(cells, this.key, true);
    rows[at + Field.time] = this.time ? this.valueIn(cells, this.time, true) : NaN;
    rows[at + Field.id] = id;
    rows[at + Field.x] = this.flags.unwrap(x * scale, laps, length, line);
    rows[at + Field.y] = y * scale;
    rows[at + Field.line] = line;
    rows[at + Field.offset] = stage;
    rows[at + Field.isTracer] = Number(role === 'tracer' || !this.id);
    rows[at + Field.movie] = this.movies.get(name) as number;
    this.onRow?.(cells, id, rows[at + Field.key], line);
    return true;
  }

  /** NaN for a spot that is in no track. */
  private idIn(cells: string[]): number {
    const { id: column, reading } = this;
    const { particles } = reading;
    const { cluster } = this.layout.columns;
    if (!column) return particles.tracerIds[0] ?? 0;
    const cell = cells[column.places[0]];
    if (this.hasNames !== false || !/^\d/.test(cell)) {
      if (NO_VALUE.test(cell) || NO_TRACK.test(cell)) return NaN;
      // Among numbers, a word is a fault in the table.
      this.hasNames ??= particles.named || cluster !== undefined || !isNumeric(cell);
      const name = cluster ? this.nameInCluster(cells[cluster.places[0]], cell) : cell;
      if (this.hasNames) return cell === '-1' ? NaN : particles.numberOf(name);
    }
    const id = this.valueIn(cells, column);
    if ((id | 0) === id) return id;
    throw reading.fault(
      this.line,
      `${column.name} is ${id}, but an id must be a whole number up to ${MAX_ID}, or a name`,
    );
  }

  /** A track goes by its number in the first cluster that has that number, and else by both, as in 2:1. */
  private nameInCluster(cluster: string, track: string): string {
    const { clusters, reading } = this;
    const name = `${cluster}:${track}`;
    if (!clusters.has(track)) clusters.set(track, cluster);
    const first = clusters.get(track);
    if (first === cluster) return reading.settings.tracer?.includes(name) ? name : track;
    if (!reading.particles.named)
      reading.warn(
        'cluster',
        () =>
          `tracks are numbered within each cluster (CID): ${quoted(track)} is that of cluster ${quoted(first ?? '')}, and --tracer ${quoted(name)} would name another`,
      );
    return name;
  }

  private checkWidth(cells: string[]): void {
    const { width, widest, delimiter } = this.layout;
    if (cells.length === width || (cells.length > width && !cells.slice(widest).some(Boolean))) return;
    const hint =
      cells.length > width && delimiter === ',' ? '; decimal commas need semicolons or tabs between cells' : '';
    throw this.reading.fault(
      this.line,
      `this row has ${counted(cells.length, 'cell')}, but the table has ${width} columns${hint}`,
    );
  }

  /** NaN where the cell holds no value. */
  private valueIn(cells: string[], { name, places }: Column, required = false): number {
    const { numbers } = this.layout;
    const cell = cells[places[0]];
    const value = numbers.read(cell);
    if (Number.isNaN(value) && (required || !NO_VALUE.test(cell)))
      throw this.reading.fault(this.line, `column ${quoted(name)} is ${numbers.whyRefused(cell)}`);
    for (let other = 1; other < places.length; other++) {
      if (Object.is(numbers.read(cells[places[other]]), value)) continue;
      throw this.reading.fault(
        this.line,
        `columns ${places[0] + 1} (${quoted(name)}) and ${places[other] + 1} could be the same quantity, but differ here: choose one with --columns`,
      );
    }
    return value;
  }
}
