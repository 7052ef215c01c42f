import { freeSites, type Lattice, type Tracer } from '../../models/lattice.js';

/** A stationary state of a lattice, before it is given a run's shape. */
export interface Solution {
  velocity: number;
  /** Each tracer's velocity, where they differ. */
  velocities?: number[];
  /**
   * The first tracer's frame: column x of row Y is at (Y − 1) × length + x, for x from 0. With periodic sides the frame
   * follows the tracer across the channel too, so that it stays in its first row, and its entry is 0.
   */
  density: Float64Array;
  /** The same for one letter of a rule table. The first tracer never counts. */
  densityOf?(letter: number): Float64Array;
  /** The chance that the first tracer is each letter. */
  letterShare?: Float64Array;
  diffusion?: number;
  /** Events of each kind per unit time. */
  rates?: Record<'hop' | 'exchange' | 'change', number>;
  /** The chance that the second tracer is in each column. */
  gap?: Float64Array;
  /** The chance that the first tracer is in each row. Without it, all the rows that it visits are alike. */
  rowShare?: Float64Array;
  /** For the ring. If absent, it follows from the two neighbour densities by an identity for one tracer. */
  bathCurrent?: number;
  totalCurrent?: number;
  /** The pressure site's occupation and the pressure under it, where they are known beyond local equilibrium. */
  probe?: { wallDensity: number; pressure?: number };
  extras?: Record<string, number | undefined>;
  warnings?: string[];
}

/** A lattice at one time after its start. `cumulants` are the first few; the profiles are laid out as a solution's. */
export interface Instant {
  time: number;
  cumulants: number[];
  density?: Float64Array;
  displacementDensity?: Float64Array;
  letterDensities?: Map<number, Float64Array>;
}

export function meanDensity(lattice: Lattice): number {
  return lattice.particles / freeSites(lattice);
}

export const changesRows = ({ sideRate, sideSwap }: Tracer): boolean => sideRate + sideSwap > 0;

/** Whether a lone tracer reaches every row. Side hops take it there, except in a full lattice without exchanges. */
export function visitsAllRows(lattice: Lattice): boolean {
  const [tracer] = lattice.tracers;
  return tracer.sideSwap > 0 || (changesRows(tracer) && lattice.particles < freeSites(lattice));
}

export function flatDensity({ length, width, tracers }: Lattice, value: number): Float64Array {
  const density = new Float64Array(length * width).fill(value);
  density[(tracers[0].row - 1) * length] = 0;
  return density;
}

/** A₊ and A₋ of equation (5): the rates at which the bath moves towards −x and +x, as the tracer sees it. */
export function frameRates({ p, q, epsilon }: Lattice, front: number, back: number): { aPlus: number; aMinus: number } {
  return { aPlus: 1 + p * (1 - (1 - epsilon) * front), aMinus: 1 + q * (1 - (1 - epsilon) * back) };
}

/** Both currents of the ring, by equations (32) and (33) unless the solution has its own. */
export function currents(ring: Lattice, solution: Solution): { bathCurrent: number; totalCurrent: number } {
  const { length, tracers } = ring;
  const { pSwap, qSwap } = tracers[0];
  const { density, velocity } = solution;
  const { bathCurrent = ((1 - pSwap) * density[1] - (1 - qSwap) * density[length - 1]) / length } = solution;
  // Tracers on a ring cannot pass each other, so they have one velocity.
  return { bathCurrent, totalCurrent: solution.totalCurrent ?? bathCurrent + (tracers.length * velocity) / length };
}
