import type { Lattice } from '../models/lattice.js';
import { bathSites, flatDensity, type Solution } from './solution.js';

/** Whether all configurations of the lattice's own sites are equally likely. */
export function isUniform(lattice: Lattice): boolean {
  const { particles, p, q, epsilon, probeColumn } = lattice;
  const isFull = particles === bathSites(lattice) && probeColumn === undefined;
  return p === q || epsilon === 1 || particles === 0 || isFull;
}

/** The diffusion constant of a uniform state, where it has a closed form. */
export function uniformDiffusion(lattice: Lattice): number | undefined {
  const { width, particles, p, q, epsilon, probeColumn } = lattice;
  const sites = bathSites(lattice);
  if (epsilon === 1 || particles === 0 || p + q === 0) return (p + q) / 2;
  if (probeColumn !== undefined) return undefined;
  if (particles === sites) return (epsilon * (p + q)) / 2;
  // In single file the holes pass N bath particles and the tracer in turn, like a current through resistors.
  if (width === 1 && epsilon === 0 && p === q) return (1 - particles / sites) / (particles + 1 / p);
  return undefined;
}

/** The exact state where `isUniform` holds: equations (47) to (50), and their like at p = q. */
export function uniformState(lattice: Lattice): Solution {
  const { particles, p, q, epsilon, lambda } = lattice;
  const sites = bathSites(lattice);
  const holes = sites + 1 - particles;
  const wallDensity = lambda === undefined ? 0 : (lambda * particles) / (holes + lambda * particles);
  const density = (particles - wallDensity) / sites;
  const pairs = (particles - 1) * (particles - 2 * wallDensity);
  return {
    velocity: (p - q) * (1 - density + epsilon * density),
    diffusion: uniformDiffusion(lattice),
    density: flatDensity(lattice, density),
    probe: lambda === undefined ? undefined : { wallDensity, pressure: Math.log1p(particles / holes) },
    extras: { pairCorrelation: sites > 1 ? pairs / (sites * (sites - 1)) : undefined },
  };
}
