// Keeps the slots in order of x. Each swap of the first tracer with a neighbour is an overtake.

import { get, getInt, ID, LAPS, set, setInt, VX, VY, X, Y } from './memory';
import { Code, recordAtStepEnd } from './records';
import { diskCount, length, noteSlot, TRACER, tracerSlot } from './system';

// @inline
function swap(column: usize, a: i32, b: i32): void {
  const held = get(column, a);
  set(column, a, get(column, b));
  set(column, b, held);
}

/** The disk in `behind` has passed the one in `ahead`. */
function pass(behind: i32, ahead: i32): void {
  const passer = getInt(ID, behind);
  const passed = getInt(ID, ahead);
  swap(X, behind, ahead);
  swap(Y, behind, ahead);
  swap(VX, behind, ahead);
  swap(VY, behind, ahead);
  swap(LAPS, behind, ahead);
  setInt(ID, behind, passed);
  setInt(ID, ahead, passer);
  noteSlot(passer, ahead);
  noteSlot(passed, behind);
  if (passer === TRACER) recordAtStepEnd(Code.Overtake, passed, 1, 0);
  else if (passed === TRACER) recordAtStepEnd(Code.Overtake, passer, -1, 0);
}

function moveBack(slot: i32, laps: f64): void {
  set(X, slot, get(X, slot) - laps * length);
  set(LAPS, slot, get(LAPS, slot) + laps);
}

/** An insertion sort on a ring: the last disk and the first are neighbours too. */
export function restoreOrder(): void {
  const last = diskCount - 1;
  while (true) {
    for (let next = 1; next <= last; next++) {
      for (let slot = next; slot > 0 && get(X, slot - 1) > get(X, slot); slot--) pass(slot - 1, slot);
    }
    if (get(X, last) - length <= get(X, 0)) return;
    pass(last, 0);
    moveBack(0, 1);
    moveBack(last, -1);
  }
}

/** Keeps X small, so that contact is as sharp late in a run as early. */
// @inline
export function recentre(): void {
  if (abs(get(X, 0)) < length) return;
  const laps = trunc(get(X, 0) / length);
  for (let slot = 0; slot < diskCount; slot++) moveBack(slot, laps);
}

// @inline
export function unwrappedX(slot: i32): f64 {
  return get(X, slot) + get(LAPS, slot) * length;
}

// @inline
export function tracerCell(): f64 {
  return floor(unwrappedX(tracerSlot));
}
