// The first pass over a table. For one movie, it finds the window, the clock and the order of the rows.

import { Extent } from '../channel.js';
import type { Reading } from '../reading.js';
import { timeCountsFrames } from './columns.js';
import type { Layout } from './layout.js';
import { FIELDS, Field } from './row-parser.js';
import { RowStore } from './row-store.js';

/** A table in order of frame is kept in memory up to this size, to save reading it twice. */
export const ROWS_KEPT = 2 ** 19;

export class MovieScan {
  rows = 0;
  inOrder = true;
  /** False where the time is the frame number, as when TrackMate's image was not calibrated. */
  hasTimes: boolean;
  /** Whether ids go below −1, so that −1 is one of them and no mark of an unlinked spot. */
  hasNegativeIds = false;
  store?: RowStore;
  readonly extent: Extent;
  private lastKey = -Infinity;
  private readonly countsFrames: boolean;

  /** `room` is how many rows may be kept, in order or not. Beyond it, only what has to be sorted is. */
  constructor(
    private readonly layout: Layout,
    readonly reading: Reading,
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
      this.extent.add(rows[at + Field.x], rows[at + Field.y]);
    }
    this.rows += rows.length / FIELDS;
    if (this.inOrder && this.rows > this.room) this.store = undefined;
    this.store?.add(rows);
  }
}
