import { freeSites, type Lattice } from '../../models/lattice.js';
import { linearResponse } from '../ring/free-rates.js';
import { changesRows, flatDensity, type Solution, visitsAllRows } from './solution.js';

/** Whether, round one tracer, all configurations of the lattice's own sites are equally likely. */
export function isUniform(lattice: Lattice): boolean {
  const { particles, swapDistance, probeColumn, tracers } = lattice;
  const { p, q, pSwap, qSwap } = tracers[0];
  const isFull = particles === freeSites(lattice) && probeColumn === undefined;
  // A full lattice can hold a tracer that changes rows under the pressure site for good.
  if (particles === freeSites(lattice) && probeColumn !== undefined && changesRows(tracers[0])) return false;
  // With equal biases, as much probability flows into each configuration as out of it.
  const isBalanced = p - q === pSwap - qSwap && (swapDistance === 1 || p === q);
  return tracers.length === 1 && (isBalanced || particles === 0 || isFull);
}

/** The diffusion constant of a uniform state, where it has a closed form. */
export function uniformDiffusion(lattice: Lattice): number | undefined {
  const { width, particles, swapDistance, probeColumn } = lattice;
  const { p, q, pSwap, qSwap } = lattice.tracers[0];
  if (particles === 0 || (p === pSwap && q === qSwap && swapDistance === 1)) return (p + q) / 2;
  if (probeColumn !== undefined) return undefined;
  if (particles === freeSites(lattice)) return swapDistance === 1 ? (pSwap + qSwap) / 2 : 0;
  const isUndrivenRing = width === 1 && swapDistance === 1 && p === q && pSwap === qSwap;
  return isUndrivenRing ? linearResponse(lattice).diffusion : undefined;
}

/** The exact state where `isUniform` holds: equations (47) to (50), and their like at p = q. */
export function uniformState(lattice: Lattice): Solution {
  const { length, width, particles, sides, swapDistance, lambda } = lattice;
  const { p, q, pSwap, qSwap } = lattice.tracers[0];
  const sites = freeSites(lattice);
  const holes = sites + 1 - particles;
  const wallDensity = lambda === undefined ? 0 : (lambda * particles) / (holes + lambda * particles);
  const density = (particles - wallDensity) / sites;
  const pairs = (particles - 1) * (particles - 2 * wallDensity);
  const exchanging = swapDistance === 1 ? (pSwap - qSwap) * density : 0;
  const state = {
    velocity: (p - q) * (1 - density) + exchanging,
    diffusion: uniformDiffusion(lattice),
    density: flatDensity(lattice, density),
    bathCurrent: -exchanging / length,
    probe: lambda === undefined ? undefined : { wallDensity, pressure: Math.log1p(particles / holes) },
    extras: { pairCorrelation: sites > 1 ? pairs / (sites * (sites - 1)) : undefined },
  };
  // Between walls, the tracer's own column is shared out over its rows.
  if (sides === 'walls' && visitsAllRows(lattice))
    for (let row = 0; row < width; row++) state.density[row * length] = density * (1 - 1 / width);
  return state;
}
