// The impacts of one step, one at a time and earliest first.
//
// A bounce that keeps vx cannot bring a disk nearer in x to any other. So it stays out of the queue, and is applied
// afterwards, unless the disk comes near enough in x to touch another: from then on the disk is "watched".

import {
  COLLISION_CANDIDATES,
  get,
  getInt,
  ID,
  INVERSE_MASS,
  LARGE_TRACERS,
  RADIUS,
  START_X,
  set,
  TRACER_SLOT,
  VX,
  VY,
  WALL_BOUND,
  WATCHED,
  X,
  Y,
} from './memory';
import { cancel, schedule, takeEarliest, takenOther, takenShift, takenSlot, takenTime } from './queue';
import { Code, noteTurn, recordImpact } from './records';
import { listCollisionCandidates, noteSpeed, reach, reachOf, wallBoundCount } from './shortlists';
import { diskCount, dt, largeTracerCount, length, steps, Walls, walls } from './system';
import { bounce, bounceUntil, hitsWallBy, wallTime } from './walls';

/** Contact leaves a pair overlapping by round-off; one that approaches more slowly than this is left alone. */
const LEAST_APPROACH: f64 = 1e-12;

// @inline
function predictWall(slot: i32, now: f64): void {
  if (hitsWallBy(slot, dt)) schedule(wallTime(slot, now, dt), slot, slot, 0);
}

function watch(slot: i32, now: f64): void {
  if (get(WATCHED, slot) > steps) return;
  set(WATCHED, slot, steps + 1);
  if (!hitsWallBy(slot, dt)) return;
  bounceUntil(slot, now);
  predictWall(slot, now);
}

function predictPair(slot: i32, other: i32, shift: f64, now: f64): void {
  const wx = get(VX, other) - get(VX, slot);
  const startDx = get(X, other) - get(X, slot) + shift;
  const dx = startDx + wx * now;
  const endDx = startDx + wx * dt;
  const contact = get(RADIUS, getInt(ID, slot)) + get(RADIUS, getInt(ID, other));
  const staysAhead = i32(dx >= contact) & i32(endDx >= contact);
  const staysBehind = i32(dx <= -contact) & i32(endDx <= -contact);
  if (staysAhead | staysBehind | i32(slot === other)) return;
  watch(slot, now);
  watch(other, now);
  const wy = get(VY, other) - get(VY, slot);
  const dy = get(Y, other) - get(Y, slot) + wy * now;
  const approach = -(dx * wx + dy * wy);
  const clearance = dx * dx + dy * dy - contact * contact;
  const discriminant = approach * approach - (wx * wx + wy * wy) * clearance;
  if (i32(approach <= LEAST_APPROACH) | i32(discriminant <= 0)) return;
  // This form of the smaller root loses no digits near contact.
  const time = clearance > 0 ? now + clearance / (sqrt(discriminant) + approach) : now;
  if (time <= dt) schedule(time, slot, other, shift);
}

/** Tries every disk within `range` on one side, round the ring as often as it takes, but for one image of `except`. */
// @inline
function predictSide(slot: i32, side: i32, range: f64, now: f64, except: i32, exceptShift: f64): void {
  const x = get(START_X, slot);
  let shift: f64 = 0;
  for (let other = slot + side; ; other += side) {
    if (u32(other) >= u32(diskCount)) {
      other -= side * diskCount;
      shift += f64(side) * length;
    }
    if (f64(side) * (get(START_X, other) + shift - x) >= range) break;
    if (other !== except || shift !== exceptShift) predictPair(slot, other, shift, now);
  }
}

function predictPairs(slot: i32, now: f64, except: i32, exceptShift: f64): void {
  const range = reachOf(slot);
  predictSide(slot, 1, range, now, except, exceptShift);
  predictSide(slot, -1, range, now, except, exceptShift);
}

/** Looks ahead for a disk that has just left `partner`, which it cannot hit again before something else. */
// @inline
function predictAfresh(slot: i32, now: f64, partner: i32, shift: f64): void {
  predictWall(slot, now);
  predictPairs(slot, now, partner, shift);
}

// @inline
function deflect(slot: i32, time: f64, px: f64, py: f64): void {
  const inverseMass = get(INVERSE_MASS, getInt(ID, slot));
  const vxGain = px * inverseMass;
  const vyGain = py * inverseMass;
  set(VX, slot, get(VX, slot) + vxGain);
  set(VY, slot, get(VY, slot) + vyGain);
  set(X, slot, get(X, slot) - vxGain * time);
  set(Y, slot, get(Y, slot) - vyGain * time);
  noteSpeed(get(VX, slot));
  noteTurn(slot, time);
  cancel(slot);
}

// @inline
function collide(slot: i32, other: i32, shift: f64, time: f64): void {
  const wx = get(VX, other) - get(VX, slot);
  const wy = get(VY, other) - get(VY, slot);
  const dx = get(X, other) - get(X, slot) + shift + wx * time;
  const dy = get(Y, other) - get(Y, slot) + wy * time;
  // Dividing by the actual distance, not by that of contact, conserves energy whatever the round-off in the positions.
  const inverseMasses = get(INVERSE_MASS, getInt(ID, slot)) + get(INVERSE_MASS, getInt(ID, other));
  const transfer = (2 * (dx * wx + dy * wy)) / (inverseMasses * (dx * dx + dy * dy));
  const px = transfer * dx;
  const py = transfer * dy;

  const swapped = i32(getInt(ID, other) < getInt(ID, slot));
  const lower = slot + swapped * (other - slot);
  const sign = f64(1 - 2 * swapped);
  const y = get(Y, lower) + get(VY, lower) * time;
  recordImpact(Code.Collision, time, lower, getInt(ID, slot + other - lower), y, sign * px, sign * py);
  deflect(slot, time, px, py);
  deflect(other, time, -px, -py);
}

/** Leaves every disk on the line that it ends the step on, but for the bounces of those not watched. */
export function resolveCollisions(): void {
  if (walls === Walls.SpeedMap) for (let row = 0; row < wallBoundCount; row++) watch(getInt(WALL_BOUND, row), 0);
  for (let row = 0, count = listCollisionCandidates(); row < count; row++)
    predictSide(getInt(COLLISION_CANDIDATES, row), 1, reach(), 0, -1, 0);
  // The short lists take every disk to be of the bath's size, so they miss some impacts of a larger one.
  for (let row = 0; row < largeTracerCount; row++) {
    const slot = getInt(TRACER_SLOT, getInt(LARGE_TRACERS, row));
    watch(slot, 0);
    predictPairs(slot, 0, -1, 0);
  }
  while (takeEarliest()) {
    const time = takenTime();
    const slot = takenSlot();
    const other = takenOther();
    const shift = takenShift();
    if (slot === other) {
      bounce(slot, time);
      cancel(slot);
    } else {
      collide(slot, other, shift, time);
      predictAfresh(other, time, slot, -shift);
    }
    predictAfresh(slot, time, other, shift);
  }
}
