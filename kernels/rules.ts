// Any table of rules, in continuous time. There are two exact methods, and the recent past decides which is cheaper:
// attempts at a constant rate, some of which fail (rules/attempts.ts), or no attempts but a tree of every site's rate
// (rules/rejection-free.ts). src/sources/rules drives it, and rules/memory.ts says where everything is.

import { branchGenerator } from './common/random';
import { clearRows, count, finishTimes } from './lattice/batch';
import { attempt, blockEnd, clock, firstAttemptAfter, passAttempts, setClock, timeAt } from './lattice/clock';
import { setSpareLeft } from './lattice/draws';
import { BLOCK, CAPACITY, GENERATOR } from './lattice/memory';
import { attemptRate, drawBlock, loopForTable, planAttempts, reviseIdLimit } from './rules/attempts';
import { buildTree, drawNextTime, fireNext, nextTime, setNextTime, totalRate } from './rules/rejection-free';
import { arrangeParticles, breakEven, cells } from './rules/system';

export { count, specialCount } from './lattice/batch';
export { attempt, blockStart } from './lattice/clock';
export { setSpareLeft, spareLeft, uniform } from './lattice/draws';
export { BLOCK, BLOCK_GENERATOR, GENERATOR, MOVE, OTHER, PARTICLE, SPARE, SPECIAL, TIME } from './lattice/memory';
export { idLimit } from './rules/attempts';
export { SITES } from './rules/memory';
export { nextTime } from './rules/rejection-free';
export { idsInUse, places, setLattice, setRules, table } from './rules/system';
export { blockEnd };

const MAX_BLOCKS_PER_BATCH = 256;
const MAX_DIRECT_EVENTS = 4096;

export let rejectionFree = false;
/** When the choice of method was last made, and the events since. */
export let reviewedAt: f64 = 0;
export let eventsSince = 0;

/** Turns the generator into one of its independent streams. */
export function branch(stream: f64): void {
  branchGenerator(GENERATOR, u64(stream));
  setSpareLeft(0);
}

function review(time: f64, direct: bool): void {
  if (direct && !rejectionFree) {
    buildTree();
    drawNextTime(time);
  } else if (rejectionFree && !direct) setClock(time);
  rejectionFree = direct;
  reviewedAt = time;
  eventsSince = 0;
}

/** Starts at time 0 with `particles` ids, whose cells and letters are in place. */
export function begin(particles: i32): void {
  arrangeParticles(particles);
  planAttempts(0);
  reviseIdLimit();
  setClock(0);
  rejectionFree = false;
  review(0, attemptRate === 0);
}

/** The same from a checkpoint. A block with `attempts` made is drawn again from the generator. */
export function resume(particles: i32, limit: i32, direct: bool, time: f64, attempts: i32, at: f64, events: i32): void {
  arrangeParticles(particles);
  planAttempts(limit);
  rejectionFree = direct;
  reviewedAt = at;
  eventsSince = events;
  if (direct) {
    buildTree();
    setNextTime(time);
    return;
  }
  setClock(time);
  if (attempts === BLOCK) return;
  drawBlock();
  passAttempts(attempts);
}

/** Whether no rule can fire. Attempts go on for a while after the last event, so the tree must say. */
export function hasFrozen(): bool {
  if (!rejectionFree) buildTree();
  return totalRate() === 0;
}

/** The attempts that the time since the last review has taken, or would have. */
function attemptsSince(time: f64): f64 {
  return attemptRate * (time - reviewedAt);
}

function advanceByAttempts(limit: f64): f64 {
  const runBlock = loopForTable();
  for (let blocks = 0; blocks < MAX_BLOCKS_PER_BATCH && count <= CAPACITY - BLOCK; blocks++) {
    if (attempt === BLOCK) {
      const now = blockEnd();
      if (reviseIdLimit()) setClock(now);
      // Building the tree visits every cell, so reviews are rare enough to pay for that.
      if (attemptRate === 0 || attemptsSince(now) > f64(4 * (BLOCK + cells)))
        review(now, attemptRate === 0 || attemptsSince(now) > breakEven * f64(eventsSince));
      if (rejectionFree) return now;
      drawBlock();
    }
    const first = count;
    runBlock(firstAttemptAfter(limit));
    finishTimes(first);
    eventsSince += count - first;
    if (attempt < BLOCK) return limit;
  }
  return timeAt(clock);
}

function advanceDirectly(limit: f64): f64 {
  while (nextTime <= limit) {
    const now = nextTime;
    fireNext();
    drawNextTime(now);
    if (++eventsSince > BLOCK + cells) {
      reviseIdLimit();
      review(now, attemptRate === 0 || 1.5 * attemptsSince(now) > breakEven * f64(eventsSince));
    }
    if (!rejectionFree || count === MAX_DIRECT_EVENTS || nextTime === Infinity) return now;
  }
  return limit;
}

/** Fills a batch with events no later than `limit`, and returns the time up to which it is complete. */
export function advance(limit: f64): f64 {
  clearRows();
  if (rejectionFree && nextTime === Infinity) return limit;
  return min(limit, rejectionFree ? advanceDirectly(limit) : advanceByAttempts(limit));
}
