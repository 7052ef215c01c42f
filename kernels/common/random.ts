// xoshiro256++ (Blackman and Vigna, ACM TOMS 47, 36, 2021): four independent generators, two in each vector.
// Each has period 2^256 − 1. The caller owns the 128 bytes of state, so a checkpoint is a copy of them.

export const GENERATOR_BYTES: usize = 128;

// @inline
function rotateLeft(words: v128, bits: i32): v128 {
  return v128.or(i64x2.shl(words, bits), i64x2.shr_u(words, 64 - bits));
}

/** Fills `bytes` (a multiple of 32) at `out` with random bits. */
export function fillRandom(state: usize, out: usize, bytes: usize): void {
  let a0 = v128.load(state, 0);
  let a1 = v128.load(state, 16);
  let a2 = v128.load(state, 32);
  let a3 = v128.load(state, 48);
  let b0 = v128.load(state, 64);
  let b1 = v128.load(state, 80);
  let b2 = v128.load(state, 96);
  let b3 = v128.load(state, 112);
  // The two halves are written out side by side so that their state stays in registers.
  for (let at = out, end = out + bytes; at < end; at += 32) {
    v128.store(at, i64x2.add(rotateLeft(i64x2.add(a0, a3), 23), a0), 0);
    v128.store(at, i64x2.add(rotateLeft(i64x2.add(b0, b3), 23), b0), 16);
    const shiftedA = i64x2.shl(a1, 17);
    const shiftedB = i64x2.shl(b1, 17);
    a2 = v128.xor(a2, a0);
    b2 = v128.xor(b2, b0);
    a3 = v128.xor(a3, a1);
    b3 = v128.xor(b3, b1);
    a1 = v128.xor(a1, a2);
    b1 = v128.xor(b1, b2);
    a0 = v128.xor(a0, a3);
    b0 = v128.xor(b0, b3);
    a2 = v128.xor(a2, shiftedA);
    b2 = v128.xor(b2, shiftedB);
    a3 = rotateLeft(a3, 45);
    b3 = rotateLeft(b3, 45);
  }
  v128.store(state, a0, 0);
  v128.store(state, a1, 16);
  v128.store(state, a2, 32);
  v128.store(state, a3, 48);
  v128.store(state, b0, 64);
  v128.store(state, b1, 80);
  v128.store(state, b2, 96);
  v128.store(state, b3, 112);
}

/** The top 53 of 64 random bits, as a number in [0, 1). */
// @inline
export function toUniform(bits: u64): f64 {
  return f64(i64(bits >> 11)) * (1.0 / 9007199254740992.0);
}

/**
 * Turns a random state into that of its independent stream number `stream`. Each word becomes a value of the SplitMix64
 * sequence (Steele, Lea and Flood, OOPSLA 2014) that starts from it.
 */
export function branchGenerator(state: usize, stream: u64): void {
  for (let at = state; at < state + GENERATOR_BYTES; at += 8) {
    let word = load<u64>(at) + (stream + 1) * joined(0x9e3779b9, 0x7f4a7c15);
    word = (word ^ (word >> 30)) * joined(0xbf58476d, 0x1ce4e5b9);
    word = (word ^ (word >> 27)) * joined(0x94d049bb, 0x133111eb);
    store<u64>(at, word ^ (word >> 31));
  }
}

/** A 64-bit literal is too precise to be TypeScript. */
// @inline
function joined(high: u32, low: u32): u64 {
  return (u64(high) << 32) | u64(low);
}
