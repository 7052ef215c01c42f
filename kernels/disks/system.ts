// The parameters, and the clock. A bath disk's diameter and kT are 1.

import { INVERSE_MASS, LARGE_TRACERS, MASS, RADIUS, set, setInt, TRACER_SLOT, WALL_Y } from './memory';

export enum Walls {
  Specular = 0,
  Thermal = 1,
  SpeedMap = 2,
}

/** The first tracer, whose overtakes and crossings are events. */
export const TRACER: i32 = 0;

export let diskCount: i32 = 0;
export let tracerCount: i32 = 0;
export let length: f64 = 0;
export let inverseLength: f64 = 0;
let halfWidth: f64 = 0;
export let walls: Walls = Walls.Specular;
export let dt: f64 = 0;
/** dt and the bath's WALL_Y in both lanes. V8 would repeat a splat inside each loop; a vector that is read once stays put. */
export let dtLanes: v128 = f64x2.splat(0);
export let wallLanes: v128 = f64x2.splat(0);

export let largeTracerCount: i32 = 0;
export let largestRadius: f64 = 0.5;

/** Steps completed. An f64 counts exactly up to 2^53. */
export let steps: f64 = 0;
export let tracerSlot: i32 = 0;

export function setSystem(disks: i32, tracers: i32, period: f64, width: f64, wallRule: Walls, timeStep: f64): void {
  diskCount = disks;
  tracerCount = tracers;
  length = period;
  inverseLength = 1 / period;
  halfWidth = width / 2;
  walls = wallRule;
  dt = timeStep;
  dtLanes = f64x2.splat(dt);
  wallLanes = f64x2.splat(halfWidth - 0.5);
}

/** To be called once for each disk. */
export function setDisk(id: i32, diameter: f64, mass: f64): void {
  set(RADIUS, id, diameter / 2);
  set(WALL_Y, id, halfWidth - diameter / 2);
  set(MASS, id, mass);
  set(INVERSE_MASS, id, 1 / mass);
  if (diameter > 1) setInt(LARGE_TRACERS, largeTracerCount++, id);
  largestRadius = max(largestRadius, diameter / 2);
}

// @inline
export function setSteps(count: f64): void {
  steps = count;
}

// @inline
export function noteSlot(id: i32, slot: i32): void {
  if (id === TRACER) tracerSlot = slot;
  if (id < tracerCount) setInt(TRACER_SLOT, id, slot);
}
