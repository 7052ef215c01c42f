import type { Lattice } from '../../models/lattice.js';
import { solveDense } from '../../statistics/solve-dense.js';
import { flatDensity, frameRates, meanDensity, type Solution } from '../lattice/solution.js';
import { isUniform } from '../lattice/uniform.js';
import { toThreeDigits, Unsolved } from '../method.js';
import { clamp } from '../numerics.js';
import { ringMeanField } from '../ring/mean-field.js';
import { densityResponse, modeDecay, neighbourResponse } from './response.js';

/** Newton's method on the four neighbour densities, kept in [0, 1]. Plain iteration fails under a strong drive. */
function newton(channel: Lattice, start: number[]): number[] | undefined {
  const mismatch = (trial: number[]): number[] =>
    neighbourResponse(channel, trial).map((value, index) => value - trial[index]);
  let point = start;
  let residual = mismatch(point);
  for (let iteration = 0; iteration < 40 && Math.hypot(...residual) > 1e-15; iteration++) {
    const slopes = point.map((value, varied) => {
      // Near a full site A± change on the scale 1/p.
      const shift = -1e-6 * Math.min(1, 1 - value + 1 / Math.max(channel.p, channel.q));
      return mismatch(point.with(varied, value + shift)).map((moved, index) => (moved - residual[index]) / shift);
    });
    const jacobian = point.map((_, row) => slopes.map((column) => column[row]));
    const step = solveDense(jacobian, residual);
    let improved = false;
    for (let fraction = 1; fraction > 1e-3 && !improved; fraction /= 2) {
      const trial = point.map((value, index) => clamp(value - fraction * step[index], 0, 1));
      const trialResidual = mismatch(trial);
      improved = Math.hypot(...trialResidual) < Math.hypot(...residual);
      if (improved) [point, residual] = [trial, trialResidual];
      else if (Math.hypot(...residual) < 1e-13) break;
    }
    if (!improved) break;
  }
  return Math.hypot(...residual) < 1e-12 * (100 + channel.p + channel.q) ? point : undefined;
}

/** The neighbour densities of theory 1, equation (25). */
export function meanNeighbours(channel: Lattice): number[] {
  return new Array(4).fill(meanDensity(channel));
}

/** The neighbour densities that the profile built on them gives back. */
export function selfConsistentNeighbours(channel: Lattice): number[] {
  if (isUniform({ ...channel, probeColumn: undefined })) return meanNeighbours(channel);
  if (channel.width === 1) {
    const { density } = ringMeanField(channel);
    return [density[1], density[channel.length - 1], 0, 0];
  }
  // A strong drive is reached by stages, each starting from the last, so that the root stays the physical one.
  const { p, q } = channel;
  const stages = Math.max(0, Math.ceil(Math.log(Math.max(p, q) / 2) / Math.log(4)));
  let neighbours: number[] | undefined = meanNeighbours(channel);
  for (let stage = stages; stage >= 0 && neighbours; stage--)
    neighbours = newton({ ...channel, p: p / 4 ** stage, q: q / 4 ** stage }, neighbours);
  if (!neighbours) throw new Unsolved('did not converge');
  return neighbours;
}

/** A₊, A₋ and the dipole strength d that these neighbour densities give. */
export function dipoleOf(channel: Lattice, [front, back]: number[]): { aPlus: number; aMinus: number; dipole: number } {
  const { aPlus, aMinus } = frameRates(channel, front, back);
  return { aPlus, aMinus, dipole: aPlus * front - aMinus * back };
}

/** The decay lengths of the column sums ahead of the tracer, and of the slowest cosine in its wake. */
function decayLengths({ width, tracerRow }: Lattice, aPlus: number, aMinus: number): Record<string, number> {
  const [fast, slow] = [Math.max(aPlus, aMinus), Math.min(aPlus, aMinus)];
  const slowestMode = 2 * tracerRow === width + 1 ? 2 : 1;
  return {
    decayLength: 1 / Math.log1p((fast - slow) / slow),
    ...(width > 1 && { wakeLength: 1 / modeDecay(fast, slow, slowestMode, width).behind }),
  };
}

/** Warns if a density lies outside [0, 1]. */
export function rangeWarnings(density: Float64Array): string[] {
  const farthest = density.reduce((worst, value) => (Math.abs(value - 0.5) > Math.abs(worst - 0.5) ? value : worst));
  if (Math.abs(farthest - 0.5) < 0.5 + 1e-9) return [];
  return [`the density reaches ${toThreeDigits(farthest)}, outside [0, 1]: the drive is too strong; use mean-field`];
}

/** The profile of equation (14) for these neighbour densities, and the velocity (28) that it gives. */
export function channelField(channel: Lattice, neighbours: number[]): Solution {
  const { length, tracerRow, p, q } = channel;
  const density = densityResponse(channel, neighbours);
  const row = density.subarray((tracerRow - 1) * length);
  const source = dipoleOf(channel, neighbours);
  return {
    velocity: p * (1 - row[1]) - q * (1 - row[length - 1]),
    density,
    extras: { ...source, ...decayLengths(channel, source.aPlus, source.aMinus) },
    warnings: rangeWarnings(density),
  };
}

/** The self-consistent solution of equation (6). */
export function channelMeanField(channel: Lattice): Solution {
  const field = channelField(channel, selfConsistentNeighbours(channel));
  if (channel.width === 1) return { ...ringMeanField(channel), extras: field.extras };
  if (isUniform({ ...channel, probeColumn: undefined })) {
    const mean = meanDensity(channel);
    return { ...field, velocity: (channel.p - channel.q) * (1 - mean), density: flatDensity(channel, mean) };
  }
  return { ...field, density: field.density.map((value) => clamp(value, 0, 1)) };
}
