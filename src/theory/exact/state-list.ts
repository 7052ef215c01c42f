/** An array of twice the length, with the same values first. */
export function doubled<Values extends Int8Array | Int32Array | Float64Array>(values: Values): Values {
  const longer = new (values.constructor as new (length: number) => Values)(2 * values.length);
  longer.set(values);
  return longer;
}

function hashOf(codes: Int32Array, from: number, to: number): number {
  let hash = 0;
  for (let index = from; index < to; index++) {
    hash = Math.imul(hash + codes[index] + 1, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** Numbers lists of integers in the order in which they are first seen. List i is `codes` from `first[i]` on. */
export class StateList {
  size = 0;
  codes = new Int32Array(256);
  first = new Int32Array(64);
  /** A hash table with linear probing, of each list's number plus 1. It is kept at most a quarter full. */
  private slots = new Int32Array(256);

  /** The number of the list of the first `count` of these codes. */
  numberOf(list: Int32Array, count: number): number {
    const { slots, codes, first } = this;
    const mask = slots.length - 1;
    for (let slot = hashOf(list, 0, count) & mask; ; slot = (slot + 1) & mask) {
      const state = slots[slot] - 1;
      if (state < 0) return this.add(list, count, slot);
      const from = first[state];
      if (first[state + 1] - from !== count) continue;
      let same = 0;
      while (same < count && codes[from + same] === list[same]) same++;
      if (same === count) return state;
    }
  }

  private add(list: Int32Array, count: number, slot: number): number {
    const from = this.first[this.size];
    while (from + count > this.codes.length) this.codes = doubled(this.codes);
    if (this.size + 2 > this.first.length) this.first = doubled(this.first);
    for (let index = 0; index < count; index++) this.codes[from + index] = list[index];
    this.first[++this.size] = from + count;
    this.slots[slot] = this.size;
    if (4 * this.size > this.slots.length) this.rehash();
    return this.size - 1;
  }

  private rehash(): void {
    const slots = new Int32Array(4 * this.slots.length);
    for (let state = 0; state < this.size; state++) {
      let slot = hashOf(this.codes, this.first[state], this.first[state + 1]) & (slots.length - 1);
      while (slots[slot] > 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = state + 1;
    }
    this.slots = slots;
  }
}
