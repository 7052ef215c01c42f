// Until a row is finished it is in the form that is quickest to write: its time in ticks, its particle as
// base + 4 × particle + direction, and its move as the cell, with the rest of the code in the top bits.

import { addRow, count, finishTwoTimes } from './batch';
import { blockStart, tick } from './clock';
import { MOVE, PARTICLE } from './memory';
import { MOVE_BITS } from './moves';
import { holesMove, movers, tracerCount } from './system';

export const CODE_SHIFT = 32 - MOVE_BITS;

/** Where particles move, this makes base + 4 × particle the mover's address. */
// @inline
function particleBase(): i32 {
  return holesMove ? 0 : i32(movers) - 4 * (tracerCount - 1);
}

/** The row is written in any case, and counts if `accepted` is 1. */
// @inline
export function addSpecialRow(particle: i32, cell: i32, code: i32, tracer: i32 = 0, accepted: i32 = 1): void {
  addRow(particleBase() + 4 * particle, cell | (code << CODE_SHIFT), tracer, accepted, accepted);
}

/** Turns the rows from `first` on into their final form, four at a time. */
export function finishRows(first: i32): void {
  const origin = f64x2.splat(blockStart);
  const unit = f64x2.splat(tick);
  const directionMask = i32x4.splat(3);
  const base = i32x4.splat(particleBase());
  for (let at: usize = 4 * first, end: usize = 4 * count; at < end; at += 16) {
    const slot = v128.load(at, PARTICLE);
    const move = v128.load(at, MOVE);
    const code = v128.or(i32x4.shr_u(move, CODE_SHIFT), v128.and(slot, directionMask));
    v128.store(at, v128.or(i32x4.shl(move, MOVE_BITS), code), MOVE);
    v128.store(at, i32x4.shr_u(i32x4.sub(slot, base), 2), PARTICLE);
    finishTwoTimes(at, origin, unit);
    finishTwoTimes(at + 8, origin, unit);
  }
}
