// Follows a lattice's letters, and at equal times counts where each move could happen, in the first tracer's frame.
//
//   the batch     time f64[CAPACITY] | move i32[] | other i32[]
//   the tables    places i32[cells], the address of each cell's letter | kinds u16[codes × letters × letters]
//                 | states i32[letters × width], the address of each state's record | the records and their diagrams
//   the letters   lattice u8[width × length], row by row | frame u8[], the same about the tracer, with a margin all round
//   the counts    recent u8[planes × plane] | sums f64[the same], then the tallies, which the records point to
//
// A plane has a count for each cell of the frame. Samples add to bytes, 16 at a time, which are moved to the sums before
// they overflow. All counts are whole numbers, so it makes no difference when that happens.
// src/operators/sharpen/sampled/layout.ts writes the tables.

import { reserve } from './common/reserve';
import { CHANGE, HOPS, isAmong, MOVE_BITS, MOVE_MASK } from './lattice/moves';

export const CAPACITY = 8192;
export const TIME = memory.data(8 * CAPACITY, 64);
export const MOVE = memory.data(4 * CAPACITY, 64);
export const OTHER = memory.data(4 * CAPACITY, 64);
/** The change of cell for each code, and the letter for each character code. */
export const STEPS = memory.data(4 * (MOVE_MASK + 1), 64);
export const LETTERS = memory.data(256, 64);
export const PLACES: usize = 16 * CAPACITY + 4096;

// A state's record: the samples that are in its bytes, the tracer's row in the frame, the range of its planes, and the
// ends of its three lists, which follow in this order.
const PENDING = 0;
const ROW = 4;
const FIRST_PLANE = 8;
const END_PLANE = 12;
const END_OF_LETTERS = 16;
const END_OF_TRACER_MOVES = 20;
const END_OF_BATH_MOVES = 24;
const LISTS = 28;

// A move's entry: its diagram and first plane. Then a tracer's has its tallies, and the bath's has the two letters and the
// offset between them.
const ROOT = 0;
const PLANE = 4;
const TALLIES = 8;
const FROM = 8;
const TO = 12;
const OFFSET = 16;
const ENTRY = 20;

// An outcome's tallies: the samples that had it, how many of those followed one that did not, and the last of them.
const SAMPLES = 0;
const VISITS = 8;
const LATEST = 16;
const OUTCOME = 24;

/** A longer run of samples with no event between them is taken as one, with a weight. */
const LONGEST_RUN: f64 = 64;

let length = 0;
let width = 0;
let periodic = false;
let letters = 0;
let marginX = 0;
let marginY = 0;
let plane: usize = 0;

let kinds: usize = 0;
let states: usize = 0;
let lattice: usize = 0;
let frame: usize = 0;
let recent: usize = 0;
let sums: usize = 0;
/** The samples so far, and then the events of each kind. */
let running: usize = 0;

let origin: f64 = 0;
let interval: f64 = 0;
/** The address of the first tracer's letter. */
let tracer: usize = 0;

export function setShape(
  columns: i32,
  rows: i32,
  wraps: bool,
  count: i32,
  alongX: i32,
  alongY: i32,
  size: usize,
): void {
  length = columns;
  width = rows;
  periodic = wraps;
  letters = count;
  marginX = alongX;
  marginY = alongY;
  plane = size;
}

export function setAddresses(
  ofKinds: usize,
  ofStates: usize,
  ofLattice: usize,
  ofFrame: usize,
  ofRecent: usize,
  ofSums: usize,
  ofRunning: usize,
  end: usize,
): void {
  kinds = ofKinds;
  states = ofStates;
  lattice = ofLattice;
  frame = ofFrame;
  recent = ofRecent;
  sums = ofSums;
  running = ofRunning;
  reserve(end);
}

export function begin(time: f64, step: f64, tracerCell: i32): void {
  origin = time;
  interval = step;
  tracer = load<i32>(4 * tracerCell, PLACES);
}

/** Moves a state's bytes to its sums. */
export function flush(state: usize, weight: f64): void {
  if (load<i32>(state, PENDING) === 0) return;
  store<i32>(state, 0, PENDING);
  const first = load<usize>(state, FIRST_PLANE);
  const end = load<usize>(state, END_PLANE);
  for (let at = recent + first, to = sums + 8 * first, last = recent + end; at < last; at++, to += 8)
    store<f64>(to, load<f64>(to) + weight * f64(load<u8>(at)));
  memory.fill(recent + first, 0, end - first);
}

/** Each piece of a row is copied in whole vectors, and the next piece overwrites what is too much. */
// @inline
function fillFrame(column: i32, rowShift: i32): void {
  const stride = length + 2 * marginX;
  const margin = periodic ? marginY : 0;
  let first = column - marginX;
  while (first < 0) first += length;
  let row = rowShift - margin;
  while (row < 0) row += width;
  let to = frame - marginX - margin * stride;
  for (let rows = width + 2 * margin; rows > 0; rows--) {
    const end = to + stride;
    for (let x = first; to < end; x = 0) {
      const count = min<usize>(length - x, end - to);
      const from = lattice + row * length + x;
      for (let at: usize = 0; at < count; at += 16) v128.store(to + at, v128.load(from + at));
      to += count;
    }
    if (++row === width) row = 0;
  }
  v128.store(to, i8x16.splat(i8(letters)));
}

/** A node is an offset and then a next node for each letter. Outcome k is −1 − k, and outcome 0 has the rate 0. */
// @inline
function outcomeAt(cell: usize, root: i32): i32 {
  let node = root;
  while (node >= 0) node = load<i32>(node + 4 * load<u8>(cell + load<i32>(node)), 4);
  return -1 - node;
}

