import { BLOCKED, HAS_TRACER, IS_SIDE } from './memory';
import { ROUND, SWAP_UP, SWAP_UP_ROUND } from './moves';
import { addSpecialRow } from './rows';
import { isLong, ruleCode, ruleStep } from './rules';
import { findMover, holdsBath, particleOf } from './sites';
import { fixed, ids, movers, periodic, tracers, width, wrap } from './system';

/**
 * The one rule for every tracer: it hops onto a hole, swaps with a bath particle, and is stopped by anything else. Either
 * way it changes places with what was there. A refused move changes places with itself, to spare a branch.
 */
// @inline
export function tryTracer(tracer: i32, outcome: i32, holes: bool, indexed: bool): void {
  const from = load<i32>(tracers + 4 * tracer);
  const step = ruleStep(outcome);
  let target = wrap(from + step);
  let round = false;
  if (isLong(outcome)) {
    if (load<u8>(fixed + target) || holdsBath(target)) return;
    target = wrap(target + step);
  } else if (indexed && periodic && load<u8>(fixed + target) === IS_SIDE) {
    target = from - step * (width - 1);
    round = true;
  }
  const swaps = load<u8>(target, BLOCKED) ^ i32(holes);
  const accepted = (outcome >> swaps) & i32(load<u8>(fixed + target) === 0);
  const reached = from + ((target - from) & -accepted);
  const blocked = i32(load<u8>(reached, BLOCKED));
  const meetsMover = blocked & accepted;
  const id = !indexed && meetsMover ? findMover(reached) : load<i32>(ids + 4 * reached);

  store<i32>(tracers + 4 * tracer, reached);
  store<u8>(from, blocked, BLOCKED);
  store<u8>(reached, 1, BLOCKED);
  store<u8>(fixed + from, 0);
  store<u8>(fixed + reached, HAS_TRACER);
  store<i32>(ids + 4 * from, id);
  // There is no mover 0, so a move that meets no mover writes there, which spares a branch.
  store<i32>(movers + 4 * (id & -meetsMover), from);

  const code = ruleCode(outcome, swaps) + (!round ? 0 : swaps ? SWAP_UP_ROUND - SWAP_UP : ROUND);
  const partner = holes ? id : particleOf(id);
  addSpecialRow(tracer + ((partner - tracer) & -swaps), from, code, tracer, accepted);
}
