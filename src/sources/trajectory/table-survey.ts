// The first pass over a table. It finds the movies, and for each the window and the order of the rows.

import { Extent } from './channel.js';
import { type Reading, roughly } from './reading.js';
import { timeCountsFrames } from './table-columns.js';
import type { Layout } from './table-layout.js';
import { RowStore } from './table-order.js';
import { FIELDS, Field } from './table-rows.js';

/** A table in order of frame is kept in memory up to this size, to save reading it twice. */
export const ROWS_KEPT = 2 ** 19;
/** Up to this many rows at each end may be strays, if they lie this many times the width of the rest beyond it. */
const STRAYS = { rows: 8, widths: 3, among: 50 };

export class Survey {
  rows = 0;
  inOrder = true;
  /** False where the time is the frame number, as when TrackMate's image was not calibrated. */
  hasTimes: boolean;
  /** Whether ids go below −1, so that −1 is one of them and no mark of an unlinked spot. */
  hasNegativeIds = false;
  store?: RowStore;
  readonly extent: Extent;
  private lastKey = -Infinity;
  /** The rows that lie furthest out at each end, from the outside in. */
  private readonly ends: { place: number; line: number }[][] = [[], []];
  private readonly countsFrames: boolean;

  /** `room` is how many rows may be kept, in order or not. Beyond it, only what has to be sorted is. */
  constructor(
    private readonly layout: Layout,
    private readonly reading: Reading,
    private readonly room: number,
  ) {
    this.countsFrames = timeCountsFrames(layout.names, layout.columns) && !reading.settings.columns?.time;
    this.hasTimes = !layout.columns.frame && !this.countsFrames;
    this.extent = new Extent(reading.settings);
    this.store = new RowStore(reading);
  }

  add(rows: Float64Array): void {
    for (let at = 0; at < rows.length; at += FIELDS) {
      const key = rows[at + Field.key];
      if (key < this.lastKey) this.inOrder = false;
      if (this.layout.columns.time && rows[at + Field.time] !== key) this.hasTimes = true;
      if (this.countsFrames && !Number.isInteger(key)) this.hasTimes = true;
      if (rows[at + Field.id] < -1) this.hasNegativeIds = true;
      this.lastKey = key;
      const along = this.extent.add(rows[at + Field.x], rows[at + Field.y]);
      this.noteEnd(0, -along, rows[at + Field.line]);
      this.noteEnd(1, along, rows[at + Field.line]);
    }
    this.rows += rows.length / FIELDS;
    if (this.inOrder && this.rows > this.room) this.store = undefined;
    this.store?.add(rows);
  }

  /** A few rows far from all the others would stretch the window. */
  checkStrays(): void {
    if (this.rows < STRAYS.among) return;
    const [low, high] = this.ends.map((end) => end[STRAYS.rows].place);
    for (const [side, end] of this.ends.entries()) {
      const isApart = ({ place }: { place: number }, at: number): boolean =>
        at < STRAYS.rows && place - end[at + 1].place > STRAYS.widths * (end[at + 1].place + (side ? low : high));
      if (low + high > 0 && end.some(isApart))
        this.reading.remark(
          'stray',
          () =>
            `the position ${roughly(side ? end[0].place : -end[0].place)} on line ${end[0].line} is far from the others, ` +
            `nearly all of which lie from ${roughly(-low)} to ${roughly(high)}: mend the row, or give --window`,
        );
    }
  }

  private noteEnd(side: number, place: number, line: number): void {
    const end = this.ends[side];
    if (end.length > STRAYS.rows && place <= end[STRAYS.rows].place) return;
    end.splice(end.findLastIndex((other) => other.place >= place) + 1, 0, { place, line });
    end.length = Math.min(end.length, STRAYS.rows + 1);
  }
}
