// The broad phase of collision detection: before each step, short lists of the disks that may hit something.
// The tests only ever err towards listing a disk, and they have no branches, since their outcomes are random.

import {
  COLLISION_CANDIDATES,
  get,
  getInt,
  ID,
  LARGE_TRACERS,
  NEAR_NEXT,
  RADIUS,
  SET_LANES,
  START_X,
  set,
  setInt,
  TRACER_SLOT,
  VX,
  VY,
  WALL_BOUND,
  X,
  Y,
} from './memory';
import {
  diskCount,
  dt,
  dtLanes,
  inverseLength,
  largestRadius,
  largeTracerCount,
  length,
  Walls,
  wallLanes,
  walls,
} from './system';

/** Slots past the last that repeat the first, one period on, so that vectors can run over the seam. */
const GHOSTS: i32 = 4;
/** Asking more than this many whether they are near costs more than it saves. */
const FEW_LARGE_TRACERS: i32 = 4;

/** No disk has had a larger |vx| in this step. */
export let topSpeed: f64 = 0;
/** The length of WALL_BOUND: the disks whose present lines leave the channel within the step. */
export let wallBoundCount: i32 = 0;
/** The length of NEAR_NEXT: the disks that start within `reach()` of the next. */
let nearNextCount: i32 = 0;

export function tabulateLanes(): void {
  for (let mask = 0; mask < 16; mask++) {
    for (let lane = 0, found = 0; lane < 4; lane++) if (mask & (1 << lane)) setInt(SET_LANES, 4 * mask + found++, lane);
  }
}

/** Disks of the bath's size that start the step further apart in x than this cannot meet. */
// @inline
export function reach(): f64 {
  return 1 + 2 * topSpeed * dt;
}

/** The same for one disk and any other. It is longer only near a large tracer, so the rest of the bath pays nothing. */
// @inline
export function reachOf(slot: i32): f64 {
  if (largeTracerCount === 0) return reach();
  const longest = reach() - 1 + get(RADIUS, getInt(ID, slot)) + largestRadius;
  if (largeTracerCount > FEW_LARGE_TRACERS) return longest;
  for (let row = 0; row < largeTracerCount; row++) {
    const dx = get(START_X, getInt(TRACER_SLOT, getInt(LARGE_TRACERS, row))) - get(START_X, slot);
    if (abs(dx - length * nearest(dx * inverseLength)) < longest) return longest;
  }
  return reach();
}

// @inline
export function noteSpeed(vx: f64): void {
  if (abs(vx) > topSpeed) topSpeed = abs(vx);
}

/** Appends those of four slots whose lanes are set in `low` and `high`, and returns the list's new length. */
// @inline
function append(list: usize, count: i32, firstSlots: v128, low: v128, high: v128): i32 {
  const mask = i32x4.bitmask(v128.shuffle<i32>(low, high, 0, 2, 4, 6));
  v128.store(list + (usize(count) << 2), i32x4.add(v128.load(usize(mask) << 4, SET_LANES), firstSlots));
  return count + popcnt(mask);
}

// @inline
function withoutGhosts(list: usize, count: i32): i32 {
  let kept = count;
  while (kept > 0 && getInt(list, kept - 1) >= diskCount) kept--;
  return kept;
}

// @inline
function leavesChannel(y: v128, vy: v128, duration: v128, wall: v128): v128 {
  return f64x2.gt(f64x2.abs(f64x2.add(y, f64x2.mul(vy, duration))), wall);
}

// @inline
function copyGhosts(): void {
  for (let slot = 0; slot < GHOSTS; slot++) {
    set(X, diskCount + slot, get(X, slot) + length);
    set(Y, diskCount + slot, get(Y, slot));
    set(VX, diskCount + slot, get(VX, slot));
    set(VY, diskCount + slot, get(VY, slot));
  }
}

// @inline
function findTopSpeed(): void {
  let fastest = f64x2.splat(0);
  for (let at: usize = 0, end = usize(diskCount) << 3; at < end; at += 32) {
    fastest = f64x2.pmax(fastest, f64x2.pmax(f64x2.abs(v128.load(at, VX)), f64x2.abs(v128.load(at, VX + 16))));
  }
  topSpeed = f64x2.extract_lane(f64x2.pmax(fastest, v128.shuffle<f64>(fastest, fastest, 1, 0)), 0);
}

