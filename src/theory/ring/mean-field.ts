import { freeSites, type Lattice } from '../../models/lattice.js';
import { frameRates, meanDensity, type Solution } from '../lattice/solution.js';
import { isUniform, uniformState } from '../lattice/uniform.js';
import { bisect, clamp, geometricSum, meanGeometricSum } from '../numerics.js';
import { throughSymmetries } from './symmetry.js';

/** The recurrence (52) from a trial ρ₊ and ρ₋: ρ(x) = ρ₊ + `step` × geometricSum(`loss`, x − 1). */
function recurrence(ring: Lattice, front: number, back: number): { velocity: number; loss: number; step: number } {
  const { p, q, epsilon } = ring;
  const { aPlus } = frameRates(ring, front, back);
  const imbalance = (p - q) * front + q * (front - back);
  const velocity = p - q - (1 - epsilon) * imbalance;
  return { velocity, loss: velocity / aPlus, step: (epsilon * imbalance - velocity * front) / aPlus };
}

/** The ρ₋ on which the recurrence from this ρ₊ ends. */
function closingDensity(ring: Lattice, front: number): number {
  return bisect(0, front, (back) => {
    const { loss, step } = recurrence(ring, front, back);
    // With A₋ ≥ A₊ the profile rises, and may overflow: it cannot come down to ρ₋.
    return loss > 0 && front + step * geometricSum(loss, freeSites(ring) - 1) <= back;
  });
}

// Two nested bisections, because a general root finder lands on the line A₊ = A₋, which solves equation (54) too.
function solveStandard(ring: Lattice): Solution {
  const mean = meanDensity(ring);
  if (isUniform(ring)) {
    const { velocity, density } = uniformState(ring);
    return { velocity, density, extras: frameRates(ring, mean, mean) };
  }
  const front = bisect(mean, 1, (trial) => {
    const { loss, step } = recurrence(ring, trial, closingDensity(ring, trial));
    return trial + step * meanGeometricSum(loss, freeSites(ring)) >= mean;
  });
  const back = closingDensity(ring, front);
  const { velocity, loss, step } = recurrence(ring, front, back);
  const density = new Float64Array(ring.length);
  for (let x = 1; x < ring.length; x++) density[x] = clamp(front + step * geometricSum(loss, x - 1), 0, 1);
  return { velocity, density, extras: { ...frameRates(ring, front, back), decayLength: -1 / Math.log1p(-loss) } };
}

/** The ring's mean field at finite length: equations (52) to (54). */
export function ringMeanField(ring: Lattice): Solution {
  return throughSymmetries(ring, solveStandard);
}
