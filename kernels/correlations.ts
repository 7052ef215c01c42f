// The integral of each tracer-frame site's occupation against two clocks, which are the lanes of one vector. Each
// belongs to one of the tracer's neighbours: it runs at one rate while that site is empty and at another while it is
// full, and jumps when the tracer moves there. When the tracer moves, every particle's site gets the clocks' whole
// readings, and they start again. A hop in between moves the readings so far from the site entered to the site left.
//
//   the batch    time f64[CAPACITY] | particle i32[] | move i32[]
//   the system   next i32[4 × sites], by direction | place i32[particles + 1]
//   the state    running f64[RUNNING] | sums f64x2[sites]
//   the answer   totals f64[2 × sites], one lane after the other
//
// Sites are the tracer's frame's, and the last is the pressure site. A place is 16 × site, plus the bit of each role
// that the site has. Only a particle and its direction are read from an event, so the shape of the lattice is in `next`.

import { reserve } from './common/reserve';
import { ENTER_PROBE, HOPS, isAmong, MOVE_MASK, SWAP_UP, SWAPS, UP } from './lattice/moves';

export const CAPACITY = 4096;
export const TIME = memory.data(8 * CAPACITY, 64);
export const PARTICLE = memory.data(4 * CAPACITY, 64);
export const MOVE = memory.data(4 * CAPACITY, 64);
/** By role, for its site empty and full: its rate, and its jump along x. */
const RATES = memory.data(64, 32);
const JUMPS = memory.data(32, 32);
/** By role: its place. */
const WATCHED = memory.data(16, 16);
/** Hops and then swaps by direction, and then how often each role's site has been filled. */
export const COUNTS = memory.data(8 * 12, 16);
const SWAP_COUNTS = 4;
const FILL_COUNTS = 8;
export const NEXT: usize = 16 * CAPACITY + 4096;

// The roles: the two neighbours, the site beneath the pressure site, and that site.
const BENEATH = 2;
const PROBE = 3;
const ROLES = 15;

// The running numbers, as offsets in the state.
const CLOCKS = 0;
const EARLIER_CLOCKS = 16;
/** The integral of the product of the rates of the pressure site and the site beneath it. */
const PAIR = 32;
const SINCE = 40;
const DISPLACEMENT = 48;
export const RUNNING = 8;

let sites = 0;
let particles = 0;
/** The bits of the roles whose sites are occupied. */
let occupied = 0;
export let places: usize = 0;
export let state: usize = 0;
export let totals: usize = 0;

export function setSize(siteCount: i32, bath: i32): void {
  sites = siteCount;
  particles = bath;
  places = NEXT + 16 * sites;
  state = places + 16 * (particles / 4 + 1);
  totals = state + 8 * RUNNING + 16 * sites;
  reserve(totals + 16 * sites);
  store<i32>(places, ROLES);
}

export function watch(role: i32, place: i32, empty: f64, full: f64): void {
  store<i32>(4 * role, place, WATCHED);
  store<f64>(16 * role, empty, RATES);
  store<f64>(16 * role + 8, full, RATES);
}

export function setJumps(lane: i32, hop: f64, swap: f64): void {
  store<f64>(16 * lane, hop, JUMPS);
  store<f64>(16 * lane + 8, swap, JUMPS);
}

export function place(particle: i32, at: i32, time: f64): void {
  store<f64>(state, time, SINCE);
  store<i32>(places + 4 * particle, at);
  occupied |= at & ROLES;
}

// @inline
function entryOf(table: usize, role: i32): f64 {
  return load<f64>(table + 16 * role + 8 * ((occupied >> role) & 1));
}

// @inline
function clockRates(): v128 {
  return f64x2.replace_lane(f64x2.splat(entryOf(RATES, 0)), 1, entryOf(RATES, 1));
}

// @inline
function clocksAt(time: f64): v128 {
  return f64x2.add(v128.load(state, CLOCKS), f64x2.mul(clockRates(), f64x2.splat(time - load<f64>(state, SINCE))));
}

export function pairAt(time: f64): f64 {
  return load<f64>(state, PAIR) + entryOf(RATES, BENEATH) * entryOf(RATES, PROBE) * (time - load<f64>(state, SINCE));
}

/** One clock's reading over the whole run. */
export function clockAt(lane: i32, time: f64): f64 {
  const both = f64x2.add(v128.load(state, EARLIER_CLOCKS), clocksAt(time));
  return lane ? f64x2.extract_lane(both, 1) : f64x2.extract_lane(both, 0);
}

export function displacement(): f64 {
  return load<f64>(state, DISPLACEMENT);
}

/** Brings the running numbers up to `time`, before their rates change. */
function advanceClocks(time: f64): void {
  v128.store(state, clocksAt(time), CLOCKS);
  store<f64>(state, pairAt(time), PAIR);
  store<f64>(state, time, SINCE);
}

