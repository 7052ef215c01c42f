import type { DisksParams } from '../../models/disks.js';
import { exactly, type Profile } from '../../statistics/estimate.js';
import { gaussLegendre } from '../../statistics/quadrature.js';
import { clamp } from '../numerics.js';

/** The variance of a velocity component, which the paper's integrator raises above kT. */
export function velocityVariance({ integrator, gamma, dt }: DisksParams): number {
  return integrator === 'euler' ? 1 / (1 - (gamma * dt) / 2) : 1;
}

/**
 * How much of the channel a disk takes from another: the mean of √(1 − Δy²) over two centres that are uniform across
 * it. `wallVirial` is the second virial coefficient of the wall pressure, which follows from its change with the width.
 */
export function diskSize({ width }: DisksParams): { rodLength: number; wallVirial: number } {
  const room = width - 1;
  const reach = Math.min(1, room);
  const rest = Math.sqrt(1 - reach * reach);
  const first = (reach * rest + Math.asin(reach)) / room;
  // This is (1 − rest³)/room², in a form that keeps its digits in a very narrow channel.
  const second = ((reach / room) ** 2 * (1 + rest + rest * rest)) / (1 + rest);
  return { rodLength: first - (2 * second) / 3, wallVirial: first - (4 * second) / 3 };
}

/** A count per length, in bins that tile the channel. `within` counts from the tracer up to a distance ahead of it. */
export function binned(length: number, bins: number, within: (distance: number) => number): Profile {
  const all = within(length);
  const before = Array.from({ length: bins + 1 }, (_, edge) => {
    const x = (edge / bins - 0.5) * length;
    return x < 0 ? within(x + length) - all : within(x);
  });
  return Array.from({ length: bins }, (_, bin) => ({
    x: ((bin + 0.5) * length) / bins - length / 2,
    ...exactly(Math.max(0, ((before[bin + 1] - before[bin]) * bins) / length)),
  }));
}

/** The share of the time that two disks in equilibrium spend at each distance. Nearer than 1, they must lie abreast. */
export function equilibriumGap({ length, width }: DisksParams, bins: number): Profile {
  const room = width - 1;
  const { nodes, weights } = gaussLegendre(16);
  // With x = sin θ, the share of their heights that leaves room for both is (1 − cos θ/room)², and smooth.
  const closest = Math.acos(Math.min(1, room));
  function abreast(distance: number): number {
    const span = Math.max(0, Math.asin(Math.min(1, distance)) - closest);
    const cosines = nodes.map((node) => Math.cos(closest + span * node));
    return span * cosines.reduce((sum, cosine, index) => sum + weights[index] * cosine * (1 - cosine / room) ** 2, 0);
  }
  const within = (distance: number): number =>
    abreast(distance) + clamp(distance - 1, 0, length - 2) + abreast(1) - abreast(length - distance);
  return binned(length, bins, (distance) => (within(distance) / within(length)) * (length / bins));
}

/** A density, and the wall pressure that goes with it in a dilute gas of disks, to second order. */
export function withWallPressure(disks: DisksParams, density: Profile): Record<'density' | 'pressure', Profile> {
  const { wallVirial } = diskSize(disks);
  const ideal = velocityVariance(disks) / (disks.width - 1);
  const pressure = density.map((bin) => ({ ...bin, value: ideal * bin.value * (1 + wallVirial * bin.value) }));
  return { density, pressure };
}
