import type { Lattice } from '../../models/lattice.js';
import { bisect } from '../numerics.js';
import type { Solution } from '../solution.js';
import { isUniform, uniformState } from '../uniform.js';

/** Added to every probability, so that no tail, nor a product of two, sinks into the slow subnormal numbers. */
const FLOOR = 1e-140;

/** Turns the distribution of the holes in some gaps into that with one more gap, geometric with this ratio. */
function addGap(holes: Float64Array, ratio: number): Float64Array {
  let previous = 0;
  for (let count = 0; count < holes.length; count++) {
    previous = ratio * previous + ((1 - ratio) * holes[count] + FLOOR);
    holes[count] = previous;
  }
  return holes;
}

function noGaps(holes: number): Float64Array {
  return new Float64Array(holes + 1).fill(1, 0, 1);
}

/** The z at which independent gaps, geometric with ratios z·w, hold `holes` on average. */
function fugacity(weights: Float64Array, holes: number): number {
  const largest = Math.max(weights[0], weights[weights.length - 1]);
  const meanHoles = (z: number): number => weights.reduce((sum, weight) => sum + (z * weight) / (1 - z * weight), 0);
  return bisect(0, 1 / largest, (z) => meanHoles(z) > holes);
}

/**
 * The exact state of the ring without exchanges, whose gaps form a zero-range process: equations (36) to (39).
 *
 * The weights overflow a double, but scaled by the fugacity they are probabilities, and the terms that matter are
 * near their peak. So no logarithm is needed, and the cost is four multiplications for each particle and hole.
 */
export function zeroRange(ring: Lattice): Solution {
  if (isUniform(ring)) return uniformState(ring);
  const { length, particles, p, q } = ring;
  const holes = length - 1 - particles;
  const weights = Float64Array.from({ length: particles + 1 }, (_, gap) => 1 + p * gap + q * (particles - gap));
  const z = fugacity(weights, holes);

  // Particle j needs the gaps before it and the gaps from j on. The latter are built in the opposite order, so only
  // every √N-th is kept, and those between are built again when their turn comes.
  const stride = Math.ceil(Math.sqrt(particles));
  const fromGap = new Map<number, Float64Array>([[particles + 1, noGaps(holes)]]);
  const all = noGaps(holes);
  for (let gap = particles; gap >= 0; gap--) {
    addGap(all, z * weights[gap]);
    if (gap % stride === 1 % stride) fromGap.set(gap, all.slice());
  }

  const density = new Float64Array(length);
  const before = noGaps(holes);
  const block = Array.from({ length: stride }, () => new Float64Array(holes + 1));
  for (let first = 1; first <= particles; first += stride) {
    const end = Math.min(first + stride, particles + 1);
    for (let gap = end - 1, later = fromGap.get(end) as Float64Array; gap >= first; gap--) {
      block[gap - first].set(later);
      later = addGap(block[gap - first], z * weights[gap]);
    }
    for (let particle = first; particle < end; particle++) {
      addGap(before, z * weights[particle - 1]);
      const after = block[particle - first];
      for (let count = 0; count <= holes; count++) density[particle + count] += before[count] * after[holes - count];
    }
  }
  for (let site = 1; site < length; site++) density[site] = Math.min(1, density[site] / all[holes]);

  const velocity = ((p - q) * z * all[holes - 1]) / all[holes];
  return { velocity, density, bathCurrent: (particles * velocity) / length };
}
