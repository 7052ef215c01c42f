// The end of a step: every disk flies to the end of its line, and the thermostat kicks it.

import { get, getTwo, set, setTwo, VX, VY, X, Y } from './memory';
import { takeNormals } from './noise';
import { diskCount, dt, tracerSlot } from './system';

// v ← decay × v + spread × (a unit normal), and the tracer's vx gains `push`.
let decay: f64 = 0;
let spread: f64 = 0;
let push: f64 = 0;

export function setKick(velocityDecay: f64, noiseSpread: f64, tracerPush: f64): void {
  decay = velocityDecay;
  spread = noiseSpread;
  push = tracerPush;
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
  const count = diskCount;
  const normals = takeNormals(2 * ((count + 1) & ~1));
  const duration = f64x2.splat(dt);
  const decays = f64x2.splat(decay);
  const spreads = f64x2.splat(spread);
  for (let slot = 0; slot < count; slot += 2) {
    const vx = getTwo(VX, slot);
    const vy = getTwo(VY, slot);
    const noise = normals + (usize(slot) << 3);
    setTwo(X, slot, f64x2.add(getTwo(X, slot), f64x2.mul(vx, duration)));
    setTwo(Y, slot, f64x2.add(getTwo(Y, slot), f64x2.mul(vy, duration)));
    setTwo(VX, slot, kicked(vx, v128.load64_zero(noise), decays, spreads));
    setTwo(VY, slot, kicked(vy, v128.load64_zero(noise, 8), decays, spreads));
  }
  set(VX, tracerSlot, get(VX, tracerSlot) + push);
}
