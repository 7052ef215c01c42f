// The time for which each tracer-frame site is occupied. A particle's stay is added up when it ends: when the particle
// hops, or when the tracer does, which shifts them all.
//
//   the batch   time f64[CAPACITY] | particle i32[] | move i32[]
//   the state   stays { since f64, cell i32, spare i32 }[particles + 1] | dwell f64[2 × cells + 4 × stride]
//
// Cells are as in lattice/memory.ts. `dwell` spans two periods and a margin, so that no index needs wrapping: its
// entry i belongs to the tracer-frame cell (i − 2 × stride) mod cells.

import { MOVE_BITS, SWAP_RIGHT } from './lattice/moves';
import { reserve } from './shared/reserve';

/** Few enough events that the copy of them stays in the first-level cache. */
export const CAPACITY = 1024;
export const TIME = memory.data(8 * CAPACITY, 64);
export const PARTICLE = memory.data(4 * CAPACITY, 64);
export const MOVE = memory.data(4 * CAPACITY, 64);
const STEPS = memory.data(32, 32);
export const STAYS: usize = 32768;
const CELL = 8;

let stride = 0;
let cells = 0;
let particles = 0;
export let dwell: usize = 0;
export let totals: usize = 0;

export function setLattice(length: i32, width: i32, bath: i32): void {
  stride = width + 1;
  cells = length * stride;
  particles = bath;
  v128.store(STEPS, i32x4(stride, -stride, 1, -1));
  v128.store(STEPS, i32x4(stride, -stride, 1, -1), 16);
  dwell = STAYS + 16 * (particles + 1);
  totals = dwell + 8 * (2 * cells + 4 * stride);
  reserve(totals + 8 * cells);
}

export function place(particle: i32, cell: i32, time: f64): void {
  store<f64>(16 * particle, time, STAYS);
  store<i32>(16 * particle, cell, STAYS + CELL);
}

/** The address in `dwell` that the lattice's cell 0 has in the tracer's present frame. */
// @inline
function frame(): usize {
  const tracer = load<i32>(STAYS + CELL);
  return dwell + 8 * (cells + 2 * stride - tracer + (tracer % stride));
}

// @inline
function endStay(origin: usize, stay: usize, cell: i32, time: f64): void {
  const site = origin + 8 * cell;
  store<f64>(site, load<f64>(site) + (time - load<f64>(stay, STAYS)));
  store<f64>(stay, time, STAYS);
}

function moveTracer(origin: usize, partner: i32, move: i32, time: f64): void {
  // The occupant of the pressure site is counted like the rest, but in the spare row, which is never read.
  for (let stay: usize = 16, end: usize = 16 * particles; stay <= end; stay += 16) {
    endStay(origin, stay, load<i32>(stay, STAYS + CELL), time);
  }
  const left = move >> MOVE_BITS;
  const entered = left + load<i32>(4 * (move & 7), STEPS);
  store<i32>(16 * partner, left, STAYS + CELL);
  store<i32>(STAYS + CELL, entered < 0 ? entered + cells : entered >= cells ? entered - cells : entered);
}

export function add(count: i32): void {
  let origin = frame();
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += 4) {
    const stay: usize = 16 * load<i32>(at, PARTICLE);
    const move = load<i32>(at, MOVE);
    const time = load<f64>(2 * at, TIME);
    if (stay === 0 || (move & 6) === SWAP_RIGHT) {
      moveTracer(origin, i32(stay >> 4), move, time);
      origin = frame();
      continue;
    }
    const left = move >> MOVE_BITS;
    endStay(origin, stay, left, time);
    store<i32>(stay, left + load<i32>(4 * (move & 7), STEPS), STAYS + CELL);
  }
}

/** Fills `totals` with each tracer-frame cell's occupied time up to `time`, stays that go on included. */
export function total(time: f64): void {
  memory.fill(totals, 0, 8 * cells);
  let cell = cells - 2 * stride;
  for (let site = dwell; site < totals; site += 8) {
    store<f64>(totals + 8 * cell, load<f64>(totals + 8 * cell) + load<f64>(site));
    if (++cell === cells) cell = 0;
  }
  const shift = i32((frame() - dwell) >> 3) - 2 * stride + cells;
  for (let stay: usize = 16; stay <= usize(16 * particles); stay += 16) {
    const site = totals + 8 * ((load<i32>(stay, STAYS + CELL) + shift) % cells);
    store<f64>(site, load<f64>(site) + (time - load<f64>(stay, STAYS)));
  }
}
