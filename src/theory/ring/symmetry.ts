import { asLattice, freeSites, type Lattice } from '../../models/lattice.js';
import { currents, type Solution } from '../lattice/solution.js';

/** The same ring with particles and holes exchanged. The tracer moves in the same way. */
function dualOf(ring: Lattice): Lattice {
  const { length, particles, p, q, epsilon } = ring;
  return asLattice({
    length,
    particles: freeSites(ring) - particles,
    p: epsilon * p,
    q: epsilon * q,
    epsilon: 1 / epsilon,
  });
}

/** The equivalent ring with p ≥ q and ε ≤ 1. */
export function standardRing(ring: Lattice): Lattice {
  const { length, particles, p, q, epsilon } = ring;
  const forward = p < q ? asLattice({ length, particles, p: q, q: p, epsilon }) : ring;
  return forward.epsilon > 1 ? dualOf(forward) : forward;
}

function mirrored(extras: Solution['extras'] = {}): Solution['extras'] {
  const { aPlus, aMinus, uStar, velocityWithPushing } = extras;
  const negated = (value?: number): number | undefined => value && -value;
  return {
    ...extras,
    aPlus: aMinus,
    aMinus: aPlus,
    uStar: negated(uStar),
    velocityWithPushing: negated(velocityWithPushing),
  };
}

/** Solves any ring with a solver that needs p ≥ q and ε ≤ 1. */
export function throughSymmetries(ring: Lattice, solve: (standard: Lattice) => Solution): Solution {
  const standard = standardRing(ring);
  const solution = solve(standard);
  let { velocity, extras } = solution;
  let { bathCurrent, totalCurrent } = currents(standard, solution);
  const sites = solution.density.subarray(1);
  if (ring.epsilon > 1) {
    for (let site = 0; site < sites.length; site++) sites[site] = 1 - sites[site];
    // The dual's bath is this ring's holes, which flow against all of its particles.
    [bathCurrent, totalCurrent] = [-totalCurrent, -bathCurrent];
  }
  if (ring.p < ring.q) {
    sites.reverse();
    [velocity, bathCurrent, totalCurrent, extras] = [-velocity, -bathCurrent, -totalCurrent, mirrored(extras)];
  }
  return { ...solution, velocity, bathCurrent, totalCurrent, extras };
}
