// Each disk's size, friction, mass and drive, with the defaults filled in, and what follows from those alone.

import type { DisksParams } from '../disks.js';
import { entriesOf } from '../tracers.js';

export type DiskSystem = Omit<DisksParams, 'dt' | 'frameInterval'>;

/** Drag and mass are in units of a bath disk's. */
export interface Disk {
  diameter: number;
  drag: number;
  mass: number;
}

export interface DiskTracer extends Disk {
  force: number;
  trapStiffness: number;
  trapSpeed: number;
  x?: number;
}

export const BATH_DISK: Disk = { diameter: 1, drag: 1, mass: 1 };

/** The tracers, which are disks 0 to K − 1. */
export function tracersOf(system: DiskSystem): DiskTracer[] {
  return entriesOf(system.tracers).map((entry) => {
    const {
      force,
      x,
      tracerDiameter: diameter = 1,
      trapStiffness = 0,
      trapSpeed = 0,
      ...own
    } = { ...system, ...entry };
    const { tracerDrag: drag = diameter, tracerMass: mass = drag } = own;
    return { diameter, drag, mass, force, trapStiffness, trapSpeed: trapStiffness && trapSpeed, x };
  });
}

/** The tracers, and one disk that stands for the bath if there is any. */
export function kindsOf(system: DiskSystem): Disk[] {
  return [...tracersOf(system), ...(system.particles > 0 ? [BATH_DISK] : [])];
}

export function diskCount(system: DiskSystem): number {
  return system.particles + entriesOf(system.tracers).length;
}

export const isTrapped = ({ trapStiffness }: DiskTracer): boolean => trapStiffness > 0;

export const isBrownian = ({ integrator }: DiskSystem): boolean => integrator === 'brownian';

/** The friction of all the disks together. */
export function totalFriction(system: DiskSystem): number {
  return system.gamma * tracersOf(system).reduce((sum, { drag }) => sum + drag, system.particles);
}

/** The sum of the constant forces. */
export function netForce(system: DiskSystem): number {
  return tracersOf(system).reduce((sum, { force }) => sum + force, 0);
}

/** The width to spare when a tracer and the smallest other disk lie abreast. They can pass only if it is positive. */
export function passingGap(system: DiskSystem, tracer = 0): number {
  const diameters = kindsOf(system).map(({ diameter }) => diameter);
  const others = diameters.toSpliced(tracer, 1);
  const abreast = diameters[tracer] + Math.min(...(others.length > 0 ? others : [1]));
  // A width of 2.3 must not leave a gap of 1e-16 beside diameters of 1.3 and 1.
  return Number((system.width - abreast).toFixed(12));
}

/** Whether one disk lets no other past, so that all have the same mean velocity. */
export function moveTogether(system: DiskSystem): boolean {
  const diameters = kindsOf(system).map(({ diameter }) => diameter);
  return diskCount(system) === 1 || passingGap(system, diameters.indexOf(Math.max(...diameters))) <= 0;
}

/** Why the friction on all the disks does not add up to the mean force on them, if it does not. */
export function balanceObstacle(system: DiskSystem): string | undefined {
  if (system.walls === 'speedmap') return 'speedmap walls break the balance of forces';
  const rates = kindsOf(system).map(({ drag, mass }) => drag / mass);
  return rates.some((rate) => Math.abs(rate / rates[0] - 1) > 1e-12)
    ? 'the balance of forces needs every disk to have the same ratio of drag to mass'
    : undefined;
}

/** What sets a system apart from the paper's equal disks with inertia, as a phrase; undefined if nothing does. */
export function departureFromPaper(system: DiskSystem): string | undefined {
  const tracers = tracersOf(system);
  if (isBrownian(system)) return 'the brownian integrator';
  if (tracers.some(isTrapped)) return 'a trap (trapStiffness)';
  if (tracers.some(({ diameter }) => diameter !== 1)) return 'a tracerDiameter other than 1';
  if (tracers.some(({ drag }) => drag !== 1)) return 'a tracerDrag other than 1';
  return tracers.some(({ mass }) => mass !== 1) ? 'a tracerMass other than 1' : undefined;
}
