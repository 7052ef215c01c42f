// Packs a lattice batch's columns for the log, and unpacks them. docs/log-format.md describes the packed forms.
//
//   unpacked   time f64[CAPACITY] | particle i32[] | move i32[] | special i32[] | other i32[]
//   packed     a column to unpack, at most four bytes an event

import { CHANGE, HOPS, isAmong, KIND_MASK, MOVE_MASK, SWAPS } from './lattice/moves';

export const CAPACITY = 16384;
// The margins take the stores that run past the last event.
export const TIME = memory.data(8 * CAPACITY + 64, 64);
export const PARTICLE = memory.data(4 * CAPACITY + 64, 64);
export const MOVE = memory.data(4 * CAPACITY + 64, 64);
export const SPECIAL = memory.data(4 * CAPACITY + 64, 64);
export const OTHER = memory.data(4 * CAPACITY + 64, 64);
export const PACKED = memory.data(4 * CAPACITY + 64, 64);

/** Picks the low `width` bytes of each of four words. */
function narrowing(width: i32): v128 {
  for (let byte = 0; byte < 16; byte++) store<u8>(PACKED + byte, 4 * (byte / width) + (byte % width));
  return v128.load(PACKED);
}

/** Spreads four numbers of `width` bytes into words. An index past the vector gives a zero byte. */
function widening(width: i32): v128 {
  for (let byte = 0; byte < 16; byte++)
    store<u8>(SPECIAL + byte, byte % 4 < width ? (byte / 4) * width + (byte % 4) : 255);
  return v128.load(SPECIAL);
}

/** Packs a column in place. */
export function packWords(column: usize, count: i32, width: i32): void {
  const pick = narrowing(width);
  for (let at = column, end = column + 4 * count, out = column; at < end; at += 16, out += 4 * width) {
    v128.store(out, i8x16.swizzle(v128.load(at), pick));
  }
}

export function unpackWords(column: usize, count: i32, width: i32): void {
  const spread = widening(width);
  for (let at = column, end = column + 4 * count, from = PACKED; at < end; at += 16, from += 4 * width) {
    v128.store(at, i8x16.swizzle(v128.load(from), spread));
  }
}

/**
 * Writes the gaps between the times, in ticks, over the `special` column. Returns the bits that they use, or −1 if they
 * would not give the times back exactly.
 */
export function findGaps(count: i32, tick: f64): i32 {
  // Repeating the last time fills the last vector with gaps of 0.
  for (let row = count; row < count + 3; row++) store<f64>(8 * row, load<f64>(8 * (count - 1), TIME), TIME);
  const origin = v128.load64_splat(TIME);
  const unit = f64x2.splat(tick);
  const perTick = f64x2.splat(1 / tick);
  // Adding 2^52 leaves a whole number in the low bits, and rounds any other.
  const rounder = f64x2.splat(4503599627370496.0);
  let before = rounder;
  let used = i64x2.splat(0);
  let wrong = i64x2.splat(0);
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += 16) {
    const earlyTimes = v128.load(2 * at, TIME);
    const lateTimes = v128.load(2 * at, TIME + 16);
    const early = f64x2.add(f64x2.mul(f64x2.sub(earlyTimes, origin), perTick), rounder);
    const late = f64x2.add(f64x2.mul(f64x2.sub(lateTimes, origin), perTick), rounder);
    wrong = v128.or(wrong, v128.xor(f64x2.add(origin, f64x2.mul(f64x2.sub(early, rounder), unit)), earlyTimes));
    wrong = v128.or(wrong, v128.xor(f64x2.add(origin, f64x2.mul(f64x2.sub(late, rounder), unit)), lateTimes));
    const earlyGaps = i64x2.sub(early, i64x2.shuffle(before, early, 1, 2));
    const lateGaps = i64x2.sub(late, i64x2.shuffle(early, late, 1, 2));
    before = late;
    used = v128.or(used, v128.or(earlyGaps, lateGaps));
    v128.store(at, i32x4.shuffle(earlyGaps, lateGaps, 0, 2, 4, 6), SPECIAL);
  }
  const bits = u64(i64x2.extract_lane(used, 0) | i64x2.extract_lane(used, 1));
  return v128.any_true(wrong) || bits > 0x7fffffff ? -1 : i32(bits);
}

/** Turns packed gaps of `width` bytes into times. */
export function unpackTimes(count: i32, width: i32, origin: f64, tick: f64): void {
  const mask = u32((u64(1) << (8 * width)) - 1);
  let ticks: i64 = 0;
  for (let at = TIME, end = TIME + 8 * count, from = PACKED; at < end; at += 8, from += width) {
    ticks += load<u32>(from) & mask;
    store<f64>(at, origin + f64(ticks) * tick);
  }
}

/** Gives each move's code `bits` bits in place of `before`. The older formats have fewer. */
export function resizeCodes(count: i32, before: i32, bits: i32): void {
  const codeMask = i32x4.splat((1 << min(before, bits)) - 1);
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += 16) {
    const move = v128.load(at, MOVE);
    v128.store(at, v128.or(i32x4.shl(i32x4.shr_u(move, before), bits), v128.and(move, codeMask)), MOVE);
  }
}

/** Zeroes `other` in the rows that do not use it. Stale values would make a log depend on where batches were cut. */
export function clearUnused(count: i32): void {
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += 4) {
    const move = load<i32>(at, MOVE);
    store<i32>(at, load<i32>(at, OTHER) & -(i32(isAmong(SWAPS, move)) | i32((move & MOVE_MASK) === CHANGE)), OTHER);
  }
}

// @inline
function isOfBathAlone(at: usize, tracers: i32): bool {
  const move = load<i32>(at, MOVE);
  if (load<i32>(at, PARTICLE) < tracers) return false;
  return isAmong(SWAPS, move) ? load<i32>(at, OTHER) >= tracers : (move & MOVE_MASK) === CHANGE;
}

/** Lists the rows that involve a tracer or the pressure site, and returns how many there are. */
export function findSpecial(count: i32, tracers: i32): i32 {
  for (let kind = 0; kind <= KIND_MASK; kind++) store<u8>(PACKED + kind, isAmong(HOPS, kind) ? 0 : 1);
  const notHops = v128.load(PACKED);
  const kindMask = i32x4.splat(KIND_MASK);
  const firstOfBath = i32x4.splat(tracers);
  let found = 0;
  for (let row = 0; row < count; row += 4) {
    const rare = i32x4.shl(i8x16.swizzle(notHops, v128.and(v128.load(4 * row, MOVE), kindMask)), 31);
    let lanes = i32x4.bitmask(v128.or(i32x4.lt_u(v128.load(4 * row, PARTICLE), firstOfBath), rare));
    for (; lanes !== 0 && row + ctz(lanes) < count; lanes &= lanes - 1)
      if (!isOfBathAlone(4 * (row + ctz(lanes)), tracers)) store<i32>(4 * found++, row + ctz(lanes), SPECIAL);
  }
  return found;
}
