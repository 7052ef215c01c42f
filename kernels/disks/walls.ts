// Impacts on the walls.

import {
  get,
  getInt,
  ID,
  INVERSE_MASS,
  MASS,
  SPEED_MAP,
  SPEED_MAP_KNOTS,
  set,
  VX,
  VY,
  WALL_BOUND,
  WALL_Y,
  X,
  Y,
} from './memory';
import { takeUniform } from './noise';
import { Code, noteTurn, recordImpact } from './records';
import { noteSpeed, wallBoundCount } from './shortlists';
import { dt, Walls, walls } from './system';

/** The knots of SPEED_MAP are evenly spaced in ln(speed). Beyond them the map is constant. */
export const FIRST_KNOT: f64 = -12;
export const KNOT_SPACING: f64 = 14.5 / f64(SPEED_MAP_KNOTS - 1);

// @inline
function wallYOf(slot: i32): f64 {
  return get(WALL_Y, getInt(ID, slot));
}

/** Whether the disk's line takes it out through a wall before `time`. */
// @inline
export function hitsWallBy(slot: i32, time: f64): bool {
  const vy = get(VY, slot);
  const y = get(Y, slot) + vy * time;
  return abs(y) > wallYOf(slot) && y * vy > 0;
}

/** When it does so. Round-off must not put that outside the span from `now` to `latest`. */
// @inline
export function wallTime(slot: i32, now: f64, latest: f64): f64 {
  const vy = get(VY, slot);
  const time = (copysign(wallYOf(slot), vy) - get(Y, slot)) / vy;
  if (time < now) return now;
  if (time > latest) return latest;
  return time;
}

/** Cubic Hermite interpolation in the table of src/sources/disks/speed-map.ts. */
function mappedSpeed(speed: f64): f64 {
  const place = min(max((Math.log(speed) - FIRST_KNOT) / KNOT_SPACING, 0), f64(SPEED_MAP_KNOTS - 1));
  const knot = min(i32(place), SPEED_MAP_KNOTS - 2);
  const t = place - f64(knot);
  const value = get(SPEED_MAP, 2 * knot);
  const slope = get(SPEED_MAP, 2 * knot + 1);
  const rise = get(SPEED_MAP, 2 * knot + 2) - value;
  const nextSlope = get(SPEED_MAP, 2 * knot + 3);
  return Math.exp(value + t * (slope + t * (3 * rise - 2 * slope - nextSlope + t * (slope + nextSlope - 2 * rise))));
}

// @inline
function leaveWall(slot: i32, time: f64, vxGain: f64, outgoingVy: f64): void {
  const vy = get(VY, slot);
  const y = copysign(wallYOf(slot), vy);
  const mass = get(MASS, getInt(ID, slot));
  recordImpact(Code.Wall, time, slot, 0, y, mass * vxGain, mass * (outgoingVy - vy));
  set(VY, slot, outgoingVy);
  set(Y, slot, y - outgoingVy * time);
}

function bounceOffThermostat(slot: i32, time: f64): void {
  const vx = get(VX, slot);
  const vy = get(VY, slot);
  const thermalSpeed = sqrt(get(INVERSE_MASS, getInt(ID, slot)));
  if (walls === Walls.Thermal) {
    leaveWall(slot, time, 0, copysign(thermalSpeed * sqrt(-2 * Math.log(takeUniform())), -vy));
    return;
  }
  const speed = sqrt(vx * vx + vy * vy) / thermalSpeed;
  const scale = mappedSpeed(speed) / speed;
  const vxGain = scale * vx - vx;
  leaveWall(slot, time, vxGain, -scale * vy);
  set(VX, slot, vx + vxGain);
  set(X, slot, get(X, slot) - vxGain * time);
  noteSpeed(vx + vxGain);
  noteTurn(slot, time);
}

// @inline
export function bounce(slot: i32, time: f64): void {
  if (walls === Walls.Specular) leaveWall(slot, time, 0, -get(VY, slot));
  else bounceOffThermostat(slot, time);
}

/** Catches up on the bounces of a disk that has met no other since the step began. */
// @inline
export function bounceUntil(slot: i32, until: f64): void {
  let time: f64 = 0;
  while (hitsWallBy(slot, until)) {
    time = wallTime(slot, time, until);
    bounce(slot, time);
  }
}

// @inline
export function finishBounces(): void {
  for (let row = 0, count = wallBoundCount; row < count; row++) bounceUntil(getInt(WALL_BOUND, row), dt);
}
