import type { LatticeBatch } from '../../events/batch.js';
import type { KernelMemory } from '../../wasm.js';
import { generatorState } from '../seed.js';

type Address = 'GENERATOR' | 'BLOCK_GENERATOR' | 'SPARE' | 'TIME' | 'PARTICLE' | 'MOVE' | 'SPECIAL' | 'OTHER';
type Global = Address | 'BLOCK' | 'count' | 'specialCount' | 'attempt' | 'blockStart' | 'spareLeft';

/** What kernels/lattice.ts and kernels/rules.ts both export. */
export interface BatchKernel extends KernelMemory, Record<Global, { readonly value: number }> {
  branch(stream: number): void;
  uniform(): number;
  setSpareLeft(words: number): void;
  advance(limit: number): number;
}

/** What the engines of those two kernels share: the clock, the random numbers and the batch. */
export abstract class KernelEngine<Kernel extends BatchKernel> {
  time = 0;
  events = 0;
  protected readonly generator: Uint8Array;
  private readonly seedState: Uint8Array;

  constructor(
    protected readonly kernel: Kernel,
    protected readonly seed: number,
    private readonly withOther: boolean,
  ) {
    this.seedState = generatorState(seed);
    this.generator = this.bytes(kernel.GENERATOR, this.seedState.length);
    this.generator.set(this.seedState);
  }

  /** Goes back to time 0, with the random numbers of one replica. */
  protected rewind(replica: number): void {
    [this.time, this.events] = [0, 0];
    this.generator.set(this.seedState);
    this.kernel.branch(replica);
  }

  /** Passes on to `until`, and gives the batch that the kernel has just filled, as views of its memory. */
  protected batchUntil(until: number): LatticeBatch {
    const { kernel, events: first } = this;
    const [{ buffer }, count] = [kernel.memory, kernel.count.value];
    this.time = until;
    this.events += count;
    return {
      kind: 'lattice',
      count,
      first,
      until,
      time: new Float64Array(buffer, kernel.TIME.value, count),
      particle: new Int32Array(buffer, kernel.PARTICLE.value, count),
      move: new Int32Array(buffer, kernel.MOVE.value, count),
      special: new Int32Array(buffer, kernel.SPECIAL.value, kernel.specialCount.value),
      other: this.withOther ? new Int32Array(buffer, kernel.OTHER.value, count) : undefined,
    };
  }

  /** The generator as it was when the present block of attempts was drawn. */
  protected blockGenerator(): Uint8Array {
    return this.bytes(this.kernel.BLOCK_GENERATOR, this.generator.length).slice();
  }

  /** Random words that are drawn but not used. */
  protected spareWords(): Uint8Array {
    return this.bytes(this.kernel.SPARE, 8 * this.kernel.spareLeft.value).slice();
  }

  protected setSpareWords(spare: Uint8Array): void {
    this.bytes(this.kernel.SPARE, spare.length).set(spare);
    this.kernel.setSpareLeft(spare.length / 8);
  }

  protected bytes(address: { value: number }, length: number): Uint8Array {
    return new Uint8Array(this.kernel.memory.buffer, address.value, length);
  }
}
