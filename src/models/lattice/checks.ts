// Refusals and warnings for a lattice whose parameters are valid one by one, but not together.

import { InputError } from '../../errors.js';
import { refuse } from '../parameters.js';
import { freeSites, type Lattice, type Tracer } from './description.js';
import { checkInitial, tracerSites } from './initial.js';

export const MAX_SITES = 4_000_000;
export const MAX_RATE = 1e6;
const MAX_TOTAL_RATE = 1e8;

/** A tracer's attempts per unit time. */
export function attemptsOf({ p, q, pSwap, qSwap, sideRate, sideSwap }: Tracer): number {
  return Math.max(p, pSwap) + Math.max(q, qSwap) + 2 * Math.max(sideRate, sideSwap);
}

function checkRoom(lattice: Lattice): void {
  const [sites, count] = [lattice.length * lattice.width, lattice.tracers.length];
  if (sites > MAX_SITES) refuse('length × width', `at most ${MAX_SITES} sites`, sites);
  if (count > sites) refuse('tracers', `at most ${sites}, one for each site`, count);
  if (lattice.particles <= freeSites(lattice)) return;
  const taken = count > 1 ? `the tracers take ${count}` : 'the tracer takes one';
  refuse(
    'particles',
    `at most ${freeSites(lattice)}, as ${taken} of the ${sites} sites (set particles whenever you shrink the lattice)`,
    lattice.particles,
  );
}

function checkTracers(lattice: Lattice): void {
  const { length, width, tracers } = lattice;
  const holders = new Map<number, number>();
  for (const [index, site] of tracerSites(lattice).entries()) {
    const { x, row, pSwap, qSwap, sideSwap } = tracers[index];
    if (x >= length) refuse(`tracers[${index}]: x`, `a whole number from 0 to ${length - 1}`, x);
    if (row > width) refuse(`tracers[${index}]: tracerRow`, `a whole number from 1 to the width, ${width}`, row);
    if (holders.has(site)) {
      const place = width > 1 ? `x = ${x} in row ${row}: set x or tracerRow` : `x = ${x}: set x`;
      throw new InputError(`tracers ${holders.get(site)} and ${index} both start at ${place} for each`);
    }
    holders.set(site, index);
    if (Math.max(pSwap, qSwap) > MAX_RATE) refuse('epsilon × max(p, q)', `at most ${MAX_RATE}`, Math.max(pSwap, qSwap));
    if (sideSwap > MAX_RATE) refuse('epsilon × sideRate', `at most ${MAX_RATE}`, sideSwap);
  }
  const total = tracers.reduce((sum, tracer) => sum + attemptsOf(tracer), 0);
  if (total > MAX_TOTAL_RATE) refuse("the sum of the tracers' rates", `at most ${MAX_TOTAL_RATE}`, total);
}

function checkProbe({ probeColumn, length, width, sides, tracers: [first] }: Lattice): void {
  if (probeColumn === undefined) return;
  if (Math.abs(probeColumn) >= length)
    refuse('probeColumn', `a whole number from ${1 - length} to ${length - 1}`, probeColumn);
  if (sides === 'periodic')
    throw new InputError('probeColumn puts the pressure site in a wall: periodic sides have none');
  if (probeColumn === 0 && first.row === width && first.sideRate === 0) {
    throw new InputError(
      'probeColumn 0 cannot be reached: the tracer is on the top row, right under the pressure site',
    );
  }
}

export function checkLattice(lattice: Lattice): void {
  checkRoom(lattice);
  checkTracers(lattice);
  checkProbe(lattice);
  checkInitial(lattice);
  if (lattice.swapDistance >= lattice.length) refuse('length', 'at least 3 with swapDistance 2', lattice.length);
}

/** Whether the seed decides how many particles lie between tracers that never swap, which single file conserves. */
function dividesBathByChance(lattice: Lattice): boolean {
  const { length, width, particles, tracers, initial, lambda } = lattice;
  const drawn = initial === 'uniform' || (initial !== 'even' && 'ahead' in initial);
  if (width > 1 || !drawn || particles === 0 || particles === freeSites(lattice) || lambda) return false;
  const inOrder = tracers.toSorted((one, other) => one.x - other.x);
  const barriers = inOrder.flatMap(({ x, pSwap, qSwap }, before) => (pSwap + qSwap === 0 ? [x - before] : []));
  // A barrier is the number of free sites before such a tracer, so adjacent tracers have the same one.
  return new Set(barriers.map((sitesBefore) => sitesBefore % (length - tracers.length))).size > 1;
}

export function latticeWarnings(lattice: Lattice): string[] {
  if (!dividesBathByChance(lattice)) return [];
  return [
    'the steady state depends on the seed: tracers that never swap keep the number of particles between them, ' +
      "which one run's error bars do not show. Fix it with initial, start them side by side, or use replicas",
  ];
}
