// The exclusion process in continuous time, by uniformisation: attempts come as a Poisson process of constant rate,
// each picks a slot, and most slots are one mover and one direction. The last slots are the tracer's and the
// pressure site's. The memory layout is in lattice/memory.ts.

import { reserve } from './common/reserve';
import { chooseSlots, drawBits, drawWaits, IDLE, idleChoices, uniform } from './lattice/draws';
import {
  BLOCK,
  BLOCKED,
  CAPACITY,
  CHOICES,
  MOVE,
  PARKED,
  PARTICLE,
  SPECIAL,
  SPECIAL_MOVE,
  STEPS,
  TICKS,
  TIME,
  WAITS,
} from './lattice/memory';
import { ENTER_PROBE, LEAVE_PROBE, MOVE_BITS, SWAP_RIGHT } from './lattice/moves';

export { spareLeft } from './lattice/draws';
export { BLOCKED, GENERATOR, MOVE, PARTICLE, RANDOM_END, SPECIAL, TIME } from './lattice/memory';

const MAX_BLOCKS_PER_BATCH = 256;

let stride = 0;
let cells = 0;
let particles = 0;
let moverCount = 0;
let holesMove = false;
let directionBits = 0;
let probeOffset = 0;
let movers: usize = 0;
let ids: usize = 0;
export let latticeEnd: usize = 0;

let slots: u32 = 0;
let specialRate: f64 = 0;
let rightRate: f64 = 0;
let leftRate: f64 = 0;
let hopChance: f64 = 0;
let swapChance: f64 = 0;
let entryRate: f64 = 0;
let meanTicks: f32 = 0;
let tick: f64 = 0;

export let tracer = 0;
/** The particle on the pressure site, or 0. */
export let occupant = 0;
export let attempt = BLOCK;
export let blockStart: f64 = 0;
export let blockTicks = 0;
export let clock = 0;

export let count = 0;
export let specialCount = 0;

/** `probeColumn` is in [0, length), or −1 without a pressure site. */
export function setLattice(length: i32, width: i32, bath: i32, probeColumn: i32): void {
  stride = width + 1;
  cells = length * stride;
  particles = bath;
  const holes = length * width - 1 - bath + i32(probeColumn >= 0);
  holesMove = holes < bath;
  moverCount = holesMove ? holes : bath;
  directionBits = width > 1 ? 2 : 1;
  probeOffset = probeColumn * stride + width - 1;
  movers = BLOCKED + ((cells + 15) & ~15);
  ids = movers + 4 * moverCount + 32;
  latticeEnd = ids + (holesMove ? 4 * cells : 0);
  reserve(latticeEnd);
}

/** Sets the rates, and returns whether anything can ever move. */
export function setRates(p: f64, q: f64, epsilon: f64, lambda: f64): bool {
  const hopFactor: f64 = holesMove && moverCount === 0 ? 0 : 1;
  const swapFactor: f64 = particles > 0 ? epsilon : 0;
  const factor = max(hopFactor, swapFactor);
  rightRate = p * factor;
  leftRate = q * factor;
  hopChance = hopFactor / factor;
  swapChance = swapFactor / factor;
  entryRate = particles > 0 ? lambda : 0;
  const wanted = rightRate + leftRate + (entryRate > 0 ? entryRate + 1 : 0);
  const bathSlots = moverCount << directionBits;
  specialRate = bathSlots > 0 ? ceil(wanted) : wanted;
  slots = bathSlots > 0 ? bathSlots + u32(specialRate) : 1;
  const attemptRate = (f64(bathSlots) + specialRate) / (1 - f64(idleChoices(slots)) / 4294967296.0);
  if (attemptRate < 1e-200) return false;
  // A tick is a power of two, so that times add exactly, and the mean wait is from 2^17 to 2^18 of them.
  tick = reinterpret<f64>(reinterpret<u64>(1 / attemptRate) & 0x7ff0000000000000) / 131072;
  meanTicks = f32(1 / attemptRate / tick);
  return true;
}

/** Puts the tracer at x = 0, and the bath on sites chosen uniformly. */
export function place(tracerRow: i32): void {
  tracer = tracerRow - 1;
  let sitesLeft = (cells / stride) * (stride - 1) - 1;
  let placed = 0;
  let mover = 1;
  for (let cell = 0; cell < cells; cell++) {
    store<u8>(BLOCKED + cell, 1);
    if (cell === tracer || cell % stride === stride - 1) continue;
    const filled = uniform() * sitesLeft-- < particles - placed;
    if (filled) placed++;
    if (filled && holesMove) store<i32>(ids + 4 * cell, placed);
    if (filled === holesMove) store<u8>(BLOCKED + cell, 0);
    else store<i32>(movers + 4 * mover++, cell);
  }
  if (mover <= moverCount) store<i32>(movers + 4 * mover, PARKED);
}

