// Attempts are drawn a block at a time, and time is counted in whole ticks from the start of the block.

import { GENERATOR_BYTES } from '../common/random';
import { chooseSlots, drawBits, drawWaits, idleChoices } from './draws';
import { BLOCK, BLOCK_GENERATOR, GENERATOR, WAITS } from './memory';
import { bathSlots, directionBits, movers, stride } from './system';

let slots: u32 = 0;
let meanTicks: f32 = 0;
let blockTicks = 0;
export let tick: f64 = 0;
export let blockStart: f64 = 0;
/** The attempts of this block that have been made, and the ticks that they took. */
export let attempt = BLOCK;
export let clock = 0;

/** `ruleRate` is a whole number of slots, unless the bath has none. Returns whether there are any attempts. */
export function setAttemptRate(ruleRate: f64): bool {
  slots = bathSlots() > 0 ? bathSlots() + u32(ruleRate) : 1;
  const attemptRate = (f64(bathSlots()) + ruleRate) / (1 - f64(idleChoices(slots)) / 4294967296.0);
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

export function nextBlock(): void {
  blockStart = timeAt(blockTicks);
  for (let at: usize = 0; at < GENERATOR_BYTES; at += 16) v128.store(at, v128.load(at, GENERATOR), BLOCK_GENERATOR);
  drawBits();
  chooseSlots(slots, bathSlots(), directionBits, stride, movers);
  blockTicks = drawWaits(meanTicks);
  reach(0, 0);
}

/** Draws a block, and passes over the attempts that were made before a checkpoint. */
export function resumeBlock(attempts: i32): void {
  nextBlock();
  while (attempt < attempts) reach(attempt + 1, clock + load<i32>(4 * attempt, WAITS));
}

/** The first attempt of the block that comes after `limit`. */
export function firstAttemptAfter(limit: f64): i32 {
  if (timeAt(blockTicks) <= limit) return BLOCK;
  let index = attempt;
  for (let now = clock + load<i32>(WAITS + 4 * index); timeAt(now) <= limit; now += load<i32>(WAITS + 4 * index))
    index++;
  return index;
}
