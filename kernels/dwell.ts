// The time for which each tracer-frame site is occupied. When the frame moves, every particle's site gets the whole
// time since it last did. A hop in between moves the part before it from the site entered to the site left.
//
//   the batch   time f64[CAPACITY] | particle i32[] | move i32[] | other i32[]
//   the state   places i32[ids] | weights f64[ids], 1 if the particle is counted and otherwise 0
//               | offsets i32[cells] | sums f64[2 × length × rows] | totals f64[length × rows]
//
// Cells are as in lattice/memory.ts. So that no index needs wrapping, `sums` has a column for each difference of x from
// −length on. Its rows are the lattice's, or, where the frame follows the tracer round periodic sides, one for each
// difference of y from −width on. A place is a cell's offset in such a table.

import { reserve } from './common/reserve';
import { CHANGE, HOPS, isAmong, MOVE_BITS, MOVE_MASK, SWAPS } from './lattice/moves';

export const CAPACITY = 8192;
export const TIME = memory.data(8 * CAPACITY, 64);
export const PARTICLE = memory.data(4 * CAPACITY, 64);
export const MOVE = memory.data(4 * CAPACITY, 64);
export const OTHER = memory.data(4 * CAPACITY, 64);
/** For each letter's character code, 1 if it is counted. */
export const COUNTED = memory.data(256, 64);
/** 8 × the change of cell for each code. */
export const STEPS = memory.data(4 * (MOVE_MASK + 1), 64);
const PLACES: usize = 20 * CAPACITY + 4096;
/** None of these bits is set in the code of a hop that stays between the sides. */
const RARE_CODE = 12;

let length = 0;
let stride = 0;
let cells = 0;
let rows = 0;
let tracers = 0;
let particleCount = 0;
let followsRows = false;
/** Whether any but the whole bath may be counted. */
let selective = false;
let weights: usize = 0;
let offsets: usize = 0;
export let sums: usize = 0;
export let totals: usize = 0;

/** The first tracer's cell, and when the frame last moved. */
let tracer = 0;
export let since: f64 = 0;

export function setLattice(columns: i32, width: i32, driven: i32, ids: i32, followingRows: bool, some: bool): void {
  length = columns;
  stride = width + 1;
  cells = length * stride;
  rows = followingRows ? 2 * width : stride;
  tracers = driven;
  selective = some;
  followsRows = followingRows;
  weights = (PLACES + 4 * ids + 7) & ~7;
  offsets = weights + 8 * ids;
  sums = (offsets + 4 * cells + 7) & ~7;
  totals = sums + 16 * length * rows;
  reserve(totals + 8 * length * rows);
  for (let cell = 0; cell < cells; cell++)
    store<i32>(offsets + 4 * cell, 8 * ((cell / stride) * rows + (cell % stride)));
}

// Cells are kept times 8, which between walls is also their place.

// @inline
function placeOf(cell: i32): i32 {
  return load<i32>(offsets + (cell >> 1));
}

// @inline
function weightOf(particle: i32): f64 {
  return load<f64>(weights + 8 * particle);
}

export function place(particle: i32, cell: i32, letter: i32): void {
  if (particle === 0) tracer = 8 * cell;
  else store<f64>(weights + 8 * particle, f64(load<u8>(letter, COUNTED)));
  store<i32>(4 * particle, placeOf(8 * cell), PLACES);
  particleCount = max(particleCount, particle + 1);
}

/** The address in `sums` that the lattice's cell 0 has in the present frame. */
// @inline
function frame(): usize {
  return sums + 8 * (length * rows + (followsRows ? stride - 1 : (tracer >> 3) % stride)) - placeOf(tracer);
}

// @inline
function source(move: i32): i32 {
  return (move >> (MOVE_BITS - 3)) & ~7;
}

// @inline
function destination(move: i32, period: i32): i32 {
  let cell = source(move) + load<i32>(4 * (move & MOVE_MASK), STEPS);
  if (u32(cell) >= u32(period)) cell += cell < 0 ? period : -period;
  return cell;
}

// @inline
function credit(site: usize, duration: f64): void {
  store<f64>(site, load<f64>(site) + duration);
}

