import type { LatticeBatch } from '../../events/batch.js';
import type { KernelMemory } from '../../wasm.js';

type Address = { value: number };

/** A kernel that reads events from columns in its own memory. It lacks those that it has no use for. */
export interface ReadingKernel extends KernelMemory {
  CAPACITY: Address;
  TIME: Address;
  MOVE: Address;
  PARTICLE?: Address;
  OTHER?: Address;
}

/** Hands a batch's rows to a kernel: all of them, or those from `first` to `end`. */
export type KernelInput = (batch: LatticeBatch, first?: number, end?: number) => void;

/** `add` takes in the rows that the columns hold. The kernel's memory must have its final size. */
export function kernelInput(kernel: ReadingKernel, add: (count: number) => void, withOther = true): KernelInput {
  const [{ buffer }, capacity] = [kernel.memory, kernel.CAPACITY.value];
  const times = new Float64Array(buffer, kernel.TIME.value, capacity);
  const [moves, particles, others] = [kernel.MOVE, kernel.PARTICLE, withOther ? kernel.OTHER : undefined].map(
    (address) => address && new Int32Array(buffer, address.value, capacity),
  );
  return ({ time, move, particle, other, count }, first = 0, end = count) => {
    for (let from = first; from < end; from += capacity) {
      const to = Math.min(end, from + capacity);
      // Views cost more than a short batch does.
      const isWhole = to - from === time.length;
      times.set(isWhole ? time : time.subarray(from, to));
      moves?.set(isWhole ? move : move.subarray(from, to));
      particles?.set(isWhole ? particle : particle.subarray(from, to));
      if (other) others?.set(isWhole ? other : other.subarray(from, to));
      add(to - from);
    }
  };
}
