// A column is `{ dtype, data }`, with numpy's little-endian names. Times on a lattice are stored as whole ticks.

const ARRAYS = { u1: Uint8Array, u2: Uint16Array, i4: Int32Array, f8: Float64Array };
type Dtype = keyof typeof ARRAYS;
type Numbers = InstanceType<(typeof ARRAYS)[Dtype]> | Uint8Array | Int32Array | Float64Array;

export interface Column {
  dtype: Dtype;
  data: Uint8Array;
}

/** Event i is at origin + tick × (the sum of the gaps up to and including i). */
export interface TickColumn {
  dtype: 'u3' | 'u4';
  origin: number;
  tick: number;
  data: Uint8Array;
}

/** Buffers that are used again for each chunk, so that a long log makes no garbage. */
export class Scratch {
  private readonly buffers = new Map<string, ArrayBuffer>();

  buffer(name: string, bytes: number): ArrayBuffer {
    let buffer = this.buffers.get(name);
    if (!buffer || buffer.byteLength < bytes) {
      buffer = new ArrayBuffer(Math.ceil(1.25 * bytes));
      this.buffers.set(name, buffer);
    }
    return buffer;
  }

  array<Type extends Dtype>(name: string, dtype: Type, count: number): InstanceType<(typeof ARRAYS)[Type]> {
    const type = ARRAYS[dtype];
    return new type(this.buffer(name, count * type.BYTES_PER_ELEMENT), 0, count) as InstanceType<(typeof ARRAYS)[Type]>;
  }
}

function bytesOf(values: Numbers): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

export function toColumn(values: Numbers): Column {
  const dtype = (Object.keys(ARRAYS) as Dtype[]).find((name) => values instanceof ARRAYS[name]) as Dtype;
  return { dtype, data: bytesOf(values) };
}

/** Whole numbers from 0 to `largest`, in the fewest bytes. */
export function toNarrowColumn(values: Int32Array, largest: number, name: string, scratch: Scratch): Column {
  if (largest > 0xffff) return toColumn(values);
  const narrow = scratch.array(name, largest > 0xff ? 'u2' : 'u1', values.length);
  narrow.set(values);
  return toColumn(narrow);
}

/** The largest power of two that divides the first few gaps. The caller checks it against all of them. */
function guessTick(times: Float64Array): number {
  let tick = 2 ** 60;
  for (let row = 1; row < Math.min(times.length, 48); row++) {
    const gap = times[row] - times[row - 1];
    while (tick > 0 && !Number.isInteger(gap / tick)) tick /= 2;
  }
  return tick;
}

/** Returns the bits that the gaps use, or −1 if they would not give the times back exactly. */
function writeGaps(times: Float64Array, tick: number, width: number, out: DataView): number {
  const origin = times[0];
  const perTick = 1 / tick;
  let previous = 0;
  let bits = 0;
  for (let row = 0, at = 0; row < times.length; row++, at += width) {
    const ticks = (times[row] - origin) * perTick;
    const gap = (ticks - previous) | 0;
    if (gap + previous !== ticks || origin + ticks * tick !== times[row]) return -1;
    out.setInt32(at, gap, true);
    bits |= gap;
    previous = ticks;
  }
  return bits;
}

export function toTimeColumn(times: Float64Array, scratch: Scratch): Column | TickColumn {
  const tick = guessTick(times);
  const buffer = scratch.buffer('gaps', 4 * times.length + 4);
  const bits = times.length > 0 ? writeGaps(times, tick, 3, new DataView(buffer)) : -1;
  if (bits < 0) return toColumn(times);
  const width = bits < 2 ** 24 ? 3 : 4;
  if (width === 4) writeGaps(times, tick, width, new DataView(buffer));
  return { dtype: `u${width}`, origin: times[0], tick, data: new Uint8Array(buffer, 0, width * times.length) };
}

function readTicks({ dtype, origin, tick, data }: TickColumn, times: Float64Array, scratch: Scratch): void {
  const width = dtype === 'u3' ? 3 : 4;
  if (data.length !== width * times.length) throw new Error('the times are not as many as the events');
  const padded = scratch.buffer('gaps', data.length + 4);
  new Uint8Array(padded).set(data);
  const gaps = new DataView(padded);
  const mask = width === 3 ? 0xffffff : 0x7fffffff;
  let ticks = 0;
  for (let row = 0, at = 0; row < times.length; row++, at += width) {
    ticks += gaps.getInt32(at, true) & mask;
    times[row] = origin + ticks * tick;
  }
}

/** A column's `count` values as `dtype`, in the scratch buffer `name`. */
export function fromColumn<Type extends Dtype>(
  column: Column | TickColumn,
  dtype: Type,
  count: number,
  name: string,
  scratch: Scratch,
): InstanceType<(typeof ARRAYS)[Type]> {
  // Checked first, so that a false count cannot ask for memory.
  if (!(count <= column?.data?.length)) throw new Error(`the column ${name} is too short`);
  const values = scratch.array(name, dtype, count);
  if ('tick' in column) {
    readTicks(column, values as Float64Array, scratch);
    return values;
  }
  const stored = column.dtype === dtype ? values : scratch.array('stored', column.dtype, count);
  if (stored.byteLength !== column.data.length) throw new Error(`the column ${name} has the wrong length`);
  bytesOf(stored).set(column.data);
  if (stored !== values) values.set(stored);
  return values;
}
