// Rough times for a lattice's slow processes. docs/models.md lists them.

import { followsPaper, freeSites, type Lattice, type Tracer } from './description.js';

function densityOf(lattice: Lattice): number {
  return lattice.particles / freeSites(lattice) || 0;
}

export function longestWaveTime(lattice: Lattice): number {
  return densityOf(lattice) % 1 === 0 ? 0 : (lattice.length / (2 * Math.PI)) ** 2;
}

/** Diffusion over the distance at which the bath gets past the paper's tracer: the whole ring, in single file. */
function passingTime(lattice: Lattice): number {
  const { length, width, p, q, epsilon } = lattice;
  if (densityOf(lattice) % 1 === 0 || epsilon === 1) return 0;
  const passingLength = width > 1 ? 2 * width : 2 / (Math.min(1, epsilon) * (p + q));
  return Math.max(Math.min(length, passingLength), width) ** 2 / Math.PI ** 2;
}

/** Roughly, the paper's tracer's velocity through the bath for each unit of p − q. */
function mobilityOf(lattice: Lattice): number {
  const [density, { width, epsilon }] = [densityOf(lattice), lattice];
  return width > 1 ? (1 - density) / 2 : epsilon / (density + epsilon * (1 - density));
}

/** Roughly, the slowest tracer's speed through the bath. On the ring it is 0 unless that leaves its wake behind. */
function speedOf(lattice: Lattice): number {
  const { width, tracers, swapDistance } = lattice;
  if (followsPaper(lattice)) return Math.abs(mobilityOf(lattice) * (lattice.p - lattice.q));
  if (width === 1 && (tracers.length > 1 || swapDistance > 1)) return 0;
  const [full, empty] = [densityOf(lattice), 1 - densityOf(lattice)];
  const localised = (p: number, q: number, pSwap: number, qSwap: number): number =>
    (p * pSwap - full * p * qSwap - empty * q * pSwap) / (full * p + empty * pSwap) || 0;
  const speeds = tracers.map(({ p, q, pSwap, qSwap }) =>
    width > 1
      ? Math.abs((empty * (p - q)) / Math.max(2, (full * (p + q)) / 2) + full * (pSwap - qSwap))
      : Math.max(0, localised(p, q, pSwap, qSwap), localised(q, p, qSwap, pSwap)),
  );
  return Math.min(...speeds);
}

/** Roughly, a tracer's diffusion constant in the bath, without its drive. */
function diffusivityOf(lattice: Lattice, { p, q, pSwap, qSwap }: Tracer): number {
  const [full, hop, swap] = [densityOf(lattice), (p + q) / 2, (pSwap + qSwap) / 2];
  if (full === 0) return hop;
  if (lattice.width > 1) return ((1 - full) * hop) / (1 + full * hop) + full * swap;
  const carried = hop + 1 / freeSites(lattice);
  return (carried * swap) / (full * carried + (1 - full) * swap);
}

/** The distance between two tracers diffuses round the ring. Between two that cannot pass the bath, it is fixed. */
function gapTime(lattice: Lattice): number {
  const { length, particles, tracers } = lattice;
  const diffusivities = tracers.map((tracer) => diffusivityOf(lattice, tracer)).sort((one, other) => one - other);
  const slowestPair = diffusivities[0] + (diffusivities.slice(1).find((diffusivity) => diffusivity > 0) ?? Infinity);
  const span = particles > 0 ? Math.max(length, (particles + 1) / densityOf(lattice) / lattice.width) : length;
  return span ** 2 / (Math.PI ** 2 * slowestPair);
}

/** A tracer diffuses across the channel. */
function rowTime(lattice: Lattice): number {
  const full = densityOf(lattice);
  const angle = ((lattice.sides === 'periodic' ? 2 : 1) * Math.PI) / lattice.width;
  const rates = lattice.tracers.map(({ sideRate, sideSwap }) => (1 - full) * sideRate + full * sideSwap);
  return Math.max(0, ...rates.filter((rate) => rate > 0).map((rate) => 1 / (2 * rate * (1 - Math.cos(angle)))));
}

export function relaxationTime(lattice: Lattice): number {
  const wave = longestWaveTime(lattice);
  // A step or a given start is remembered until it has diffused round the ring.
  const start = typeof lattice.initial === 'string' ? 0 : wave;
  if (followsPaper(lattice)) return Math.max(start, passingTime(lattice));
  const across = wave && (lattice.width / Math.PI) ** 2;
  const wake = Math.min(wave, 4 / speedOf(lattice) ** 2);
  return Math.max(start, across, wake, gapTime(lattice), rowTime(lattice));
}

/** A fluctuation of the density lasts until it has spread round the ring, or until the tracer has left it behind. */
export function mixingTime(lattice: Lattice): number {
  if (!followsPaper(lattice)) return relaxationTime(lattice);
  const diffusivity = 2 + (lattice.p + lattice.q) * mobilityOf(lattice);
  return Math.min(longestWaveTime(lattice), diffusivity / speedOf(lattice) ** 2 || 0);
}

export function memoryTime(lattice: Lattice): number {
  if (followsPaper(lattice) && lattice.epsilon === 1) return 0;
  const lap = lattice.length / speedOf(lattice) || 0;
  return Math.max(relaxationTime(lattice), Math.min(longestWaveTime(lattice), lap));
}
