import { countUpTo } from '../../../events/slice.js';
import type { Reading } from '../reading.js';
import { FIELDS, Field } from './row-parser.js';

const PAGE_ROWS = 2 ** 14;
/** About 1.8 GB of memory. */
const MOST_ROWS_SORTED = 20_000_000;

/** A table's rows in memory, to be given back in order of frame. */
export class RowStore {
  count = 0;
  private readonly pages: Float64Array[] = [];

  constructor(private readonly reading: Reading) {}

  add(rows: Float64Array): void {
    if (this.count + rows.length / FIELDS > MOST_ROWS_SORTED)
      throw this.reading.fault(
        undefined,
        `it is not in order of frame, and at most ${MOST_ROWS_SORTED / 1e6} million rows can be sorted: sort it by frame first`,
      );
    for (let from = 0; from < rows.length; ) {
      const used = this.count % PAGE_ROWS;
      const part = rows.subarray(from, from + (PAGE_ROWS - used) * FIELDS);
      this.pageWithRoom(used * FIELDS + part.length).set(part, used * FIELDS);
      from += part.length;
      this.count += part.length / FIELDS;
    }
  }

  /** The rows of one frame keep the file's order. */
  *byFrame(): Generator<Float64Array> {
    const { count } = this;
    const order = new Uint32Array(count);
    const keys = new Float64Array(count).map((_, row) => this.field(row, Field.key)).sort();
    // A counting sort: each key's places among the sorted keys are filled from the last, as its rows are met backwards.
    const placed = new Uint32Array(count);
    for (let row = count - 1; row >= 0; row--) {
      const last = countUpTo(keys, this.field(row, Field.key)) - 1;
      order[last - placed[last]++] = row;
    }
    for (let from = 0; from < count; from += PAGE_ROWS) {
      const rows = new Float64Array(Math.min(PAGE_ROWS, count - from) * FIELDS);
      for (let at = 0, next = from; at < rows.length; next++)
        for (let field = 0; field < FIELDS; field++) rows[at++] = this.field(order[next], field);
      yield rows;
    }
  }

  /** The first page starts small, as there may be a store for each of thousands of short movies. */
  private pageWithRoom(size: number): Float64Array {
    const at = Math.floor(this.count / PAGE_ROWS);
    const page = this.pages[at] ?? [];
    if (page.length >= size) return page;
    this.pages[at] = new Float64Array(at > 0 ? PAGE_ROWS * FIELDS : Math.min(PAGE_ROWS * FIELDS, 2 * size));
    this.pages[at].set(page);
    return this.pages[at];
  }

  private field(row: number, field: number): number {
    return this.pages[(row / PAGE_ROWS) | 0][(row % PAGE_ROWS) * FIELDS + field];
  }
}
