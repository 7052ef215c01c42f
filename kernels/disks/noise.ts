// Random numbers, drawn in blocks.

import { fillRandom, toUniform } from '../shared/random';
import { GENERATOR, NORMALS, NORMALS_LEFT, UNIFORM_BLOCK, UNIFORMS, UNIFORMS_LEFT } from './memory';
import { diskCount } from './system';

const MIN_NORMAL_BLOCK: i32 = 2048;
const SQRT_HALF_BITS: i32 = 0x3f3504f3;
const MANTISSA_BITS: i32 = 23;

/** The number of normals drawn at once: enough for one step at least. */
export function normalBlock(): i32 {
  return max(MIN_NORMAL_BLOCK, (2 * diskCount + 7) & ~7);
}

// @inline
function multiplyAdd(a: v128, b: v128, constant: f32): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.splat(constant));
}

/** √(−2 ln u), for u uniform in (0, 1] from 31 random bits. It reaches 6.55. */
// @inline
function radius(bits: v128): v128 {
  const scaled = f32x4.convert_i32x4_s(v128.or(i32x4.shr_u(bits, 1), i32x4.splat(1)));
  // scaled = 2^exponent × m, with m between √½ and √2, where ln m = 2 artanh s converges fast.
  const exponent = i32x4.shr_s(i32x4.sub(scaled, i32x4.splat(SQRT_HALF_BITS)), MANTISSA_BITS);
  const m = i32x4.sub(scaled, i32x4.shl(exponent, MANTISSA_BITS));
  const s = f32x4.div(f32x4.sub(m, f32x4.splat(1)), f32x4.add(m, f32x4.splat(1)));
  const s2 = f32x4.mul(s, s);
  const series = multiplyAdd(multiplyAdd(multiplyAdd(f32x4.splat(4.0 / 7), s2, 4.0 / 5), s2, 4.0 / 3), s2, 4);
  const halvings = f32x4.convert_i32x4_s(i32x4.sub(i32x4.splat(31), exponent));
  return f32x4.sqrt(f32x4.sub(f32x4.mul(halvings, f32x4.splat(f32(2 * Math.LN2))), f32x4.mul(s, series)));
}

/** √2 sin θ, for θ uniform in ±π/4. */
// @inline
function scaledSine(bits: v128): v128 {
  const angle = f32x4.mul(f32x4.convert_i32x4_s(bits), f32x4.splat(f32(Math.PI / 4 / 2147483648.0)));
  const a2 = f32x4.mul(angle, angle);
  let series = multiplyAdd(f32x4.splat(f32(Math.SQRT2 / 362880)), a2, f32(-Math.SQRT2 / 5040));
  series = multiplyAdd(multiplyAdd(series, a2, f32(Math.SQRT2 / 120)), a2, f32(-Math.SQRT2 / 6));
  return f32x4.mul(angle, multiplyAdd(series, a2, f32(Math.SQRT2)));
}

/** Box–Muller in single precision, eight at a time. The angle 2θ covers half a turn, and a random sign the rest. */
function drawNormals(): void {
  const bytes = usize(normalBlock()) << 2;
  fillRandom(GENERATOR, NORMALS, bytes);
  // Two short loops overlap their iterations better than one long one.
  for (let at: usize = 0; at < bytes; at += 32) {
    const bits = v128.load(at, NORMALS);
    v128.store(at, v128.or(v128.and(radius(bits), i32x4.splat(i32.MAX_VALUE)), i32x4.shl(bits, 31)), NORMALS);
  }
  for (let at: usize = 0; at < bytes; at += 32) {
    const signedRadius = v128.load(at, NORMALS);
    const sine = scaledSine(v128.load(at, NORMALS + 16));
    const sineSquared = f32x4.mul(sine, sine);
    const cosine = f32x4.sqrt(f32x4.sub(f32x4.splat(2), sineSquared));
    v128.store(at, f32x4.mul(signedRadius, f32x4.sub(f32x4.splat(1), sineSquared)), NORMALS);
    v128.store(at, f32x4.mul(f32x4.mul(signedRadius, sine), cosine), NORMALS + 16);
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