/** Counts the cells that hold one letter, with another at an offset from them. */
// @inline
function countPairs(counts: usize, one: v128, other: v128, offset: i32): void {
  for (let cell = frame, end = frame + plane; cell < end; cell += 16, counts += 16) {
    const matches = v128.and(i8x16.eq(v128.load(cell), one), i8x16.eq(v128.load(cell + offset), other));
    v128.store(counts, i8x16.sub(v128.load(counts), matches));
  }
}

/** The same, in a plane for each outcome of a rate that reads the neighbourhood. */
// @inline
function countOutcomes(counts: usize, one: v128, other: v128, offset: i32, root: i32): void {
  const cells = frame;
  const size = plane;
  for (let at: usize = 0; at < size; at += 16) {
    const matches = v128.and(i8x16.eq(v128.load(cells + at), one), i8x16.eq(v128.load(cells + at + offset), other));
    for (let bits = i8x16.bitmask(matches); bits !== 0; bits &= bits - 1) {
      const cell = at + ctz(bits);
      const outcome = outcomeAt(cells + cell, root);
      const count = counts + max(outcome - 1, 0) * size + cell;
      store<u8>(count, load<u8>(count) + u8(outcome > 0));
    }
  }
}

/** Takes one sample, which stands for `weight` in a row. */
function sample(weight: f64): void {
  const row = i32(tracer - lattice) / length;
  const state = load<usize>(states + 4 * (load<u8>(tracer) * width + row));
  const frameRow = load<i32>(state, ROW);
  if (weight > 1) flush(state, 1);
  fillFrame(i32(tracer - lattice) - row * length, row - frameRow);
  const own = frame + frameRow * (length + 2 * marginX);
  const taken = load<f64>(running);
  store<f64>(running, taken + weight);

  const endOfLetters = load<usize>(state, END_OF_LETTERS);
  let move = endOfLetters;
  for (const end = load<usize>(state, END_OF_TRACER_MOVES); move < end; move += ENTRY) {
    const outcome = outcomeAt(own, load<i32>(move, ROOT));
    const tally = running + load<usize>(move, TALLIES) + outcome * OUTCOME;
    store<f64>(tally, load<f64>(tally, SAMPLES) + weight, SAMPLES);
    store<f64>(tally, load<f64>(tally, VISITS) + f64(load<f64>(tally, LATEST) !== taken), VISITS);
    store<f64>(tally, taken + weight, LATEST);
    if (outcome === 0) continue;
    let counts = recent + load<usize>(move, PLANE) + (outcome - 1) * plane * ((endOfLetters - state - LISTS) >> 2);
    for (let listed = state + LISTS; listed < endOfLetters; listed += 4, counts += plane) {
      const letter = v128.load8_splat(listed);
      countPairs(counts, letter, letter, 0);
    }
  }
  for (const end = load<usize>(state, END_OF_BATH_MOVES); move < end; move += ENTRY) {
    const counts = recent + load<usize>(move, PLANE);
    const root = load<i32>(move, ROOT);
    const one = v128.load8_splat(move, FROM);
    const other = v128.load8_splat(move, TO);
    if (root < 0) countPairs(counts, one, other, load<i32>(move, OFFSET));
    else countOutcomes(counts, one, other, load<i32>(move, OFFSET), root);
  }
  const pending = load<i32>(state, PENDING) + 1;
  store<i32>(state, pending, PENDING);
  if (pending === 255 || weight > 1) flush(state, weight);
}

// @inline
function timeOfSample(number: f64): f64 {
  return origin + (number + 0.5) * interval;
}

/** Takes the samples that are due before `time`, and returns the time of the next. */
export function sampleBefore(time: f64): f64 {
  let next = timeOfSample(load<f64>(running));
  while (next < time) {
    // Two are left over, so that round-off in the division cannot take one too many.
    sample(time - next > LONGEST_RUN * interval ? floor((time - next) / interval) - 2 : 1);
    next = timeOfSample(load<f64>(running));
  }
  return next;
}

/** Any event but a hop of the bath or of a further tracer. */
function addRare(move: i32, from: usize, to: usize, changed: i32): void {
  const code = move & MOVE_MASK;
  const one = load<u8>(from);
  const other = code === CHANGE ? load<u8>(changed & 255, LETTERS) : load<u8>(to);
  store<u8>(to, one);
  store<u8>(from, other);
  if (tracer === from) tracer = to;
  else if (tracer === to) tracer = from;
  const count = running + 8 + 8 * load<u16>(kinds + 2 * ((code * letters + one) * letters + other));
  store<f64>(count, load<f64>(count) + 1);
}

export function add(count: i32): void {
  const cells = length * (width + 1);
  let next = timeOfSample(load<f64>(running));
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += 4) {
    if (next < load<f64>(2 * at, TIME)) next = sampleBefore(load<f64>(2 * at, TIME));
    const move = load<i32>(at, MOVE);
    let target = (move >> MOVE_BITS) + load<i32>(4 * (move & MOVE_MASK), STEPS);
    if (u32(target) >= u32(cells)) target += target < 0 ? cells : -cells;
    const from = load<usize>(4 * (move >> MOVE_BITS), PLACES);
    const to = load<usize>(4 * target, PLACES);
    if (from === tracer || !isAmong(HOPS, move)) addRare(move, from, to, load<i32>(at, OTHER));
    else {
      store<u8>(to, load<u8>(from));
      store<u8>(from, 0);
    }
  }
}
