import type { Lattice } from '../../models/lattice.js';
import { currents, type Solution } from '../lattice/solution.js';
import { isUniform } from '../lattice/uniform.js';
import { fewPushedWarnings, velocityTerms } from './long-ring.js';
import { ringMeanField } from './mean-field.js';
import { standardRing, throughSymmetries } from './symmetry.js';

/** The share of the velocity that comes from pushing the bath round the ring, rather than from swapping with it. */
export function pushingShare(ring: Lattice): number {
  if (isUniform(ring)) return 0;
  const { exchanging, pushing } = velocityTerms(standardRing(ring));
  return pushing === 0 ? 0 : pushing / (pushing + exchanging);
}

/**
 * Whether equation (61) is closer than the mean field. Set against exact rings and long simulations, the first is off
 * by about 1/N, more for a slow tracer, and the second by about half the share of pushing, less for a slow tracer.
 */
export function favoursPushing(ring: Lattice): boolean {
  const { particles, p, q } = standardRing(ring);
  const pace = Math.min(1, (p + q) / 2);
  return pace * pushingShare(ring) > 2 / (pace * particles) + 0.02;
}

/** The velocity of equation (61), with the profile and bath current of the mean field, which stay good as ε → 0. */
export function withPushing(ring: Lattice): Solution {
  return throughSymmetries(ring, (standard) => {
    const field = ringMeanField(standard);
    if (isUniform(standard)) return field;
    const { exchanging, pushing } = velocityTerms(standard);
    return {
      velocity: exchanging + pushing,
      density: field.density,
      bathCurrent: currents(standard, field).bathCurrent,
      extras: { decayLength: field.extras?.decayLength, uStar: pushing * standard.particles },
      warnings: fewPushedWarnings(standard),
    };
  });
}
