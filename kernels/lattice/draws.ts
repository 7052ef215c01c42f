import { fillRandom, toUniform } from '../common/random';
import { negativeLogs } from './logarithm';
import { BLOCK, CHOICES, GENERATOR, SPARE, SPARE_WORDS, STEPS, WAITS } from './memory';

// Adding 2^23 to a single-precision number rounds it, and leaves the whole number in its low bits.
const ROUNDER: f32 = 8388608;
const ROUNDER_BITS = 0x4b000000;

/** The words in SPARE that are not used yet, and whether the rules have been applied to them. */
export let spareLeft = 0;
export let outcomesFound = false;

export function setSpareLeft(words: i32): void {
  spareLeft = words;
  outcomesFound = false;
}

export function markOutcomesFound(): void {
  outcomesFound = true;
}

/** A choice that does nothing. Every other negative choice goes to the rules. */
export const IDLE = -1;

export function drawBits(): void {
  fillRandom(GENERATOR, CHOICES, 8 * BLOCK);
}

/** 2^32 choices do not divide evenly among the slots. The remainder are idle (Lemire's method). */
export function idleChoices(slots: u32): u32 {
  return u32((u64(1) << 32) % u64(slots));
}

/** Turns each word of random bits into a mover's address | direction, and the change of cell that goes with it. */
export function chooseSlots(slots: u32, bathSlots: u32, directionBits: i32, stride: i32, movers: usize): void {
  const idle = i32x4.splat(idleChoices(slots));
  const lastBathSlot = i32x4.splat(bathSlots - 1);
  const directionMask = i32x4.splat((1 << directionBits) - 1);
  // On a ring a slot has one direction bit, so the mover's part is doubled.
  const doubled = i32x4.splat(directionBits === 1 ? ~1 : 0);
  const firstMover = i32x4.splat(i32(movers) + 4);
  const steps = i32x4(stride, -stride, 1, -1);
  const bytesOfLane = i32x4.splat(0x03020100);
  const laneToBytes = i32x4.splat(0x04040404);
  const slotLanes = i32x4.splat(slots);
  for (let at: usize = 0; at < 4 * BLOCK; at += 16) {
    const bits = v128.load(at, CHOICES);
    const early = i64x2.extmul_low_i32x4_u(bits, slotLanes);
    const late = i64x2.extmul_high_i32x4_u(bits, slotLanes);
    const slot = i32x4.shuffle(early, late, 1, 3, 5, 7);
    const isIdle = i32x4.lt_u(i32x4.shuffle(early, late, 0, 2, 4, 6), idle);
    const isSpecial = i32x4.shl(i32x4.gt_s(slot, lastBathSlot), 31);
    const choice = i32x4.add(i32x4.add(slot, firstMover), v128.and(slot, doubled));
    v128.store(at, v128.or(v128.or(choice, isSpecial), isIdle), CHOICES);
    const lane = i32x4.add(i32x4.mul(v128.and(slot, directionMask), laneToBytes), bytesOfLane);
    v128.store(at, i8x16.swizzle(steps, lane), STEPS);
  }
}

/** Turns each word of random bits into an exponential wait of at least one tick, and returns their sum. */
export function drawWaits(meanTicks: f32): i32 {
  const scale = f32x4.splat(meanTicks - 1);
  negativeLogs(WAITS, BLOCK);
  let sum = i32x4.splat(0);
  for (let at: usize = 0; at < 4 * BLOCK; at += 16) {
    const rounded = f32x4.add(f32x4.mul(v128.load(at, WAITS), scale), f32x4.splat(ROUNDER));
    const ticks = i32x4.sub(rounded, i32x4.splat(ROUNDER_BITS - 1));
    v128.store(at, ticks, WAITS);
    sum = i32x4.add(sum, ticks);
  }
  return (
    i32x4.extract_lane(sum, 0) + i32x4.extract_lane(sum, 1) + i32x4.extract_lane(sum, 2) + i32x4.extract_lane(sum, 3)
  );
}

/** The number of the next word in SPARE, which serves the choices whose rates are not whole numbers. */
// @inline
export function takeSpare(): i32 {
  if (spareLeft === 0) {
    fillRandom(GENERATOR, SPARE, 8 * SPARE_WORDS);
    setSpareLeft(SPARE_WORDS);
  }
  return --spareLeft;
}

// @inline
export function uniformOf(word: i32): f64 {
  return toUniform(load<u64>(8 * word, SPARE));
}

export function uniform(): f64 {
  return uniformOf(takeSpare());
}
