import type { Positions } from '../../events/types.js';
import type { Reading } from './reading.js';
import type { FrameParticles, TracerSighting } from './snapshot.js';

/** The numbers of a row of `FrameBuilder`. A table has no velocities, and keeps the stage's offset in their place. */
export const [ID, X, Y, VX, VY, LINE, Z, TYPE, ROW_SIZE] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
export const STAGE = VX;

/** Ids that use at least one in this many of the numbers in their range are sorted by placing them. */
const DENSE_IDS = 4;
const SLAB_BYTES = 2 ** 16;

/** Gathers the rows of one frame after another. */
export class FrameBuilder {
  count = 0;
  values = new Float64Array(256 * ROW_SIZE);
  tracers: TracerSighting[] = [];
  private order = new Int32Array(256 * DENSE_IDS);
  private slab = new ArrayBuffer(0);
  private used = 0;

  /** Makes room for a row, and returns where it starts in `values`. */
  add(): number {
    if (this.count * ROW_SIZE === this.values.length) {
      const values = new Float64Array(2 * this.values.length);
      values.set(this.values);
      this.values = values;
      this.order = new Int32Array(2 * this.order.length);
    }
    return this.count++ * ROW_SIZE;
  }

  /** The rows so far in order of id, after which a new frame begins. */
  take(reading: Reading, extras: { velocities?: boolean; stage?: boolean; lines?: boolean }): FrameParticles {
    const { count, values, tracers } = this;
    const order = this.sortedRows(reading);
    const empty = (): Float64Array => new Float64Array(this.room(8 * count), this.used - 8 * count, count);
    const column = (field: number): Float64Array => {
      const sorted = empty();
      for (let row = 0; row < count; row++) sorted[row] = values[order[row] + field];
      return sorted;
    };
    const idBytes = 8 * Math.ceil(count / 2);
    const ids = new Int32Array(this.room(idBytes), this.used - idBytes, count);
    const x = empty();
    const y = empty();
    // One pass, as each row of a large shuffled frame misses the cache.
    for (let row = 0; row < count; row++) {
      const at = order[row];
      ids[row] = values[at + ID];
      x[row] = values[at + X];
      y[row] = values[at + Y];
    }
    this.clear();
    let positions: Positions = { ids, x, y };
    if (extras.velocities) positions = { ...positions, vx: column(VX), vy: column(VY) };
    if (extras.stage) positions = { ...positions, stage: column(STAGE) };
    return { positions, tracers, lines: extras.lines ? column(LINE) : undefined };
  }

  clear(): void {
    this.count = 0;
    this.tracers = [];
  }

  /** Takes the next bytes of a slab, which end at `used`. A buffer for each small column would cost more than parsing it. */
  private room(bytes: number): ArrayBuffer {
    if (this.used + bytes > this.slab.byteLength) {
      this.slab = new ArrayBuffer(Math.max(bytes, SLAB_BYTES));
      this.used = 0;
    }
    this.used += bytes;
    return this.slab;
  }

  private sortedRows(reading: Reading): Int32Array {
    const { count, values, order } = this;
    const end = count * ROW_SIZE;
    let lowest = Infinity;
    let highest = -Infinity;
    let ascending = true;
    for (let row = 0; row < count; row++) {
      const id = values[row * ROW_SIZE + ID];
      if (id > highest) highest = id;
      else ascending = false;
      if (id < lowest) lowest = id;
      order[row] = row * ROW_SIZE;
    }
    if (ascending) return order;
    if (highest - lowest >= DENSE_IDS * count) {
      order.subarray(0, count).sort((one, other) => values[one + ID] - values[other + ID] || one - other);
      for (let row = 1; row < count; row++)
        if (values[order[row] + ID] === values[order[row - 1] + ID])
          this.refuseDuplicate(reading, order[row - 1], order[row]);
      return order;
    }
    order.fill(-1, 0, highest - lowest + 1);
    for (let at = 0; at < end; at += ROW_SIZE) {
      const place = values[at + ID] - lowest;
      if (order[place] >= 0) this.refuseDuplicate(reading, order[place], at);
      order[place] = at;
    }
    for (let place = 0, row = 0; row < count; place++) if (order[place] >= 0) order[row++] = order[place];
    return order;
  }

  private refuseDuplicate(reading: Reading, first: number, second: number): never {
    const { values } = this;
    throw reading.fault(
      values[second + LINE],
      `duplicate id ${values[second + ID]}: the same frame has it on line ${values[first + LINE]}`,
    );
  }
}

/** Some rows of a frame, in a given order. */
export function pickRows(positions: Positions, rows: number[]): Positions {
  const picked = Object.entries(positions).map(([name, column]: [string, Int32Array | Float64Array]) => {
    const values = name === 'ids' ? new Int32Array(rows.length) : new Float64Array(rows.length);
    for (let at = 0; at < rows.length; at++) values[at] = column[rows[at]];
    return [name, values];
  });
  return Object.fromEntries(picked);
}
