import { createHash, randomInt } from 'node:crypto';

export function drawSeed(): number {
  return randomInt(2 ** 32);
}

/** The 128 bytes that start a kernel's generator. Hashing keeps neighbouring seeds unrelated. */
export function generatorState(seed: number): Uint8Array {
  return createHash('shake256', { outputLength: 128 }).update(`tracerflow ${seed}`).digest();
}

/** The seed of an independent stream, named by `label`. */
export function deriveSeed(seed: number, label: string): number {
  const digest = createHash('sha256').update(`tracerflow ${seed} ${label}`).digest();
  return Number(digest.readBigUInt64LE() >> 11n);
}
