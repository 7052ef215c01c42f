// Random numbers, drawn in blocks.

import { fillRandom, toUniform } from '../common/random';
import { GENERATOR, NORMALS, NORMALS_LEFT, UNIFORM_BLOCK, UNIFORMS, UNIFORMS_LEFT } from './memory';
import { diskCount } from './system';

const MIN_NORMAL_BLOCK: i32 = 2048;
const SQRT_HALF_BITS: i32 = 0x3f3504f3;
const MANTISSA_BITS: i32 = 23;

/** The number of normals drawn at once: enough for one step at least. */
function normalBlock(): i32 {
  return max(MIN_NORMAL_BLOCK, (2 * diskCount + 7) & ~7);
}

// V8 builds a constant vector afresh at each use, in three instructions. A load from a table takes one.
const WORDS = memory.data<i32>([1, 31, SQRT_HALF_BITS]);
const SCALES = memory.data<f32>([1, 2, f32(2 * Math.LN2), f32(Math.PI / 4 / 2147483648.0)]);
/** 4 artanh s for |s| < 0.18, and a fit to √2 sin θ for |θ| ≤ π/4. Both are good to single precision. */
const ARTANH_SERIES = memory.data<f32>([4, 4.0 / 3, 4.0 / 5, 4.0 / 7]);
const SINE_SERIES = memory.data<f32>([1.414213558, -0.2357020344, 0.01178327878, -0.0002758276917]);

// @inline
function constant(table: usize, entry: usize): v128 {
  return v128.load32_splat(table + 4 * entry);
}

/** The sum of the terms in x, x³, x⁵ and x⁷. */
// @inline
function oddSeries(coefficients: usize, x: v128): v128 {
  const square = f32x4.mul(x, x);
  const low = f32x4.add(constant(coefficients, 0), f32x4.mul(constant(coefficients, 1), square));
  const high = f32x4.add(constant(coefficients, 2), f32x4.mul(constant(coefficients, 3), square));
  return f32x4.mul(x, f32x4.add(low, f32x4.mul(high, f32x4.mul(square, square))));
}

/** −2 ln u, for u uniform in (0, 1] from the top 31 bits. Its root reaches 6.55. */
// @inline
function radiusSquared(bits: v128): v128 {
  const one = constant(SCALES, 0);
  const twoLn2 = constant(SCALES, 2);
  // u × 2^31 = m × 2^exponent, with m between √½ and √2, and ln m = 2 artanh s.
  const scaled = f32x4.convert_i32x4_s(v128.or(i32x4.shr_u(bits, 1), constant(WORDS, 0)));
  const exponent = i32x4.shr_s(i32x4.sub(scaled, constant(WORDS, 2)), MANTISSA_BITS);
  const m = i32x4.sub(scaled, i32x4.shl(exponent, MANTISSA_BITS));
  const s = f32x4.div(f32x4.sub(m, one), f32x4.add(m, one));
  const halvings = f32x4.convert_i32x4_s(i32x4.sub(constant(WORDS, 1), exponent));
  return f32x4.sub(f32x4.mul(halvings, twoLn2), oddSeries(ARTANH_SERIES, s));
}

/** √2 sin θ, for θ uniform in ±π/4. */
// @inline
function scaledSine(bits: v128): v128 {
  const anglePerUnit = constant(SCALES, 3);
  return oddSeries(SINE_SERIES, f32x4.mul(f32x4.convert_i32x4_s(bits), anglePerUnit));
}

/** Box–Muller in single precision, eight at a time: the radius times ± cos 2θ, and times sin 2θ. */
function drawNormals(): void {
  const bytes = usize(normalBlock()) << 2;
  fillRandom(GENERATOR, NORMALS, bytes);
  // Two short loops overlap their iterations better than one long one. The lowest random bit becomes the sign.
  for (let at: usize = 0; at < bytes; at += 32) {
    const bits = v128.load(at, NORMALS);
    v128.store(at, v128.xor(radiusSquared(bits), i32x4.shl(bits, 31)), NORMALS);
  }
  const one = constant(SCALES, 0);
  const two = constant(SCALES, 1);
  for (let at: usize = 0; at < bytes; at += 32) {
    const signed = v128.load(at, NORMALS);
    const sign = i32x4.shl(i32x4.shr_u(signed, 31), 31);
    const radius = f32x4.sqrt(v128.xor(signed, sign));
    const sine = scaledSine(v128.load(at, NORMALS + 16));
    const sineSquared = f32x4.mul(sine, sine);
    const cosine = f32x4.sqrt(f32x4.sub(two, sineSquared));
    v128.store(at, f32x4.mul(radius, v128.xor(sign, f32x4.sub(one, sineSquared))), NORMALS);
    v128.store(at, f32x4.mul(f32x4.mul(radius, sine), cosine), NORMALS + 16);
  }
}

/** The address of `count` fresh unit normals, as f32. */
// @inline
export function takeNormals(count: i32): usize {
  let left = load<i32>(NORMALS_LEFT) - count;
  if (left < 0) {
    drawNormals();
    left = normalBlock() - count;
  }
  store<i32>(NORMALS_LEFT, left);
  return NORMALS + (usize(left) << 2);
}

/** A uniform number in (0, 1). */
export function takeUniform(): f64 {
  let left = load<i32>(UNIFORMS_LEFT) - 1;
  if (left < 0) {
    fillRandom(GENERATOR, UNIFORMS, usize(UNIFORM_BLOCK) << 3);
    left = UNIFORM_BLOCK - 1;
  }
  store<i32>(UNIFORMS_LEFT, left);
  const lowestBitUsed: u64 = 1 << 11;
  return toUniform(load<u64>(usize(left) << 3, UNIFORMS) | lowestBitUsed);
}
