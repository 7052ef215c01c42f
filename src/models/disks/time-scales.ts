// Rough times over which disks relax and remember.

import { type DiskSystem, isBrownian, isTrapped, passingGap, tracersOf } from './tracers.js';

/** The pile ahead of a tracer is about 1/epsilon long, where epsilon is the overtakes per collision. */
function pileLength(system: DiskSystem): number {
  const { length } = system;
  const gap = passingGap(system);
  return gap > 0 ? Math.min(length, Math.max(gap + 2, (Math.PI * (gap + 1) - 2) / gap ** 2)) : length;
}

/** About how many bath disks a tracer pushes along. */
export function pushedDisks(system: DiskSystem): number {
  return (pileLength(system) * system.particles) / system.length;
}

/** The time for a tracer to lose its velocity, or to diffuse over its own size, and to settle in its trap. */
function settlingTime(system: DiskSystem): number {
  const { gamma } = system;
  const pushed = pushedDisks(system);
  const times = tracersOf(system).map((tracer) => {
    const { drag, mass, trapStiffness } = tracer;
    const inTrap = isTrapped(tracer) ? (gamma * (drag + pushed)) / trapStiffness : 0;
    return inTrap + (isBrownian(system) ? (gamma * drag) / Math.PI ** 2 : mass / drag / gamma);
  });
  return Math.max(...times);
}

/** The distance between two tracers diffuses round the ring, unless traps hold them all. The slowest pair counts. */
function gapTime(system: DiskSystem): number {
  const [slowest, ...others] = tracersOf(system)
    .map((tracer) => (isTrapped(tracer) ? 0 : 1 / (system.gamma * tracer.drag)))
    .sort((one, other) => one - other);
  const next = others.find((diffusivity) => diffusivity > 0) ?? Infinity;
  return system.length ** 2 / (Math.PI ** 2 * (slowest + next));
}

export function relaxationTime(system: DiskSystem): number {
  const { length, width, particles, gamma } = system;
  const [first] = tracersOf(system);
  const gap = gapTime(system);
  if (particles === 0) return gap + settlingTime(system);
  const [pile, pushed] = [pileLength(system), pushedDisks(system)];
  // The pile builds up by diffusion. One that leaks holds only a share of the bath, and is ready that much sooner. At
  // the defaults this gives 28,000, where the slowest correlations, of the collision rate, are measured to last 20,000.
  const buildUp = ((gamma * pile ** 2) / Math.PI ** 2) * (pile / length);
  // However short the pile, the bath's longest wave lasts until it diffuses away or the tracer has swept through it.
  const wavenumber = (2 * Math.PI) / length;
  const speed = Math.abs(isTrapped(first) ? first.trapSpeed : first.force / gamma / (first.drag + pushed));
  const wave = 1 / ((2 * wavenumber ** 2) / gamma + wavenumber * speed);
  const gapInBath = passingGap(system) > 0 ? gap * (1 + pushed) : gap;
  const across = (gamma * (width - 1) ** 2) / Math.PI ** 2;
  return Math.max(buildUp, wave, gapInBath, across) + settlingTime(system);
}

/** The time for the bath to diffuse round the ring. */
export function ringTime({ particles, gamma, length }: DiskSystem): number {
  return particles && gamma * (length / (2 * Math.PI)) ** 2;
}

/** A lap of the bath takes 2π times as long as sweeping its longest wave. */
export function memoryTime(system: DiskSystem): number {
  const relaxation = relaxationTime(system);
  return Math.max(relaxation, Math.min(2 * Math.PI * relaxation, ringTime(system)));
}
