const ARRAYS = { u1: Uint8Array, i4: Int32Array, f8: Float64Array };

interface Arrays {
  u1: Uint8Array;
  i4: Int32Array;
  f8: Float64Array;
}

export type Dtype = keyof Arrays;

/** Little-endian numbers, with numpy's name for their type. */
export interface StoredColumn {
  dtype: string;
  data: Uint8Array;
}

/** Buffers that are used again for each chunk, so that a long log makes no garbage. */
export class Scratch {
  private readonly buffers = new Map<string, ArrayBuffer>();

  array<Type extends Dtype>(name: string, dtype: Type, count: number): Arrays[Type] {
    const bytes = count * ARRAYS[dtype].BYTES_PER_ELEMENT;
    let buffer = this.buffers.get(name);
    if (!buffer || buffer.byteLength < bytes) {
      buffer = new ArrayBuffer(Math.ceil(1.25 * bytes));
      this.buffers.set(name, buffer);
    }
    return new ARRAYS[dtype](buffer, 0, count) as Arrays[Type];
  }
}

function bytesOf(values: Arrays[Dtype]): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

export function toColumn(values: Arrays[Dtype]): StoredColumn {
  return {
    dtype: values instanceof Float64Array ? 'f8' : values instanceof Int32Array ? 'i4' : 'u1',
    data: bytesOf(values),
  };
}

/** A column's `count` values, copied to the scratch buffer `name`, as they may lie at any alignment. */
export function fromColumn<Type extends Dtype>(
  column: StoredColumn,
  dtype: Type,
  count: number,
  name: string,
  scratch: Scratch,
): Arrays[Type] {
  // Checked first, so that a false count cannot ask for memory.
  if (column?.dtype !== dtype || column.data.length !== count * ARRAYS[dtype].BYTES_PER_ELEMENT) {
    throw new Error(`the column ${name} has the wrong size`);
  }
  const values = scratch.array(name, dtype, count);
  bytesOf(values).set(column.data);
  return values;
}
