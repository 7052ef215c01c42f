// A rule is one way for a tracer or the pressure site to move. Each takes a stretch of the line from 0 to the total
// rate, as long as the larger of its hop and swap rates. One uniform number picks the rule, and decides the attempt.

import { markOutcomesFound, outcomesFound, takeSpare, uniformOf } from './draws';
import { GUIDES_PER_RULE, OUTCOMES, RULE_BYTES, SPARE } from './memory';
import { LONG_SWAP_RIGHT, SWAP_RIGHT, SWAP_UP, UP } from './moves';
import { bathSlots, guide, holesMove, moverCount, particles, rules, stride } from './system';

// The fields of a rule. The first three are places on the line.
const HOP_END = 0;
const SWAP_END = 8;
const END = 16;
const OWNER = 24;
const STEP = 28;
/** u8: of the hop, and of the swap. */
const CODES = 32;
const DISTANCE = 34;

/** The owners of the pressure site's two rules, and of the sentinel that ends the list. */
export const ENTRY = -1;
export const EXIT = -2;
const SENTINEL = -3;

// An outcome is the address of the rule that a number picks, with bit 0 set if it allows a hop and bit 1 if a swap.
const MAY_HOP = 1;
const MAY_SWAP = 2;
const ADDRESS = ~3;

const ROUND_OFF: f64 = 1e-6;

let ruleCount = 0;
let totalRate: f64 = 0;
let guideCount = 0;

function append(owner: i32, hopRate: f64, swapRate: f64): usize {
  const rule = rules + RULE_BYTES * ruleCount++;
  store<f64>(rule, totalRate + hopRate, HOP_END);
  store<f64>(rule, totalRate + swapRate, SWAP_END);
  store<f64>(rule, totalRate + max(hopRate, swapRate), END);
  store<i32>(rule, owner, OWNER);
  if (owner !== SENTINEL) totalRate += max(hopRate, swapRate);
  return rule;
}

/** Directions 0 to 3 are right, left, up and down. A move over a `distance` of 2 needs a hole in between. */
export function addRule(tracer: i32, direction: i32, distance: i32, hopRate: f64, swapRate: f64): void {
  const hop: f64 = holesMove && moverCount === 0 ? 0 : hopRate;
  const swap: f64 = particles > 0 ? swapRate : 0;
  if (hop + swap === 0) return;
  const rule = append(tracer, hop, swap);
  store<i32>(rule, (direction < UP ? stride : 1) * (direction & 1 ? -1 : 1), STEP);
  store<u8>(rule, direction, CODES);
  store<u8>(
    rule,
    direction + (direction >= UP ? SWAP_UP - UP : distance > 1 ? LONG_SWAP_RIGHT : SWAP_RIGHT),
    CODES + 1,
  );
  store<u8>(rule, distance, DISTANCE);
}

export function addProbeRules(lambda: f64): void {
  if (particles === 0 || lambda === 0) return;
  append(ENTRY, lambda, 0);
  append(EXIT, 1, 0);
}

/** Returns the rate of attempts at the rules, which is rounded up to whole slots if the bath has any. */
export function closeRules(): f64 {
  append(SENTINEL, Infinity, 0);
  if (bathSlots() > 0) totalRate = ceil(totalRate);
  // The guide gives the first rule in each of many equal parts of the line, so that a search seldom takes a step.
  guideCount = GUIDES_PER_RULE * ruleCount;
  let rule = rules;
  for (let part = 0; part < guideCount; part++) {
    while (load<f64>(rule, END) < ((f64(part) - ROUND_OFF) / f64(guideCount)) * totalRate) rule += RULE_BYTES;
    store<usize>(guide + 4 * part, rule);
  }
  return totalRate;
}

/** Finding the outcomes of many numbers at once lets their searches overlap. */
function findOutcomes(last: i32): void {
  for (let word = 0; word <= last; word++) {
    const pick = uniformOf(word) * totalRate;
    const highBits = u64(load<u32>(8 * word, SPARE + 4));
    let rule = load<usize>(guide + 4 * i32((highBits * guideCount) >> 32));
    rule += RULE_BYTES & -i32(pick >= load<f64>(rule, END));
    while (pick >= load<f64>(rule, END)) rule += RULE_BYTES;
    const allowed = MAY_HOP * i32(pick < load<f64>(rule, HOP_END)) + MAY_SWAP * i32(pick < load<f64>(rule, SWAP_END));
    store<usize>(4 * word, rule + allowed, OUTCOMES);
  }
  markOutcomesFound();
}

// @inline
export function takeOutcome(): i32 {
  const word = takeSpare();
  if (!outcomesFound) findOutcomes(word);
  return load<i32>(4 * word, OUTCOMES);
}

// @inline
export function ruleOwner(outcome: i32): i32 {
  return load<i32>(outcome & ADDRESS, OWNER);
}

/** The change of cell towards the neighbour. */
// @inline
export function ruleStep(outcome: i32): i32 {
  return load<i32>(outcome & ADDRESS, STEP);
}

// @inline
export function ruleCode(outcome: i32, swaps: i32): i32 {
  return load<u8>((outcome & ADDRESS) + swaps, CODES);
}

// @inline
export function isLong(outcome: i32): bool {
  return load<u8>(outcome & ADDRESS, DISTANCE) > 1;
}