// @inline
function hop(origin: usize, particle: i32, left: i32, entered: i32, elapsed: f64): void {
  credit(origin + left, elapsed);
  store<f64>(origin + entered, load<f64>(origin + entered) - elapsed);
  store<i32>(4 * particle, entered, PLACES);
}

// @inline
function creditAll(origin: usize, duration: f64): void {
  const end: usize = 4 * particleCount;
  if (!selective) for (let at: usize = 4 * tracers; at < end; at += 4) credit(origin + load<i32>(at, PLACES), duration);
  else
    for (let at: usize = 4; at < end; at += 4)
      credit(origin + load<i32>(at, PLACES), duration * load<f64>(weights + 2 * at));
}

/** The occupant of the pressure site is counted like the rest, but in the spare row, which is never read. */
function addRare(origin: usize, particle: i32, move: i32, other: i32, time: f64): void {
  const from = source(move);
  if ((move & MOVE_MASK) === CHANGE) {
    const before = weightOf(particle);
    place(particle, from >> 3, other & 255);
    credit(origin + placeOf(from), (before - weightOf(particle)) * (time - since));
    return;
  }
  const to = destination(move, 8 * cells);
  const swaps = isAmong(SWAPS, move);
  const ofFirst = particle === 0 || (swaps && from === tracer);
  if (ofFirst && (followsRows || abs(to - from) > 8)) {
    creditAll(origin, time - since);
    since = time;
  }
  if (swaps) hop(origin, particle, placeOf(to), placeOf(from), (time - since) * weightOf(particle));
  const stepper = swaps ? other : particle;
  if (ofFirst) tracer = to;
  else hop(origin, stepper, placeOf(from), placeOf(to), (time - since) * weightOf(stepper));
}

/** Constant arguments give the usual cases shorter loops. */
// @inline
function addRows(count: i32, weighted: bool, periodic: bool): void {
  const end: usize = 4 * count;
  const period = 8 * cells;
  const weightOfId = weights;
  for (let at: usize = 0; at < end; at += 4) {
    const origin = frame();
    const start = since;
    for (; at < end; at += 4) {
      const particle = load<i32>(at, PARTICLE);
      const move = load<i32>(at, MOVE);
      if (particle === 0 || (periodic ? !isAmong(HOPS, move) : (move & RARE_CODE) !== 0)) break;
      const from = source(move);
      const to = destination(move, period);
      const elapsed = load<f64>(2 * at, TIME) - start;
      const counted = weighted ? elapsed * load<f64>(weightOfId + 8 * particle) : elapsed;
      hop(origin, particle, periodic ? placeOf(from) : from, periodic ? placeOf(to) : to, counted);
    }
    if (at < end)
      addRare(origin, load<i32>(at, PARTICLE), load<i32>(at, MOVE), load<i32>(at, OTHER), load<f64>(2 * at, TIME));
  }
}

/** For where all that hops, but for the first tracer, is counted. */
export function addForAll(count: i32): void {
  addRows(count, false, false);
}

export function addForSome(count: i32): void {
  addRows(count, true, false);
}

export function addForPeriodic(count: i32): void {
  addRows(count, true, true);
}

// @inline
function totalAt(column: i32, row: i32): usize {
  return totals + 8 * ((column % length) * stride + (followsRows ? row % (stride - 1) : row));
}

/** Fills `totals` with the occupied times up to `time`, by cell. The tracer is in row 0 if `followsRows`. */
export function total(time: f64): void {
  if (followsRows) {
    memory.fill(totals, 0, 8 * cells);
    for (let column = 0, site = sums; column < 2 * length; column++)
      for (let row = 0; row < rows; row++, site += 8) credit(totalAt(column, row), load<f64>(site));
  } else {
    // `given` asks for the totals whenever its condition changes, so the usual case is spared the divisions.
    for (let at: usize = 0, period: usize = 8 * cells; at < period; at += 8)
      store<f64>(totals + at, load<f64>(sums + at) + load<f64>(sums + period + at));
  }
  const shift = i32(frame() - sums);
  for (let particle = 1; particle < particleCount; particle++) {
    const entry = (load<i32>(4 * particle, PLACES) + shift) >> 3;
    credit(totalAt(entry / rows, entry % rows), (time - since) * weightOf(particle));
  }
}
