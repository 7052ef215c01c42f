// Read from memory, as V8 builds a vector constant anew each time round a loop.
const CONSTANTS = memory.data<f32>([0.5, 1, f32(Math.SQRT1_2), f32(-Math.LN2), 2, 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0]);
const MANTISSA_BITS = 23;
const EXPONENTS = memory.data(4096, 64);

/**
 * Replaces up to 1024 words of random bits by −ln u, for u uniform in (0, 1], in single precision.
 *
 * With u = m · 2^e and m in [√½, √2), the series of ln m = 2 artanh s, s = (m − 1)/(m + 1), needs four terms. Two short
 * loops overlap their iterations better than one long one.
 */
export function negativeLogs(words: usize, count: i32): void {
  const bytes: usize = 4 * count;
  const half = v128.load32_splat(CONSTANTS, 0);
  const one = v128.load32_splat(CONSTANTS, 4);
  const sqrtHalf = v128.load32_splat(CONSTANTS, 8);
  const minusLn2 = v128.load32_splat(CONSTANTS, 12);
  const wholeBits = i32x4.splat(31);
  for (let at: usize = 0; at < bytes; at += 16) {
    const scaled = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(v128.load(words + at), 1)), half);
    const exponent = i32x4.shr_s(i32x4.sub(scaled, sqrtHalf), MANTISSA_BITS);
    const mantissa = i32x4.sub(scaled, i32x4.shl(exponent, MANTISSA_BITS));
    v128.store(words + at, f32x4.div(f32x4.sub(one, mantissa), f32x4.add(mantissa, one)));
    v128.store(at, f32x4.mul(f32x4.convert_i32x4_s(i32x4.sub(exponent, wholeBits)), minusLn2), EXPONENTS);
  }
  const two = v128.load32_splat(CONSTANTS, 16);
  const third = v128.load32_splat(CONSTANTS, 20);
  const fifth = v128.load32_splat(CONSTANTS, 24);
  const seventh = v128.load32_splat(CONSTANTS, 28);
  for (let at: usize = 0; at < bytes; at += 16) {
    const s = v128.load(words + at);
    const square = f32x4.mul(s, s);
    const low = f32x4.add(f32x4.mul(square, third), two);
    const high = f32x4.mul(f32x4.add(f32x4.mul(square, seventh), fifth), f32x4.mul(square, square));
    v128.store(words + at, f32x4.add(f32x4.mul(s, f32x4.add(low, high)), v128.load(at, EXPONENTS)));
  }
}
