import type { Lattice } from '../../models/lattice.js';
import type { Solution } from '../lattice/solution.js';
import { SeveralSteadyStates } from '../method.js';
import { bisect } from '../numerics.js';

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

/** The z at which independent gaps, geometric with ratios z·w, hold `holes` on average. The largest w is 1. */
function fugacity(weights: Float64Array, holes: number): number {
  const meanHoles = (z: number): number => weights.reduce((sum, weight) => sum + (z * weight) / (1 - z * weight), 0);
  return bisect(0, 1, (z) => meanHoles(z) > holes);
}

/** The logarithm of the sum of two numbers, from theirs. */
function addLogs(one: number, other: number): number {
  const larger = Math.max(one, other);
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(Math.min(one, other) - larger));
}

/**
 * The weight of the gap ahead of each particle, and Πp − Πq on the same scale. The weight of gap i is a sum over the
 * particles m, of the product of q from m to i and of p from i on round to m, with m left out. For one tracer it is
 * equation (39).
 */
function gapWeights(file: { p: number; q: number }[]): { weights: Float64Array; drive: number } {
  const logs = new Float64Array(file.length);
  const allQ = new Float64Array(file.length);
  let [p, q, sum] = [0, 0, -Infinity];
  for (const [index, particle] of file.entries()) {
    logs[index] = sum = addLogs(sum + Math.log(particle.q), p);
    p += Math.log(particle.p);
    allQ[index] = q += Math.log(particle.q);
  }
  [p, q, sum] = [0, 0, -Infinity];
  for (let index = file.length - 1; index >= 0; index--) {
    logs[index] = addLogs(logs[index] + p, sum + allQ[index]);
    sum = addLogs(sum + Math.log(file[index].p), q);
    p += Math.log(file[index].p);
    q += Math.log(file[index].q);
  }
  const scale = logs.reduce((largest, log) => Math.max(largest, log));
  if (scale === -Infinity)
    throw new SeveralSteadyStates('finds several steady states, as the tracers can jam in several places');
  const drive = p === q ? 0 : Math.sign(p - q) * Math.exp(Math.max(p, q) - scale) * -Math.expm1(-Math.abs(p - q));
  return { weights: logs.map((log) => Math.exp(log - scale)), drive };
}

/**
 * The exact state of single file, whose gaps form a zero-range process: equations (36) to (39) for one tracer. `file`
 * lists the particles round the ring from the first tracer: a tracer by its number, and one of the bath as −1.
 *
 * The weights overflow a double, but scaled by the fugacity they are probabilities, and the terms that matter are
 * near their peak. So no logarithm is needed, and the cost is four multiplications for each particle and hole.
 */
export function zeroRange(ring: Lattice, file = [0, ...new Array(ring.particles).fill(-1)]): Solution {
  const { length, tracers } = ring;
  const [particles, holes] = [file.length - 1, length - file.length];
  const { weights, drive } = gapWeights(file.map((tracer) => tracers[tracer] ?? { p: 1, q: 1 }));
  const z = fugacity(weights, holes);

  // Particle j needs the gaps before it and the gaps from j on. The latter are built in the opposite order, so only
  // every √N-th is kept, and those between are built again when their turn comes.
  const stride = Math.ceil(Math.sqrt(particles)) || 1;
  const fromGap = new Map<number, Float64Array>([[particles + 1, noGaps(holes)]]);
  const all = noGaps(holes);
  for (let gap = particles; gap >= 0; gap--) {
    addGap(all, z * weights[gap]);
    if (gap % stride === 1 % stride) fromGap.set(gap, all.slice());
  }

  const [density, secondTracer] = [new Float64Array(length), new Float64Array(length)];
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
      if (file[particle] > 1) continue;
      const [after, profile] = [block[particle - first], file[particle] === 1 ? secondTracer : density];
      for (let count = 0; count <= holes; count++) profile[particle + count] += before[count] * after[holes - count];
    }
  }

  const normalised = (profile: Float64Array): Float64Array => profile.map((sum) => Math.min(1, sum / all[holes]));
  const velocity = holes === 0 ? 0 : (drive * z * all[holes - 1]) / all[holes];
  return {
    velocity,
    density: normalised(density),
    ...(tracers.length > 1 && { gap: normalised(secondTracer) }),
    bathCurrent: (ring.particles * velocity) / length,
  };
}
