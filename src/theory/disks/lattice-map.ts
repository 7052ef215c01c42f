import { InputError } from '../../errors.js';
import { departureFromPaper, tracersOf } from '../../models/disks/tracers.js';
import { type DisksParams, disksModel } from '../../models/disks.js';
import { asLattice, type Lattice } from '../../models/lattice.js';
import type { Profile } from '../../statistics/estimate.js';
import { type MethodSettings, toThreeDigits } from '../method.js';
import { clamp, erf } from '../numerics.js';
import { withPushing } from '../ring/pushing.js';
import { zeroRange } from '../ring/zero-range.js';
import { binned, velocityVariance } from './gas.js';

/** The hop rates and exchange factor of the ring that stands for a channel of disks. */
export interface DiskRates {
  p: number;
  q: number;
  epsilon: number;
}

/** Why disks have no equivalent ring, as a phrase that follows a name. */
export function mapObstacle(disks: DisksParams): string | undefined {
  const departure = departureFromPaper(disks);
  return departure && `is for equal disks with inertia under a constant force, not for ${departure}`;
}

export function closedForms(disks: DisksParams): DiskRates {
  const { width, force, gamma } = disks;
  // Rice's formula: a lone tracer crosses whole numbers at the mean of |vx|, and their net rate is its drift.
  const drift = clamp(force / gamma / Math.sqrt(2 * velocityVariance(disks)), -10, 10);
  const bias = clamp(drift / (Math.exp(-drift * drift) / Math.sqrt(Math.PI) + drift * erf(drift)), -1, 1);
  return { p: 1 + bias, q: 1 - bias, epsilon: width > 2 ? (width - 2) ** 2 / (Math.PI * (width - 1) - 2) : 0 };
}

/**
 * The closed forms of the paper's p^HD and q^HD, exact where the walls keep vx, and of ε^HD, the overtakes per
 * collision of two disks, exact at zero force.
 */
export function diskRates(params: Partial<DisksParams> = {}): DiskRates {
  const disks = disksModel.parse(params);
  const obstacle = mapObstacle(disks);
  if (obstacle) throw new InputError(`diskRates ${obstacle}`);
  return closedForms({ ...disks, force: tracersOf(disks)[0].force });
}

export function mappedRing(disks: DisksParams, settings: MethodSettings): Lattice {
  const closed = closedForms(disks);
  const { p = closed.p, epsilon = closed.epsilon } = settings;
  return asLattice({ length: Math.round(disks.length), particles: disks.particles, p, q: 2 - p, epsilon });
}

/** The ring's density, with each site's particles spread evenly over its cell. */
export function mappedDensity({ length }: DisksParams, ring: Lattice, bins: number): Profile {
  const isQuickSingleFile = ring.epsilon === 0 && ring.particles * ring.length < 1e6;
  const sites = (isQuickSingleFile ? zeroRange(ring) : withPushing(ring)).density;
  const running = new Float64Array(sites.length + 1);
  for (let site = 0; site < sites.length; site++) running[site + 1] = running[site] + sites[site];
  return binned(length, bins, (distance) => {
    const position = (distance / length) * sites.length + 0.5;
    const site = Math.floor(position);
    return running[site] + (position - site) * sites[site % sites.length];
  });
}

/** Warns where the lattice map is unreliable: it is a heuristic, tried on the paper's systems alone. */
export function mapWarnings(
  { length, width, particles, force, gamma, walls }: DisksParams,
  settings: MethodSettings,
): string[] {
  if (force === 0 && settings.p === undefined) return [];
  const doubts = [
    (gamma < 1.5 || gamma > 3.5) && `it holds only near gamma = 2.5, not ${gamma}`,
    Math.abs(force / gamma) > 0.25 && 'it was tried only for a weak force, force/gamma = 0.1',
    width > 2.2 && 'it was tried only up to width 2.1, where overtakes are rare',
    particles > 0.3 * length &&
      `it was tried only up to 0.1 disks per length, not ${toThreeDigits(particles / length)}`,
    walls === 'speedmap' && settings.p === undefined && 'speedmap walls add friction, which the closed form of p omits',
  ].filter((doubt) => doubt !== false);
  return doubts.length > 0 ? [`the map to the lattice is unreliable here: ${doubts.join('; ')}`] : [];
}
