import { type LatticeBatch, MOVE_BITS } from '../events/batch.js';
import { type Grid, needsOther } from '../events/lattice/grid.js';
import type { Tracer } from '../models/lattice/description.js';
import { instantiate } from '../wasm.js';
import { type StoredColumn, toColumn } from './columns.js';

type Address = 'TIME' | 'PARTICLE' | 'MOVE' | 'SPECIAL' | 'OTHER' | 'PACKED';

/** See kernels/codec.ts. */
interface CodecKernel extends Record<Address | 'CAPACITY', { value: number }> {
  packWords(column: number, count: number, width: number): void;
  unpackWords(column: number, count: number, width: number): void;
  findGaps(count: number, tick: number): number;
  unpackTimes(count: number, width: number, origin: number, tick: number): void;
  resizeCodes(count: number, before: number, bits: number): void;
  clearUnused(count: number): void;
  findSpecial(count: number, tracers: number): number;
}

/** Event i is at origin + tick × (the sum of the gaps up to and including i). */
interface TickColumn extends StoredColumn {
  origin: number;
  tick: number;
}

function widthOf(largest: number): number {
  return Math.max(1, Math.ceil((32 - Math.clz32(largest)) / 8));
}

/** The largest power of two that divides the first few gaps. The kernel checks it against all of them. */
function guessTick(times: Float64Array): number {
  let tick = 2 ** 60;
  for (let row = 1; row < Math.min(times.length, 48); row++) {
    const gap = times[row] - times[row - 1];
    while (tick > 0 && !Number.isInteger(gap / tick)) tick /= 2;
  }
  return tick;
}

/** By format: the bits of a move's code, and the name of the column `other`. */
const FORMATS = {
  1: { codeBits: 3, other: 'tracer' },
  2: { codeBits: 4, other: 'tracer' },
  3: { codeBits: MOVE_BITS, other: 'other' },
};
const LARGEST_LETTERS = 0xffff;

/** In format 1, only the first tracer swaps, and it moves by one site along x. Only format 3 has a table of rules. */
export function latticeFormatOf({ lattice: { sides, swapDistance, tracers, table } }: Grid): keyof typeof FORMATS {
  if (table) return 3;
  const isNew = ({ pSwap, qSwap, sideRate }: Tracer, id: number): boolean =>
    sideRate > 0 || (pSwap + qSwap > 0 && (swapDistance > 1 || id > 0));
  return sides === 'periodic' || tracers.some(isNew) ? 2 : 1;
}

/** A lattice batch's columns in the fewest whole bytes. Each result is valid until the next call. */
export class LatticeColumns {
  private readonly kernel = instantiate<CodecKernel>('codec');
  private readonly memory = this.kernel.memory.buffer;
  private readonly format: (typeof FORMATS)[1];
  private readonly hasOther: boolean;

  constructor(private readonly grid: Grid) {
    this.format = FORMATS[latticeFormatOf(grid)];
    this.hasOther = needsOther(grid.lattice);
  }

  encode({ count, time, particle, move, other }: LatticeBatch): Record<string, StoredColumn> {
    const { grid, kernel, format } = this;
    const { codeBits } = format;
    this.checkCount(count);
    this.times(count).set(time);
    this.words('PARTICLE', count).set(particle);
    this.words('MOVE', count).set(move);
    if (other) {
      this.words('OTHER', count).set(other);
      kernel.clearUnused(count);
    }
    kernel.resizeCodes(count, MOVE_BITS, codeBits);
    const largestOther = grid.lattice.table ? Math.max(grid.ids - 1, LARGEST_LETTERS) : grid.tracers - 1;
    const tick = guessTick(time);
    const gapBits = count > 0 ? kernel.findGaps(count, tick) : -1;
    return {
      time:
        gapBits < 0
          ? toColumn(time)
          : ({ ...this.pack('SPECIAL', count, gapBits), origin: time[0], tick } as TickColumn),
      particle: this.pack('PARTICLE', count, grid.ids - 1),
      move: this.pack('MOVE', count, (grid.cells << codeBits) - 1),
      ...(other && { [format.other]: this.pack('OTHER', count, largestOther) }),
    };
  }

  decode(
    columns: Record<string, StoredColumn>,
    count: number,
  ): Pick<LatticeBatch, 'time' | 'particle' | 'move' | 'special' | 'other'> {
    const { grid, kernel, format, hasOther } = this;
    this.checkCount(count);
    const time = columns.time as TickColumn;
    if (time.dtype === 'f8') this.load('TIME', time, count);
    else kernel.unpackTimes(count, this.load('PACKED', time, count), time.origin, time.tick);
    kernel.unpackWords(kernel.PARTICLE.value, count, this.load('PACKED', columns.particle, count));
    kernel.unpackWords(kernel.MOVE.value, count, this.load('PACKED', columns.move, count));
    if (hasOther) kernel.unpackWords(kernel.OTHER.value, count, this.load('PACKED', columns[format.other], count));
    kernel.resizeCodes(count, format.codeBits, MOVE_BITS);
    const special = this.words('SPECIAL', kernel.findSpecial(count, grid.tracers));
    return {
      time: this.times(count),
      particle: this.words('PARTICLE', count),
      move: this.words('MOVE', count),
      special,
      other: hasOther ? this.words('OTHER', count) : undefined,
    };
  }

  private checkCount(count: number): void {
    if (!(count <= this.kernel.CAPACITY.value)) throw new Error(`a chunk cannot hold ${count} events`);
  }

  private pack(address: Address, count: number, largest: number): StoredColumn {
    const width = widthOf(largest);
    this.kernel.packWords(this.kernel[address].value, count, width);
    return { dtype: `u${width}`, data: new Uint8Array(this.memory, this.kernel[address].value, width * count) };
  }

  /** Copies a column into the kernel, and returns the bytes in each of its values. */
  private load(address: Address, { dtype, data }: StoredColumn, count: number): number {
    const width = Number(dtype[1]);
    if (!(address === 'TIME' || /^u[1-4]$/.test(dtype)) || data.length !== width * count)
      throw new Error('a column has the wrong size');
    new Uint8Array(this.memory, this.kernel[address].value).set(data);
    return width;
  }

  private times(count: number): Float64Array {
    return new Float64Array(this.memory, this.kernel.TIME.value, count);
  }

  private words(address: Address, count: number): Int32Array {
    return new Int32Array(this.memory, this.kernel[address].value, count);
  }
}
