// Attempts are drawn a block at a time, and time is counted in whole ticks from the start of the block.

import { GENERATOR_BYTES } from '../common/random';
import { drawWaits } from './draws';
import { BLOCK, BLOCK_GENERATOR, GENERATOR, WAITS } from './memory';

let meanTicks: f32 = 0;
let blockTicks = 0;
export let tick: f64 = 0;
export let blockStart: f64 = 0;
/** The attempts of this block that have been made, and the ticks that they took. */
export let attempt = BLOCK;
export let clock = 0;

/** Returns whether there are any attempts. */
export function setAttemptRate(attemptRate: f64): bool {
  if (attemptRate < 1e-200) return false;
  // A tick is a power of two, so that times add exactly, and the mean wait is from 2^17 to 2^18 of them.
  tick = reinterpret<f64>(reinterpret<u64>(1 / attemptRate) & 0x7ff0000000000000) / 131072;
  meanTicks = f32(1 / attemptRate / tick);
  return true;
}

// @inline
export function reach(attempts: i32, ticks: i32): void {
  attempt = attempts;
  clock = ticks;
}

// @inline
export function timeAt(ticks: i32): f64 {
  return blockStart + f64(ticks) * tick;
}

/** The next block will start at the first tick from `time` on. Waits have no memory, so any time will do. */
export function setClock(time: f64): void {
  blockStart = ceil(time / tick) * tick;
  blockTicks = 0;
  reach(BLOCK, 0);
}

export function blockEnd(): f64 {
  return timeAt(blockTicks);
}

/** To be followed by the block's random bits, and then by `timeBlock`. */
export function beginBlock(): void {
  blockStart = blockEnd();
  for (let at: usize = 0; at < GENERATOR_BYTES; at += 16) v128.store(at, v128.load(at, GENERATOR), BLOCK_GENERATOR);
}

export function timeBlock(): void {
  blockTicks = drawWaits(meanTicks);
  reach(0, 0);
}

/** Drops the attempts that are left. */
export function cutBlock(): void {
  blockTicks = clock;
  attempt = BLOCK;
}

/** Passes over the attempts that were made before a checkpoint. */
export function passAttempts(attempts: i32): void {
  while (attempt < attempts) reach(attempt + 1, clock + load<i32>(4 * attempt, WAITS));
}

/** The first attempt of the block that comes after `limit`. */
export function firstAttemptAfter(limit: f64): i32 {
  if (blockEnd() <= limit) return BLOCK;
  let index = attempt;
  for (let now = clock + load<i32>(WAITS + 4 * index); timeAt(now) <= limit; now += load<i32>(WAITS + 4 * index))
    index++;
  return index;
}
