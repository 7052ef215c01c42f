import type { Positions } from '../../events/types.js';
import type { TrajectoryParams } from '../../models/trajectory.js';
import type { Reading } from './reading.js';

/** What holds for all of a file's frames. */
export interface Setup {
  params: TrajectoryParams;
  /** The distance between a table's lowest and highest x. */
  extent?: number;
}

/** One frame as the file has it, scaled and in order of id. Its arrays are never reused. */
export interface Snapshot {
  time: number;
  /** Where it begins in the file. */
  line: number;
  positions: Positions;
  /** Whether x may jump at the period. */
  wrapped: boolean;
  setup: Setup;
}

/** The numbers of a row of `FrameRows`. */
export const [ID, X, Y, VX, VY, LINE, ROW_SIZE] = [0, 1, 2, 3, 4, 5, 6];

/** Ids that use at least one in this many of the numbers in their range are sorted by placing them. */
const DENSE_IDS = 4;
const SLAB_BYTES = 2 ** 16;

/** Gathers the rows of one frame after another. */
export class FrameRows {
  count = 0;
  values = new Float64Array(256 * ROW_SIZE);
  private order = new Int32Array(256 * DENSE_IDS);
  private slab = new ArrayBuffer(0);
  private used = 0;

  constructor(private readonly reading: Reading) {}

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
  take(withVelocities: boolean): Positions {
    const { count, values } = this;
    const order = this.sortedRows();
    const column = (field: number): Float64Array => {
      const sorted = new Float64Array(this.room(8 * count), this.used - 8 * count, count);
      for (let row = 0; row < count; row++) sorted[row] = values[order[row] + field];
      return sorted;
    };
    const idBytes = 8 * Math.ceil(count / 2);
    const ids = new Int32Array(this.room(idBytes), this.used - idBytes, count);
    for (let row = 0; row < count; row++) ids[row] = values[order[row] + ID];
    this.count = 0;
    const positions = { ids, x: column(X), y: column(Y) };
    return withVelocities ? { ...positions, vx: column(VX), vy: column(VY) } : positions;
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

  private sortedRows(): Int32Array {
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
        if (values[order[row] + ID] === values[order[row - 1] + ID]) this.refuseTwins(order[row - 1], order[row]);
      return order;
    }
    order.fill(-1, 0, highest - lowest + 1);
    for (let at = 0; at < end; at += ROW_SIZE) {
      const place = values[at + ID] - lowest;
      if (order[place] >= 0) this.refuseTwins(order[place], at);
      order[place] = at;
    }
    for (let place = 0, row = 0; row < count; place++) if (order[place] >= 0) order[row++] = order[place];
    return order;
  }

  private refuseTwins(first: number, second: number): never {
    const { values } = this;
    throw this.reading.fault(
      values[second + LINE],
      `duplicate id ${values[second + ID]}: the same frame has it on line ${values[first + LINE]}`,
    );
  }
}
