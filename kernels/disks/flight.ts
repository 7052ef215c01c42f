// The end of a step: every disk flies to the end of its line, and the thermostat kicks it.

import {
  DECAY,
  get,
  getInt,
  ID,
  INVERSE_MASS,
  KICKED_VX,
  KICKED_VY,
  LAPS,
  PUSH,
  SPREAD,
  SPRING,
  set,
  TRACER_SLOT,
  TRAP_ORIGIN,
  TRAP_SPEED,
  VX,
  VY,
  X,
  Y,
} from './memory';
import { takeNormals } from './noise';
import { diskCount, dt, dtLanes, length, steps, tracerCount } from './system';

// v ← decay × v + spread × (a unit normal). A tracer has its own DECAY and SPREAD. Its vx also gains PUSH, and its
// velocity loses SPRING × (its distance from the trap).
let decay: v128 = f64x2.splat(0);
let spread: v128 = f64x2.splat(0);

export function setKick(velocityDecay: f64, noiseSpread: f64): void {
  decay = f64x2.splat(velocityDecay);
  spread = f64x2.splat(noiseSpread);
}

/** Gives every disk a velocity from the Maxwellian. */
export function drawVelocities(): void {
  const normals = takeNormals(2 * diskCount);
  for (let slot = 0; slot < diskCount; slot++) {
    const thermalSpeed = sqrt(get(INVERSE_MASS, getInt(ID, slot)));
    set(VX, slot, thermalSpeed * f64(load<f32>(normals + (usize(slot) << 3))));
    set(VY, slot, thermalSpeed * f64(load<f32>(normals + (usize(slot) << 3), 4)));
  }
}

// @inline
function pullTowardsTrap(tracer: i32, x: f64, y: f64, time: f64): void {
  const trapX = get(TRAP_ORIGIN, tracer) + get(TRAP_SPEED, tracer) * time;
  set(KICKED_VX, tracer, get(KICKED_VX, tracer) - get(SPRING, tracer) * (x - trapX));
  set(KICKED_VY, tracer, get(KICKED_VY, tracer) - get(SPRING, tracer) * y);
}

/** Works out a tracer's kick, before the loop over all disks overwrites its velocity. */
// @inline
function prepareKick(tracer: i32, normals: usize): void {
  const slot = getInt(TRACER_SLOT, tracer);
  const vx = get(VX, slot);
  const vy = get(VY, slot);
  // Two slots share four normals: first those along x, then those along y.
  const own = normals + (usize(slot >> 1) << 4) + (usize(slot & 1) << 2);
  set(KICKED_VX, tracer, vx * get(DECAY, tracer) + f64(load<f32>(own)) * get(SPREAD, tracer) + get(PUSH, tracer));
  set(KICKED_VY, tracer, vy * get(DECAY, tracer) + f64(load<f32>(own, 8)) * get(SPREAD, tracer));
  if (get(SPRING, tracer) === 0) return;
  const x = get(X, slot) + vx * dt + get(LAPS, slot) * length;
  pullTowardsTrap(tracer, x, get(Y, slot) + vy * dt, (steps + 1) * dt);
}

// @inline
function kicked(velocities: v128, normals: v128, decays: v128, spreads: v128): v128 {
  return f64x2.add(f64x2.mul(velocities, decays), f64x2.mul(f64x2.promote_low_f32x4(normals), spreads));
}

// @inline
export function flyAndKick(): void {
  const normals = takeNormals(2 * ((diskCount + 1) & ~1));
  for (let tracer = 0; tracer < tracerCount; tracer++) prepareKick(tracer, normals);
  const duration = dtLanes;
  const decays = decay;
  const spreads = spread;
  for (let at: usize = 0, end = usize(diskCount) << 3; at < end; at += 16) {
    const vx = v128.load(at, VX);
    const vy = v128.load(at, VY);
    v128.store(at, f64x2.add(v128.load(at, X), f64x2.mul(vx, duration)), X);
    v128.store(at, f64x2.add(v128.load(at, Y), f64x2.mul(vy, duration)), Y);
    v128.store(at, kicked(vx, v128.load64_zero(normals + at), decays, spreads), VX);
    v128.store(at, kicked(vy, v128.load64_zero(normals + at, 8), decays, spreads), VY);
  }
  for (let tracer = 0; tracer < tracerCount; tracer++) {
    const slot = getInt(TRACER_SLOT, tracer);
    set(VX, slot, get(KICKED_VX, tracer));
    set(VY, slot, get(KICKED_VY, tracer));
  }
}