/** The cell of a bath particle when particles move; the particle on a cell, or 0, when holes do. */
export function locate(key: i32): i32 {
  if (holesMove) return load<u8>(BLOCKED + key) ? 0 : load<i32>(ids + 4 * key);
  return load<i32>(movers + 4 * key);
}

export function movesHoles(): bool {
  return holesMove;
}

// @inline
function wrap(cell: i32): i32 {
  return cell < 0 ? cell + cells : cell >= cells ? cell - cells : cell;
}

// @inline
function holdsBath(cell: i32): bool {
  return cell !== tracer && bool(load<u8>(BLOCKED + cell)) !== holesMove;
}

/** Moves the mover at one cell to another, and returns its number. The search is short beside the bath's work. */
function relocate(from: i32, to: i32): i32 {
  const wanted = i32x4.splat(from);
  let at = movers + 4;
  while (!v128.any_true(i32x4.eq(v128.load(at), wanted))) at += 16;
  at += 4 * ctz(i32x4.bitmask(i32x4.eq(v128.load(at), wanted)));
  store<i32>(at, to);
  return i32(at - movers) >> 2;
}

/** Until a row is finished, its particle is held as base + 4 × particle + direction: a mover's address, if particles move. */
// @inline
function particleBase(): i32 {
  return holesMove ? 0 : i32(movers);
}

// @inline
function emitSpecial(particle: i32, cell: i32, move: i32): void {
  store<i32>(TICKS + 4 * count, clock);
  store<i32>(PARTICLE + 4 * count, particleBase() + 4 * particle);
  store<i32>(MOVE + 4 * count, cell);
  store<u8>(SPECIAL_MOVE + specialCount, move);
  store<i32>(SPECIAL + 4 * specialCount++, count++);
}

/** `direction` is 0 for right and 1 for left; `chance` is uniform in [0, 1). */
function tryTracer(direction: i32, chance: f64): void {
  const target = wrap(tracer + (direction ? -stride : stride));
  const swaps = holdsBath(target);
  if (chance >= (swaps ? swapChance : hopChance)) return;
  let partner = 0;
  if (swaps !== holesMove) {
    // The target holds a mover, which takes the tracer's place. Both cells stay blocked.
    const mover = relocate(target, tracer);
    if (swaps) partner = mover;
  } else {
    store<u8>(BLOCKED + tracer, 0);
    store<u8>(BLOCKED + target, 1);
    if (swaps) {
      partner = load<i32>(ids + 4 * target);
      store<i32>(ids + 4 * tracer, partner);
    }
  }
  emitSpecial(partner, tracer, swaps ? SWAP_RIGHT + direction : direction);
  tracer = target;
}

function tryProbe(entering: bool): void {
  const beneath = wrap(tracer - (tracer % stride) + probeOffset);
  if (entering !== (occupant === 0) || entering !== holdsBath(beneath)) return;
  const moverLeaves = entering !== holesMove;
  const mover = moverLeaves ? relocate(beneath, PARKED) : relocate(PARKED, beneath);
  store<u8>(BLOCKED + beneath, u8(!moverLeaves));
  if (entering) {
    occupant = holesMove ? load<i32>(ids + 4 * beneath) : mover;
    emitSpecial(occupant, beneath, ENTER_PROBE);
  } else {
    if (holesMove) store<i32>(ids + 4 * beneath, occupant);
    emitSpecial(occupant, beneath + 1, LEAVE_PROBE);
    occupant = 0;
  }
}

function trySpecial(): void {
  if (load<i32>(4 * (attempt - 1), CHOICES) === IDLE) return;
  const pick = uniform() * specialRate;
  const tracerRate = rightRate + leftRate;
  if (pick < rightRate) tryTracer(0, pick / rightRate);
  else if (pick < tracerRate) tryTracer(1, (pick - rightRate) / leftRate);
  else if (entryRate > 0 && pick < tracerRate + entryRate + 1) tryProbe(pick < tracerRate + entryRate);
}

/**
 * The hot loop: bath attempts up to `end`. Returns true where it stops at another slot instead.
 * It has no branch on acceptance: every attempt writes its row, and only an accepted one moves the cursor on.
 */
