// The one rule for every tracer: it hops onto a hole, swaps with a bath particle, and is stopped by anything else.

import { BLOCKED, HAS_TRACER, IS_SIDE } from './memory';
import { LONG_SWAP_RIGHT, ROUND, SWAP_RIGHT, SWAP_UP, SWAP_UP_ROUND, UP } from './moves';
import { addSpecialRow } from './rows';
import { accepts, ruleDirection, ruleDistance, ruleStep } from './rules';
import { holdsBath, particleOf, relocate } from './sites';
import { fixed, holesMove, ids, periodic, tracers, width, wrap } from './system';

/** Exchanges a tracer with what is on `target`, and returns the bath particle that was there, if one was. */
// @inline
function displace(tracer: i32, from: i32, target: i32, swaps: bool): i32 {
  store<i32>(tracers + 4 * tracer, target);
  store<u8>(fixed + from, 0);
  store<u8>(fixed + target, HAS_TRACER);
  // A mover takes the tracer's place, and both cells stay blocked.
  if (swaps !== holesMove) return particleOf(relocate(target, from));
  store<u8>(BLOCKED + from, 0);
  store<u8>(BLOCKED + target, 1);
  if (!swaps) return 0;
  store<i32>(ids + 4 * from, load<i32>(ids + 4 * target));
  return load<i32>(ids + 4 * from);
}

// @inline
export function tryTracer(tracer: i32, rule: usize): void {
  const from = load<i32>(tracers + 4 * tracer);
  const step = ruleStep(rule);
  const direction = ruleDirection(rule);
  let target = wrap(from + step);
  let hopCode = direction;
  let swapCode = direction + select(SWAP_RIGHT, SWAP_UP - UP, direction < UP);
  if (ruleDistance(rule) > 1) {
    if (load<u8>(fixed + target) || holdsBath(target)) return;
    target = wrap(target + step);
    swapCode = direction + LONG_SWAP_RIGHT;
  } else if (periodic && load<u8>(fixed + target) === IS_SIDE) {
    target = from - step * (width - 1);
    hopCode += ROUND;
    swapCode += SWAP_UP_ROUND - SWAP_UP;
  }
  const swaps = holdsBath(target);
  if (load<u8>(fixed + target) | i32(!accepts(rule, swaps))) return;
  const partner = displace(tracer, from, target, swaps);
  addSpecialRow(select(partner, tracer, swaps), from, select(swapCode, hopCode, swaps), tracer);
}
