// The exclusion process in continuous time, by uniformisation: attempts come as a Poisson process of constant rate,
// each picks a slot, and most slots are one mover and one direction. The last slots are shared by the rules of the
// tracers and the pressure site. src/sources/lattice drives it, and lattice/memory.ts says where everything is.

import { branchGenerator } from './common/random';
import { clearRows, count } from './lattice/batch';
import { tryBath } from './lattice/bath';
import {
  attempt,
  beginBlock,
  clock,
  firstAttemptAfter,
  passAttempts,
  setAttemptRate,
  timeAt,
  timeBlock,
} from './lattice/clock';
import { chooseSlots, drawBits, IDLE, idleChoices, setSpareLeft } from './lattice/draws';
import { BLOCK, CAPACITY, CHOICES, GENERATOR } from './lattice/memory';
import { tryProbe } from './lattice/probe';
import { finishRows } from './lattice/rows';
import { closeRules, ENTRY, EXIT, ruleOwner, takeOutcome } from './lattice/rules';
import { bathSlots, directionBits, holesMove, indexed, movers, periodic, stride } from './lattice/system';
import { tryTracer } from './lattice/tracers';

export { count, specialCount } from './lattice/batch';
export { attempt, blockStart, setClock } from './lattice/clock';
export { setSpareLeft, spareLeft, uniform } from './lattice/draws';
export { BLOCK, BLOCK_GENERATOR, GENERATOR, MOVE, OTHER, PARTICLE, SPARE, SPECIAL, TIME } from './lattice/memory';
export { addProbeRules, addRule } from './lattice/rules';
export { arrange, listSites } from './lattice/sites';
export { setLattice, siteCount, sites } from './lattice/system';

const MAX_BLOCKS_PER_BATCH = 256;

let slots: u32 = 0;

/** To be called after the last rule is added. Returns whether anything can ever move. */
export function setRates(): bool {
  // The rules take a whole number of slots, unless the bath has none.
  const ruleRate = closeRules();
  slots = bathSlots() > 0 ? bathSlots() + u32(ruleRate) : 1;
  return setAttemptRate((f64(bathSlots()) + ruleRate) / (1 - f64(idleChoices(slots)) / 4294967296.0));
}

function nextBlock(): void {
  beginBlock();
  drawBits();
  chooseSlots(slots, bathSlots(), directionBits, stride, movers);
  timeBlock();
}

/** Draws the block of a checkpoint again. */
export function resumeBlock(attempts: i32): void {
  nextBlock();
  passAttempts(attempts);
}

/** Turns the generator into one of its independent streams. */
export function branch(stream: f64): void {
  branchGenerator(GENERATOR, u64(stream));
  setSpareLeft(0);
}

// @inline
function tryRule(holes: bool, withIndex: bool): void {
  if (load<i32>(4 * (attempt - 1), CHOICES) === IDLE) return;
  const outcome = takeOutcome();
  const owner = ruleOwner(outcome);
  if (owner >= 0) tryTracer(owner, outcome, holes, withIndex);
  else if (owner === ENTRY || owner === EXIT) tryProbe(owner === ENTRY);
}

// @inline
function run(end: i32, holes: bool, withIndex: bool, round: bool): void {
  while (tryBath(end, holes, withIndex, round)) tryRule(holes, withIndex);
}

/** Constant arguments give each case a loop of its own, and a function of its own keeps that in registers. */
function loopForSystem(): (end: i32) => void {
  if (periodic) return holesMove ? (end) => run(end, true, true, true) : (end) => run(end, false, true, true);
  if (indexed) return holesMove ? (end) => run(end, true, true, false) : (end) => run(end, false, true, false);
  return holesMove ? (end) => run(end, true, false, false) : (end) => run(end, false, false, false);
}

/** Fills a batch with events no later than `limit`, and returns the time up to which it is complete. */
export function advance(limit: f64): f64 {
  const runBlock = loopForSystem();
  clearRows();
  for (let blocks = 0; blocks < MAX_BLOCKS_PER_BATCH && count <= CAPACITY - BLOCK; blocks++) {
    if (attempt === BLOCK) nextBlock();
    const first = count;
    runBlock(firstAttemptAfter(limit));
    finishRows(first);
    if (attempt < BLOCK) return limit;
  }
  return timeAt(clock);
}
