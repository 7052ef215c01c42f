// The rows of the batch that the lattice kernel or the rules kernel is filling. A row's time is in ticks at first.

import { blockStart, clock, tick } from './clock';
import { MOVE, OTHER, PARTICLE, SPECIAL, TICKS, TIME } from './memory';

export let count = 0;
export let specialCount = 0;

export function clearRows(): void {
  count = 0;
  specialCount = 0;
}

// @inline
export function setCount(rows: i32): void {
  count = rows;
}

/** To spare a branch, the row is written in any case. It counts if `kept` is 1, and is listed as `special` if that is. */
// @inline
export function addRow(particle: i32, move: i32, other: i32, special: i32, kept: i32 = 1): void {
  const at: usize = 4 * count;
  store<i32>(at, clock, TICKS);
  store<i32>(at, particle, PARTICLE);
  store<i32>(at, move, MOVE);
  store<i32>(at, other, OTHER);
  store<i32>(4 * specialCount, count, SPECIAL);
  specialCount += special;
  count += kept;
}

/** Turns the ticks of the rows from `first` on into times, two at a time. */
export function finishTimes(first: i32): void {
  const origin = f64x2.splat(blockStart);
  const unit = f64x2.splat(tick);
  for (let at: usize = 4 * first, end: usize = 4 * count; at < end; at += 8) finishTwoTimes(at, origin, unit);
}

// @inline
export function finishTwoTimes(at: usize, origin: v128, unit: v128): void {
  const ticks = f64x2.convert_low_i32x4_s(v128.load64_zero(at, TICKS));
  v128.store(2 * at, f64x2.add(origin, f64x2.mul(ticks, unit)), TIME);
}
