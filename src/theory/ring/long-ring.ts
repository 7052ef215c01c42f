import * as z from 'zod';
import type { Lattice } from '../../models/lattice.js';
import { numberFrom, parseFields } from '../../models/parameters.js';
import { frameRates, meanDensity, type Solution } from '../lattice/solution.js';
import { uniformState } from '../lattice/uniform.js';
import { toThreeDigits } from '../method.js';
import { bisect } from '../numerics.js';
import { throughSymmetries } from './symmetry.js';

const rate = numberFrom(0, 1e6, "one of the tracer's hop rates");
const uStarSchema = z.object({ density: numberFrom(0, 1, 'the mean density'), p: rate, q: rate });

/** Equation (41) in the unknown g = u/(2β), where it has no pole, no root at 0, and no trouble at p = q. */
function pushingRoot(density: number, p: number, q: number): { uStar: number; frontDensity: number } {
  const bias = p === q ? 0 : (p - q) / (p + q);
  const g = bisect(0, 1 - density, (trial) => {
    const drive = Math.abs(bias) * trial;
    return trial >= 1 - (drive === 0 ? density : drive / Math.tanh(drive / density));
  });
  return { uStar: 2 * bias * g, frontDensity: 1 - (1 - bias) * g };
}

/**
 * u*, the non-zero root of the paper's equation (41). A tracer that pushes N particles round a long ring moves at
 * u* divided by N. It has the sign of p − q, and is 0 at p = q.
 */
export function uStar(ring: { density: number; p: number; q: number }): number {
  const { density, p, q } = parseFields('uStar', uStarSchema, ring);
  return pushingRoot(density, p, q).uStar + 0;
}

/** The two terms of equation (61), for p ≥ q, ε ≤ 1 and at least one particle. */
export function velocityTerms(ring: Lattice): { exchanging: number; pushing: number } {
  const { particles, p, q, epsilon } = ring;
  const mean = meanDensity(ring);
  return {
    exchanging: (epsilon * (p - q)) / (mean + epsilon * (1 - mean)),
    pushing: pushingRoot(mean, p, q).uStar / particles,
  };
}

/** Why u* over N is not the velocity of pushing, where it is off by a tenth or more. */
export function fewPushedWarnings({ particles, p, q }: Lattice): string[] {
  if (particles >= 10 && particles * (p + q) >= 20) return [];
  return ['with so few particles to push, the predicted velocity is too high: u*/N needs N and N(p + q) well above 10'];
}

/** Equations (43) to (45). */
function withoutExchanges(ring: Lattice): Solution {
  const { length, particles, p, q } = ring;
  const { uStar, frontDensity } = pushingRoot(meanDensity(ring), p, q);
  const density = new Float64Array(length);
  for (let x = 1; x < length; x++) density[x] = frontDensity * Math.exp((-uStar * x) / particles);
  return {
    velocity: uStar / particles,
    density,
    bathCurrent: uStar / length,
    totalCurrent: uStar / length,
    extras: { uStar, decayLength: particles / uStar, velocityWithPushing: uStar / particles },
    warnings: fewPushedWarnings(ring),
  };
}

/** Equations (55) to (61). */
function withExchanges(ring: Lattice): Solution {
  const { length, particles, p, q, epsilon } = ring;
  const mean = meanDensity(ring);
  const { exchanging: velocity, pushing } = velocityTerms(ring);
  const excess = ((p - q) / p) * (mean / (mean + epsilon * (1 - mean))) * (1 - mean) * (1 - epsilon);
  const { aMinus } = frameRates(ring, mean, mean);
  const decayLength = 1 / Math.log1p(velocity / aMinus);
  const density = new Float64Array(length);
  for (let x = 1; x < length; x++) density[x] = mean + excess * Math.exp((1 - x) / decayLength);
  const warnings: string[] = [];
  if (excess > 0 && decayLength > length / 10) {
    warnings.push(
      `the decay length, ${toThreeDigits(decayLength)}, is not much shorter than the ring: ` +
        'the profile holds too many particles, and the velocity leaves out pushing; use mean-field or pushing',
    );
  }
  return {
    velocity,
    density,
    bathCurrent: (excess - mean * velocity) / length,
    extras: {
      aPlus: aMinus + velocity,
      aMinus,
      decayLength,
      uStar: pushing * particles,
      velocityWithPushing: velocity + pushing,
    },
    warnings,
  };
}

/** The paper's closed forms for a long ring. */
export function longRing(ring: Lattice): Solution {
  return throughSymmetries(ring, (standard) => {
    if (standard.particles > 0 && standard.p > standard.q)
      return standard.epsilon === 0 ? withoutExchanges(standard) : withExchanges(standard);
    const { velocity, density } = uniformState(standard);
    return { velocity, density, extras: { velocityWithPushing: velocity } };
  });
}