/** Makes the lists for the next step. They hold only if the disks are in order of x, which is what it returns. */
export function listCandidates(): bool {
  copyGhosts();
  findTopSpeed();
  const duration = dtLanes;
  const wall = wallLanes;
  const range = f64x2.splat(reach());
  let slots = i32x4.splat(0);
  let gapSigns = f64x2.splat(0);
  let wallBound = 0;
  let close = 0;
  for (let at: usize = 0, end = usize(diskCount) << 3; at < end; at += 32) {
    const lowLeaves = leavesChannel(v128.load(at, Y), v128.load(at, VY), duration, wall);
    const highLeaves = leavesChannel(v128.load(at, Y + 16), v128.load(at, VY + 16), duration, wall);
    wallBound = append(WALL_BOUND, wallBound, slots, lowLeaves, highLeaves);

    const lowX = v128.load(at, X);
    const highX = v128.load(at, X + 16);
    const lowGaps = f64x2.sub(v128.load(at, X + 8), lowX);
    const highGaps = f64x2.sub(v128.load(at, X + 24), highX);
    v128.store(at, lowX, START_X);
    v128.store(at, highX, START_X + 16);
    gapSigns = v128.or(gapSigns, v128.or(lowGaps, highGaps));
    close = append(NEAR_NEXT, close, slots, f64x2.lt(lowGaps, range), f64x2.lt(highGaps, range));
    slots = i32x4.add(slots, i32x4.splat(4));
  }
  wallBoundCount = withoutGhosts(WALL_BOUND, wallBound);
  nearNextCount = withoutGhosts(NEAR_NEXT, close);
  return i64x2.bitmask(gapSigns) === 0;
}

// @inline
function gather(column: usize, first: i32, second: i32): v128 {
  return v128.shuffle<f64>(v128.load(column + (usize(first) << 3)), v128.load(column + (usize(second) << 3)), 0, 2);
}

/** For two slots at once: whether the disk may touch one ahead of it, unless a third deflects either. */
// @inline
function mayCollide(a: i32, b: i32): v128 {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const duration = dtLanes;
  const wall = wallLanes;

  const x = gather(X, a, b);
  const vx = gather(VX, a, b);
  const closingX = f64x2.pmax(f64x2.sub(vx, gather(VX + 8, a, b)), zero);
  const leastDx = f64x2.pmax(f64x2.sub(f64x2.sub(gather(X + 8, a, b), x), f64x2.mul(closingX, duration)), zero);

  const y = gather(Y, a, b);
  const vy = gather(VY, a, b);
  const nextY = gather(Y + 8, a, b);
  const nextVy = gather(VY + 8, a, b);
  const dy = f64x2.sub(nextY, y);
  const straight = f64x2.pmax(v128.xor(f64x2.sub(vy, nextVy), v128.xor(dy, f64x2.abs(dy))), zero);
  // A specular wall can turn a disk towards the other; any other wall can also speed it up without limit.
  const gain = f64x2.splat(walls === Walls.Specular ? 0 : Infinity);
  const rebounding = f64x2.add(f64x2.add(f64x2.abs(vy), f64x2.abs(nextVy)), gain);
  const bounces = v128.or(leavesChannel(y, vy, duration, wall), leavesChannel(nextY, nextVy, duration, wall));
  const closingY = v128.bitselect(rebounding, straight, bounces);
  const leastDy = f64x2.pmax(f64x2.sub(f64x2.abs(dy), f64x2.mul(closingY, duration)), zero);

  const meetsNext = f64x2.lt(f64x2.add(f64x2.mul(leastDx, leastDx), f64x2.mul(leastDy, leastDy)), one);
  const furthestGain = f64x2.mul(f64x2.add(vx, f64x2.splat(topSpeed)), duration);
  const nearsAnother = f64x2.lt(f64x2.sub(f64x2.sub(gather(X + 16, a, b), x), furthestGain), one);
  return v128.or(meetsNext, nearsAnother);
}

/** Narrows NEAR_NEXT down to COLLISION_CANDIDATES, the disks worth an exact prediction, and returns their number. */
// @inline
export function listCollisionCandidates(): i32 {
  const count = nearNextCount;
  let listed = 0;
  setInt(NEAR_NEXT, count, 0);
  for (let row = 0; row < count; row += 2) {
    const first = getInt(NEAR_NEXT, row);
    const second = getInt(NEAR_NEXT, row + 1);
    const mask = i64x2.bitmask(mayCollide(first, second));
    setInt(COLLISION_CANDIDATES, listed, first);
    listed += mask & 1;
    setInt(COLLISION_CANDIDATES, listed, second);
    listed += (mask >> 1) & i32(row + 1 < count);
  }
  return listed;
}
