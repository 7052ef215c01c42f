// The impacts predicted in this step, as a binary heap with the earliest in entry 1. Entry 0 is the one last taken.

import { ENTRY_BYTES, getInt, MAX_EVENTS, QUEUE, setInt, VERSION } from './memory';

// The fields of an entry. An impact on a wall has the same slot twice.
const TIME: usize = QUEUE;
const SHIFT: usize = QUEUE + 8;
const SLOT: usize = QUEUE + 16;
const OTHER: usize = QUEUE + 20;
const VERSIONS: usize = QUEUE + 24;

let size: i32 = 0;

// @inline
function timeOf(entry: i32): f64 {
  return load<f64>(usize(entry) * ENTRY_BYTES, TIME);
}

// @inline
function copy(to: i32, from: i32): void {
  v128.store(usize(to) * ENTRY_BYTES, v128.load(usize(from) * ENTRY_BYTES, QUEUE), QUEUE);
  v128.store(usize(to) * ENTRY_BYTES, v128.load(usize(from) * ENTRY_BYTES, QUEUE + 16), QUEUE + 16);
}

/** Versions only go up, so their sum is unchanged only if both are. */
// @inline
function versions(slot: i32, other: i32): i32 {
  return getInt(VERSION, slot) + getInt(VERSION, other);
}

/** Cancels a disk's predicted impacts. */
// @inline
export function cancel(slot: i32): void {
  setInt(VERSION, slot, getInt(VERSION, slot) + 1);
}

/** `shift` is the multiple of the period that gives the image of `other` that is hit. */
export function schedule(time: f64, slot: i32, other: i32, shift: f64): void {
  if (size === MAX_EVENTS) unreachable();
  let entry = ++size;
  for (; entry > 1 && timeOf(entry >> 1) > time; entry >>= 1) copy(entry, entry >> 1);
  const at = usize(entry) * ENTRY_BYTES;
  store<f64>(at, time, TIME);
  store<f64>(at, shift, SHIFT);
  store<i32>(at, slot, SLOT);
  store<i32>(at, other, OTHER);
  store<i32>(at, versions(slot, other), VERSIONS);
}

// @inline
function removeEarliest(): void {
  const last = size--;
  if (size === 0) return;
  const time = timeOf(last);
  let entry = 1;
  for (let child = 2; child <= size; child = 2 * entry) {
    child += i32(child < size) & i32(timeOf(child + 1) < timeOf(child));
    if (timeOf(child) >= time) break;
    copy(entry, child);
    entry = child;
  }
  copy(entry, last);
}

/** Takes the earliest impact that still stands, for the `taken…` functions to read. False if there is none. */
// @inline
export function takeEarliest(): bool {
  while (size > 0) {
    copy(0, 1);
    removeEarliest();
    if (load<i32>(VERSIONS) === versions(takenSlot(), takenOther())) return true;
  }
  return false;
}

// @inline
export function takenTime(): f64 {
  return load<f64>(TIME);
}

// @inline
export function takenShift(): f64 {
  return load<f64>(SHIFT);
}

// @inline
export function takenSlot(): i32 {
  return load<i32>(SLOT);
}

// @inline
export function takenOther(): i32 {
  return load<i32>(OTHER);
}
