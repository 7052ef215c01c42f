// The time for which each tracer-frame site is occupied. When the tracer moves, every particle's site gets the whole
// time since its last move. A hop in between moves the part before it from the site entered to the site left.
//
//   the batch   time f64[CAPACITY] | particle i32[] | move i32[]
//   the state   the time of the tracer's last move f64 | 8 × cell i32[particles + 1] | dwell f64[2 × cells + 4 × stride]
//
// Cells are as in lattice/memory.ts. `dwell` spans two periods and a margin, so that no index needs wrapping: its
// entry i belongs to the tracer-frame cell (i − 2 × stride) mod cells.

import { reserve } from './common/reserve';
import { SWAP_RIGHT } from './lattice/moves';

export const CAPACITY = 8192;
export const TIME = memory.data(8 * CAPACITY, 64);
export const PARTICLE = memory.data(4 * CAPACITY, 64);
export const MOVE = memory.data(4 * CAPACITY, 64);
const STEPS = memory.data(32, 32);
export const STATE: usize = 16 * CAPACITY + 4096;
/** Cells are kept times 8, as offsets in `dwell`. */
const PLACES = STATE + 8;

let stride = 0;
let cells = 0;
let particles = 0;
export let dwell: usize = 0;
export let totals: usize = 0;

export function setLattice(length: i32, width: i32, bath: i32): void {
  stride = width + 1;
  cells = length * stride;
  particles = bath;
  v128.store(STEPS, i32x4(8 * stride, -8 * stride, 8, -8));
  v128.store(STEPS, i32x4(8 * stride, -8 * stride, 8, -8), 16);
  dwell = PLACES + 8 * (particles / 2 + 1);
  totals = dwell + 8 * (2 * cells + 4 * stride);
  reserve(totals + 8 * cells);
}

export function place(particle: i32, cell: i32, time: f64): void {
  store<f64>(STATE, time);
  store<i32>(4 * particle, 8 * cell, PLACES);
}

/** The address in `dwell` that the lattice's cell 0 has in the tracer's present frame. */
// @inline
function frame(): usize {
  const tracer = load<i32>(PLACES) >> 3;
  return dwell + 8 * (cells + 2 * stride - tracer + (tracer % stride));
}

// @inline
function credit(site: usize, duration: f64): void {
  store<f64>(site, load<f64>(site) + duration);
}

function moveTracer(origin: usize, partner: i32, move: i32, time: f64): void {
  const duration = time - load<f64>(STATE);
  // The occupant of the pressure site is counted like the rest, but in the spare row, which is never read.
  for (let at: usize = 4, end: usize = 4 * particles; at <= end; at += 4)
    credit(origin + load<i32>(at, PLACES), duration);
  const left = move & ~7;
  const entered = left + load<i32>(4 * (move & 7), STEPS);
  store<f64>(STATE, time);
  store<i32>(4 * partner, left, PLACES);
  store<i32>(PLACES, entered < 0 ? entered + 8 * cells : entered >= 8 * cells ? entered - 8 * cells : entered);
}

export function add(count: i32): void {
  const end: usize = 4 * count;
  for (let at: usize = 0; at < end; at += 4) {
    const origin = frame();
    const since = load<f64>(STATE);
    for (; at < end; at += 4) {
      const particle = load<i32>(at, PARTICLE);
      const move = load<i32>(at, MOVE);
      if (particle === 0 || (move & 6) === SWAP_RIGHT) break;
      const left = move & ~7;
      const entered = left + load<i32>(4 * (move & 7), STEPS);
      const elapsed = load<f64>(2 * at, TIME) - since;
      credit(origin + left, elapsed);
      store<f64>(origin + entered, load<f64>(origin + entered) - elapsed);
      store<i32>(4 * particle, entered, PLACES);
    }
    if (at < end) moveTracer(origin, load<i32>(at, PARTICLE), load<i32>(at, MOVE), load<f64>(2 * at, TIME));
  }
}

/** Fills `totals` with each tracer-frame cell's occupied time up to `time`. */
export function total(time: f64): void {
  memory.fill(totals, 0, 8 * cells);
  let cell = cells - 2 * stride;
  for (let site = dwell; site < totals; site += 8) {
    credit(totals + 8 * cell, load<f64>(site));
    if (++cell === cells) cell = 0;
  }
  const shift = i32(frame() - dwell) + 8 * (cells - 2 * stride);
  for (let at: usize = 4; at <= usize(4 * particles); at += 4) {
    credit(totals + ((load<i32>(at, PLACES) + shift) % (8 * cells)), time - load<f64>(STATE));
  }
}
