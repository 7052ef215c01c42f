const MANTISSA_BITS = 23;
const SQRT_HALF_BITS = 0x3f3504f3;

/** −ln x for four positive single-precision numbers, to about 1e-7. */
// @inline
export function negativeLog(x: v128): v128 {
  // x = m · 2^e with m in [√½, √2), where the series of ln m = 2 artanh s, s = (m − 1)/(m + 1), needs four terms.
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(SQRT_HALF_BITS)), MANTISSA_BITS);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, MANTISSA_BITS));
  const s = f32x4.div(f32x4.sub(f32x4.splat(1), mantissa), f32x4.add(mantissa, f32x4.splat(1)));
  const square = f32x4.mul(s, s);
  let series = f32x4.add(f32x4.mul(square, f32x4.splat(2.0 / 7.0)), f32x4.splat(2.0 / 5.0));
  series = f32x4.add(f32x4.mul(square, series), f32x4.splat(2.0 / 3.0));
  series = f32x4.add(f32x4.mul(square, series), f32x4.splat(2));
  return f32x4.sub(f32x4.mul(s, series), f32x4.mul(f32x4.convert_i32x4_s(exponent), f32x4.splat(Mathf.LN2)));
}
