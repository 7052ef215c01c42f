// The batch. An attempt's row has its time in ticks until it is finished.

import { blockStart, clock, tick } from '../lattice/clock';
import { MOVE, OTHER, PARTICLE, SPECIAL, TICKS, TIME } from '../lattice/memory';
import { MOVE_BITS } from '../lattice/moves';
import { SITE_SHIFT } from './memory';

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

// @inline
export function moveFrom(site: i32, code: i32): i32 {
  return (site << (MOVE_BITS - SITE_SHIFT)) | code;
}

// @inline
export function addRow(particle: i32, move: i32, other: i32, special: bool): void {
  const at: usize = 4 * count;
  store<i32>(at, clock, TICKS);
  store<i32>(at, particle, PARTICLE);
  store<i32>(at, move, MOVE);
  store<i32>(at, other, OTHER);
  store<i32>(4 * specialCount, count++, SPECIAL);
  specialCount += i32(special);
}

export function finishTimes(first: i32): void {
  const origin = f64x2.splat(blockStart);
  const unit = f64x2.splat(tick);
  for (let at: usize = 4 * first, end: usize = 4 * count; at < end; at += 8)
    v128.store(
      2 * at,
      f64x2.add(origin, f64x2.mul(f64x2.convert_low_i32x4_s(v128.load64_zero(at, TICKS)), unit)),
      TIME,
    );
}
