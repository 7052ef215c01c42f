import { sha256 } from '@noble/hashes/sha2.js';
import { shake256 } from '@noble/hashes/sha3.js';

export function drawSeed(): number {
  return crypto.getRandomValues(new Uint32Array(1))[0];
}

/** The 128 bytes that start a kernel's generator. Hashing keeps neighbouring seeds unrelated. */
export function generatorState(seed: number): Uint8Array {
  return shake256(`tracerflow ${seed}`, { dkLen: 128 });
}

/** The seed of an independent stream, named by `label`. */
export function deriveSeed(seed: number, label: string): number {
  const digest = sha256(`tracerflow ${seed} ${label}`);
  return Number(new DataView(digest.buffer, digest.byteOffset).getBigUint64(0, true) >> 11n);
}