// @inline
function credit(sums: usize, at: i32, clocks: v128): void {
  const sum = sums + (at & ~ROLES);
  v128.store(sum, f64x2.add(v128.load(sum), clocks));
}

// @inline
function debit(sums: usize, at: i32, clocks: v128): void {
  const sum = sums + (at & ~ROLES);
  v128.store(sum, f64x2.sub(v128.load(sum), clocks));
}

// @inline
function countEvents(kind: i32, events: i32): void {
  store<f64>(8 * kind, load<f64>(8 * kind, COUNTS) + f64(events), COUNTS);
}

// @inline
function setOccupied(roles: i32): void {
  const filled = roles & ~occupied;
  occupied = roles;
  if (filled) for (let role = 0; role <= PROBE; role++) countEvents(FILL_COUNTS + role, (filled >> role) & 1);
}

function moveTracer(direction: i32): void {
  if (direction < UP) {
    const clock = state + CLOCKS + 8 * direction;
    store<f64>(clock, load<f64>(clock) + entryOf(JUMPS, direction));
    store<f64>(state, displacement() + f64(1 - 2 * direction), DISPLACEMENT);
  }
  const clocks = v128.load(state, CLOCKS);
  const sums = state + 8 * RUNNING;
  const backwards = 4 * (direction ^ 1);
  let seen = 0;
  for (let at = places + 4, end = places + 4 * particles; at <= end; at += 4) {
    const left = load<i32>(at);
    credit(sums, left, clocks);
    const entered = load<i32>((left & ~ROLES) + backwards, NEXT);
    store<i32>(at, entered);
    seen |= entered;
  }
  setOccupied(seen & ROLES);
  v128.store(state, f64x2.add(v128.load(state, EARLIER_CLOCKS), clocks), EARLIER_CLOCKS);
  v128.store(state, f64x2.splat(0), CLOCKS);
}

/** Any event, including those that change a clock's rate. */
function addSlowly(particle: i32, code: i32, time: f64): void {
  advanceClocks(time);
  if (particle === 0 || isAmong(SWAPS, code)) {
    const direction = (code & 3) | (code >= SWAP_UP ? UP : 0);
    countEvents(direction + SWAP_COUNTS * i32(isAmong(SWAPS, code)), 1);
    moveTracer(direction);
    return;
  }
  const left = load<i32>(places + 4 * particle);
  const entered = isAmong(HOPS, code)
    ? load<i32>((left & ~ROLES) + 4 * (code & 3), NEXT)
    : load<i32>(4 * (code === ENTER_PROBE ? PROBE : BENEATH), WATCHED);
  credit(state + 8 * RUNNING, left, v128.load(state, CLOCKS));
  debit(state + 8 * RUNNING, entered, v128.load(state, CLOCKS));
  store<i32>(places + 4 * particle, entered);
  setOccupied(occupied ^ ((left ^ entered) & ROLES));
}

export function add(count: i32): void {
  const end: usize = 4 * count;
  const sums = state + 8 * RUNNING;
  const placeOf = places;
  for (let at: usize = 0; at < end; at += 4) {
    const settled = v128.load(state, CLOCKS);
    const rates = clockRates();
    const since = v128.load64_splat(state, SINCE);
    for (; at < end; at += 4) {
      const place = placeOf + 4 * load<i32>(at, PARTICLE);
      const code = load<i32>(at, MOVE);
      const left = load<i32>(place);
      // The tracer's place has every role, so that its hops end the loop too.
      if (left & ROLES || !isAmong(HOPS, code)) break;
      const entered = load<i32>(left + 4 * (code & 3), NEXT);
      if (entered & ROLES) break;
      const clocks = f64x2.add(settled, f64x2.mul(rates, f64x2.sub(v128.load64_splat(2 * at, TIME), since)));
      v128.store(sums + left, f64x2.add(v128.load(sums + left), clocks));
      v128.store(sums + entered, f64x2.sub(v128.load(sums + entered), clocks));
      store<i32>(place, entered);
    }
    if (at < end) addSlowly(load<i32>(at, PARTICLE), load<i32>(at, MOVE) & MOVE_MASK, load<f64>(2 * at, TIME));
  }
}

/** Fills `totals` with the integrals up to `time`. */
export function total(time: f64): void {
  const second = totals + 8 * sites;
  for (let site: usize = 0; site < usize(sites); site++) {
    store<f64>(totals + 8 * site, load<f64>(state + 16 * site, 8 * RUNNING));
    store<f64>(second + 8 * site, load<f64>(state + 16 * site, 8 * RUNNING + 8));
  }
  const clocks = clocksAt(time);
  for (let at = places + 4, end = places + 4 * particles; at <= end; at += 4) {
    const offset = 8 * (load<i32>(at) >> 4);
    store<f64>(totals + offset, load<f64>(totals + offset) + f64x2.extract_lane(clocks, 0));
    store<f64>(second + offset, load<f64>(second + offset) + f64x2.extract_lane(clocks, 1));
  }
}
