import { createHash } from 'node:crypto';

/** Seeded draws that share nothing with the simulations' generator: Marsaglia's xorshift on 128 bits. */
export class Random {
  private readonly words: Uint32Array;

  constructor(seed: string) {
    const digest = createHash('sha256').update(seed).digest();
    this.words = Uint32Array.from([0, 4, 8, 12], (at) => digest.readUInt32LE(at));
  }

  uniform(from = 0, to = 1): number {
    const { words } = this;
    const mixed = words[0] ^ (words[0] << 11);
    words[0] = words[1];
    words[1] = words[2];
    words[2] = words[3];
    words[3] ^= (words[3] >>> 19) ^ mixed ^ (mixed >>> 8);
    return from + ((to - from) * (words[3] + 0.5)) / 2 ** 32;
  }

  /** To three digits, so that a case is easy to type again. */
  logUniform(from: number, to: number): number {
    return rounded(from * (to / from) ** this.uniform());
  }

  /** Both ends are included. */
  integer(from: number, to: number): number {
    return Math.floor(this.uniform(from, to + 1));
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.integer(0, items.length - 1)];
  }

  /** At most `count` of the items, none twice. */
  sample<Item>(items: readonly Item[], count: number): Item[] {
    const left = [...items];
    return items.slice(0, count).flatMap(() => left.splice(this.integer(0, left.length - 1), 1));
  }

  seed(): number {
    return this.integer(1, 1e9);
  }
}

export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}