// @inline
function tryBath(end: i32, holes: bool): bool {
  const cellCount = u32(cells);
  const idOfCell = ids;
  const stop: usize = 4 * end;
  let at: usize = 4 * attempt;
  let out: usize = 4 * count;
  let now = clock;
  let slot = 0;
  while (at < stop) {
    slot = load<i32>(at, CHOICES);
    now += load<i32>(at, WAITS);
    const step = load<i32>(at, STEPS);
    at += 4;
    if (slot < 0) break;
    const from = load<i32>(slot & ~3);
    let to = from + step;
    if (u32(to) >= cellCount) {
      if (from === PARKED) continue;
      to += to < 0 ? cellCount : -cellCount;
    }
    const refused = i32(load<u8>(to, BLOCKED));
    store<u8>(from, refused, BLOCKED);
    store<u8>(to, 1, BLOCKED);
    store<i32>(slot & ~3, select(from, to, refused));
    store<i32>(out, now, TICKS);
    if (holes) {
      const particle = load<i32>(idOfCell + 4 * to);
      store<i32>(idOfCell + 4 * from, particle);
      store<i32>(out, (particle << 2) | ((slot & 3) ^ 1), PARTICLE);
      store<i32>(out, to, MOVE);
    } else {
      store<i32>(out, slot, PARTICLE);
      store<i32>(out, from, MOVE);
    }
    out += 4 * (refused ^ 1);
  }
  attempt = i32(at >> 2);
  count = i32(out >> 2);
  clock = now;
  return slot < 0;
}

function runBlock(end: i32): void {
  // A constant argument gives each case a loop of its own.
  if (holesMove) while (tryBath(end, true)) trySpecial();
  else while (tryBath(end, false)) trySpecial();
}

// @inline
function timeAt(ticks: i32): f64 {
  return blockStart + f64(ticks) * tick;
}

/** The first attempt of the block that comes after `limit`. */
function firstAttemptAfter(limit: f64): i32 {
  if (timeAt(blockTicks) <= limit) return BLOCK;
  let index = attempt;
  for (let now = clock + load<i32>(WAITS + 4 * index); timeAt(now) <= limit; now += load<i32>(WAITS + 4 * index))
    index++;
  return index;
}

/** Turns the rows from `first` on into their final form, four at a time. */
function finishRows(first: i32): void {
  const origin = f64x2.splat(blockStart);
  const unit = f64x2.splat(tick);
  const directionMask = i32x4.splat(3);
  const base = i32x4.splat(particleBase());
  for (let at: usize = 4 * first, end: usize = 4 * count; at < end; at += 16) {
    const slot = v128.load(at, PARTICLE);
    v128.store(at, v128.or(i32x4.shl(v128.load(at, MOVE), MOVE_BITS), v128.and(slot, directionMask)), MOVE);
    v128.store(at, i32x4.shr_u(i32x4.sub(slot, base), 2), PARTICLE);
    const early = f64x2.convert_low_i32x4_s(v128.load64_zero(at, TICKS));
    const late = f64x2.convert_low_i32x4_s(v128.load64_zero(at, TICKS + 8));
    v128.store(2 * at, f64x2.add(origin, f64x2.mul(early, unit)), TIME);
    v128.store(2 * at, f64x2.add(origin, f64x2.mul(late, unit)), TIME + 16);
  }
}

/** Fills a batch with events no later than `limit`, and returns the time up to which it is complete. */
export function advance(limit: f64): f64 {
  count = 0;
  specialCount = 0;
  for (let blocks = 0; blocks < MAX_BLOCKS_PER_BATCH && count <= CAPACITY - BLOCK; blocks++) {
    if (attempt === BLOCK) {
      blockStart = timeAt(blockTicks);
      drawBits();
      chooseSlots(slots, moverCount << directionBits, directionBits, stride, movers);
      blockTicks = drawWaits(meanTicks);
      attempt = 0;
      clock = 0;
    }
    const first = count;
    const firstSpecial = specialCount;
    runBlock(firstAttemptAfter(limit));
    finishRows(first);
    // Special moves take three bits, so they are added afterwards.
    for (let entry = firstSpecial; entry < specialCount; entry++) {
      const at = 4 * load<i32>(4 * entry, SPECIAL);
      store<i32>(at, load<i32>(at, MOVE) | load<u8>(entry, SPECIAL_MOVE), MOVE);
    }
    if (attempt < BLOCK) return limit;
  }
  return timeAt(clock);
}
