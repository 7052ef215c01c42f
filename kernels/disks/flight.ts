// The end of a step: every disk flies to the end of its line, and the thermostat kicks it.

import { get, getInt, PUSH, set, TRACER_SLOT, VX, VY, X, Y } from './memory';
import { takeNormals } from './noise';
import { diskCount, dtLanes, tracerCount } from './system';

// v ← decay × v + spread × (a unit normal), and each tracer's vx gains its PUSH.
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
    set(VX, slot, f64(load<f32>(normals + (usize(slot) << 3))));
    set(VY, slot, f64(load<f32>(normals + (usize(slot) << 3), 4)));
  }
}

// @inline
function kicked(velocities: v128, normals: v128, decays: v128, spreads: v128): v128 {
  return f64x2.add(f64x2.mul(velocities, decays), f64x2.mul(f64x2.promote_low_f32x4(normals), spreads));
}

// @inline
export function flyAndKick(): void {
  const normals = takeNormals(2 * ((diskCount + 1) & ~1));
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
    set(VX, slot, get(VX, slot) + get(PUSH, tracer));
  }
}
