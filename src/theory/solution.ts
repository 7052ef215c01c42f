import { type Lattice, signedColumn } from '../models/lattice.js';
import { exactly, type Profile } from '../statistics/estimate.js';
import { type Answer, estimates } from './method.js';

/** A stationary state of a lattice, before it is given a run's shape. */
export interface Solution {
  velocity: number;
  /** Tracer frame: column x of row Y is at (Y − 1) × length + x, for x from 0. The tracer's entry is 0. */
  density: Float64Array;
  diffusion?: number;
  /** On the ring; without it, the exact identity gives it from the two neighbour densities. */
  bathCurrent?: number;
  totalCurrent?: number;
  /** The pressure site's occupation and the pressure under it, where they are known beyond local equilibrium. */
  probe?: { wallDensity: number; pressure?: number };
  extras?: Record<string, number | undefined>;
  warnings?: string[];
}

export function bathSites({ length, width }: Lattice): number {
  return length * width - 1;
}

export function meanDensity(lattice: Lattice): number {
  return lattice.particles / bathSites(lattice);
}

export function flatDensity({ length, width, tracerRow }: Lattice, value: number): Float64Array {
  const density = new Float64Array(length * width).fill(value);
  density[(tracerRow - 1) * length] = 0;
  return density;
}

/** A₊ and A₋ of equation (5): the rates at which the bath moves towards −x and +x, as the tracer sees it. */
export function frameRates({ p, q, epsilon }: Lattice, front: number, back: number): { aPlus: number; aMinus: number } {
  return { aPlus: 1 + p * (1 - (1 - epsilon) * front), aMinus: 1 + q * (1 - (1 - epsilon) * back) };
}

/** Both currents of the ring, by equations (32) and (33) unless the solution has its own. */
export function currents(ring: Lattice, solution: Solution): { bathCurrent: number; totalCurrent: number } {
  const { length, p, q, epsilon } = ring;
  const { density, velocity } = solution;
  const { bathCurrent = ((1 - epsilon * p) * density[1] - (1 - epsilon * q) * density[length - 1]) / length } =
    solution;
  return { bathCurrent, totalCurrent: solution.totalCurrent ?? bathCurrent + velocity / length };
}

/** A profile over the columns in a run's order. `valueAt` takes a column from 0, and may leave it out. */
function alongChannel(length: number, valueAt: (column: number) => number | undefined, y?: number): Profile {
  const profile: Profile = [];
  for (let x = 1 - Math.ceil(length / 2); x <= length / 2; x++) {
    const value = valueAt(x < 0 ? x + length : x);
    if (value === undefined) continue;
    profile.push(
      y === undefined ? { x, value, error: 0, converged: true } : { x, y, value, error: 0, converged: true },
    );
  }
  return profile;
}

export function ringAnswer(ring: Lattice, solution: Solution): Answer {
  const { velocity, diffusion, density, extras, warnings = [] } = solution;
  const measurements = {
    ...estimates({ velocity, diffusion, ...currents(ring, solution), ...extras }),
    density: alongChannel(ring.length, (column) => (column === 0 ? undefined : density[column])),
  };
  return { measurements, warnings };
}

/** The pressure and the pressure site's occupation, as if each site of the top row were in equilibrium. */
function localEquilibrium(channel: Lattice, density: Float64Array): Record<string, unknown> {
  const { length, width, tracerRow, probeColumn, lambda = 1 } = channel;
  const topRow = density.subarray((width - 1) * length);
  const pressure = alongChannel(length, (column) => {
    const isTracer = column === 0 && tracerRow === width;
    // A full site has no finite pressure, and round-off must not lend it one.
    return isTracer || topRow[column] < 0 || topRow[column] > 1 - 1e-12 ? undefined : -Math.log1p(-topRow[column]);
  });
  const beneath = probeColumn === undefined ? -1 : topRow[(probeColumn + length) % length];
  const wallDensity = lambda === 0 ? 0 : (lambda * beneath) / (1 - beneath + lambda * beneath);
  return {
    ...(beneath >= 0 && beneath <= 1 && estimates({ wallDensity })),
    ...(pressure.length > 0 && { pressure }),
  };
}

export function channelAnswer(channel: Lattice, solution: Solution, exact: boolean): Answer {
  const { length, width, tracerRow, probeColumn = 0 } = channel;
  const { velocity, diffusion, density, probe, extras, warnings = [] } = solution;
  const profile: Profile = [];
  const sums = new Float64Array(length);
  for (let row = 0; row < width; row++) {
    const y = row + 1 - tracerRow;
    const valueAt = (column: number): number | undefined =>
      column === 0 && y === 0 ? undefined : density[row * length + column];
    for (const bin of alongChannel(length, valueAt, y)) profile.push(bin);
    for (let column = 0; column < length; column++) sums[column] += density[row * length + column];
  }
  const wall = probe ? estimates({ wallDensity: probe.wallDensity }) : localEquilibrium(channel, density);
  const measurements = {
    ...estimates({ velocity, diffusion, ...extras }),
    density: profile,
    columnSum: alongChannel(length, (column) => sums[column]),
    ...wall,
    ...(probe?.pressure !== undefined && {
      pressure: [{ x: signedColumn(probeColumn, length), ...exactly(probe.pressure) }],
    }),
  };
  return { measurements, warnings, ...(exact && !probe && 'pressure' in wall && { approximate: ['pressure'] }) };
}
