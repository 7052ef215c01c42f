// A rule is one way for a tracer or the pressure site to move. Each takes a stretch of the line from 0 to the total
// rate, as long as the larger of its hop and swap rates. One uniform number picks the rule, and decides the attempt.

import { uniform } from './draws';
import { GUIDES_PER_RULE, RULE_BYTES } from './memory';
import { bathSlots, guide, holesMove, moverCount, particles, rules, stride } from './system';

// The fields of a rule. The first three are places on the line.
const HOP_END = 0;
const SWAP_END = 8;
const END = 16;
const OWNER = 24;
const STEP = 28;
const DIRECTION = 32;
const DISTANCE = 34;

/** Owners that are no tracer. */
export const ENTRY = -1;
export const EXIT = -2;
const NOBODY = -3;

const ROUND_OFF: f64 = 1e-6;

let ruleCount = 0;
let totalRate: f64 = 0;
let guideCount: f64 = 0;
let pick: f64 = 0;

function append(owner: i32, hopRate: f64, swapRate: f64): usize {
  const rule = rules + RULE_BYTES * ruleCount++;
  store<f64>(rule, totalRate + hopRate, HOP_END);
  store<f64>(rule, totalRate + swapRate, SWAP_END);
  store<f64>(rule, totalRate + max(hopRate, swapRate), END);
  store<i32>(rule, owner, OWNER);
  if (owner !== NOBODY) totalRate += max(hopRate, swapRate);
  return rule;
}

/** Directions 0 to 3 are right, left, up and down. A move over a `distance` of 2 needs a hole in between. */
export function addRule(tracer: i32, direction: i32, distance: i32, hopRate: f64, swapRate: f64): void {
  const hop: f64 = holesMove && moverCount === 0 ? 0 : hopRate;
  const swap: f64 = particles > 0 ? swapRate : 0;
  if (hop + swap === 0) return;
  const rule = append(tracer, hop, swap);
  store<i32>(rule, (direction < 2 ? stride : 1) * (direction & 1 ? -1 : 1), STEP);
  store<u16>(rule, direction, DIRECTION);
  store<u16>(rule, distance, DISTANCE);
}

export function addProbeRules(lambda: f64): void {
  if (particles === 0 || lambda === 0) return;
  append(ENTRY, lambda, 0);
  append(EXIT, 1, 0);
}

/** Returns the rate of attempts at the rules, which is rounded up to whole slots if the bath has any. */
export function closeRules(): f64 {
  append(NOBODY, Infinity, 0);
  if (bathSlots() > 0) totalRate = ceil(totalRate);
  // The guide gives the first rule in each of many equal parts of the line, so that a search seldom takes a step.
  guideCount = GUIDES_PER_RULE * ruleCount;
  let rule = rules;
  for (let part = 0; part < i32(guideCount); part++) {
    while (load<f64>(rule, END) < ((f64(part) - ROUND_OFF) / guideCount) * totalRate) rule += RULE_BYTES;
    store<usize>(guide + 4 * part, rule);
  }
  return totalRate;
}

// @inline
export function pickRule(): usize {
  const share = uniform();
  pick = share * totalRate;
  let rule = load<usize>(guide + 4 * i32(share * guideCount));
  while (pick >= load<f64>(rule, END)) rule += RULE_BYTES;
  return rule;
}

/** Whether the attempt that picked this rule succeeds, as a swap or as a hop. */
// @inline
export function accepts(rule: usize, swaps: bool): bool {
  return pick < load<f64>(rule + SWAP_END * i32(swaps), HOP_END);
}

// @inline
export function ruleOwner(rule: usize): i32 {
  return load<i32>(rule, OWNER);
}

/** The change of cell towards the neighbour. */
// @inline
export function ruleStep(rule: usize): i32 {
  return load<i32>(rule, STEP);
}

// @inline
export function ruleDirection(rule: usize): i32 {
  return load<u16>(rule, DIRECTION);
}

// @inline
export function ruleDistance(rule: usize): i32 {
  return load<u16>(rule, DISTANCE);
}
