import { type DisksParams, disksModel } from '../models/disks.js';
import { asLattice, type Lattice } from '../models/lattice.js';
import { DEFAULT_BINS } from '../models/run.js';
import { exactly, type Profile } from '../statistics/estimate.js';
import { type Catalogue, estimates, type Method, rounded, type Settings } from './method.js';
import { clamp, erf } from './numerics.js';
import { withPushing } from './ring/pushing.js';
import { zeroRange } from './ring/zero-range.js';

/** The hop rates and exchange factor of the ring that stands for a channel of disks. */
export interface DiskRates {
  p: number;
  q: number;
  epsilon: number;
}

/** The variance of a velocity component, which the paper's integrator raises above kT. */
function velocityVariance({ integrator, gamma, dt }: DisksParams): number {
  return integrator === 'euler' ? 1 / (1 - (gamma * dt) / 2) : 1;
}

function closedForms(disks: DisksParams): DiskRates {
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
  return closedForms(disksModel.parse(params));
}

function mappedRing(disks: DisksParams, settings: Settings): Lattice {
  const closed = closedForms(disks);
  const { p = closed.p, epsilon = closed.epsilon } = settings;
  return asLattice({ length: Math.round(disks.length), particles: disks.particles, p, q: 2 - p, epsilon });
}

const fitsRing = ({ length, particles }: DisksParams): boolean => particles < Math.round(length);

/** Spreads each site's particles evenly over its cell, and counts them per length in bins that tile the channel. */
function binned(sites: Float64Array, length: number, bins: number): Profile {
  const cells = sites.length;
  const running = new Float64Array(cells + 1);
  for (let site = 0; site < cells; site++) running[site + 1] = running[site] + sites[site];
  const particlesBefore = (edge: number): number => {
    const position = (edge / bins - 0.5) * cells + 0.5;
    const site = Math.floor(position);
    const wrapped = (site + cells) % cells;
    return running[wrapped] + (position - site) * sites[wrapped] + Math.floor(site / cells) * running[cells];
  };
  return Array.from({ length: bins }, (_, bin) => ({
    x: ((bin + 0.5) * length) / bins - length / 2,
    ...exactly(Math.max(0, ((particlesBefore(bin + 1) - particlesBefore(bin)) * bins) / length)),
  }));
}

/** The wall pressure of a dilute gas of disks, to second order in its density per length. */
function wallPressure(disks: DisksParams, density: Profile): Profile {
  const room = disks.width - 1;
  const reach = Math.min(1, room);
  const rest = Math.sqrt(1 - reach * reach);
  const virial = (reach * rest + Math.asin(reach)) / room - (4 * (1 - rest ** 3)) / (3 * room * room);
  const ideal = velocityVariance(disks) / room;
  return density.map((bin) => ({ ...bin, value: ideal * bin.value * (1 + virial * bin.value) }));
}

function profiles(disks: DisksParams, ring: Lattice, bins = DEFAULT_BINS): Record<string, Profile> {
  const isQuickSingleFile = ring.epsilon === 0 && ring.particles * ring.length < 1e6;
  const density = binned((isQuickSingleFile ? zeroRange(ring) : withPushing(ring)).density, disks.length, bins);
  return { density, pressure: wallPressure(disks, density) };
}

/** Where the map, a heuristic tried on the paper's systems alone, should not be trusted. */
function mapWarnings({ length, width, particles, force, gamma, walls }: DisksParams, settings: Settings): string[] {
  if (force === 0 && settings.p === undefined) return [];
  const doubts = [
    (gamma < 1.5 || gamma > 3.5) && `it holds only near gamma = 2.5, not ${gamma}`,
    Math.abs(force / gamma) > 0.25 && 'it was tried only for a weak force, force/gamma = 0.1',
    width > 2.2 && 'it was tried only up to width 2.1, where overtakes are rare',
    particles > 0.3 * length && `it was tried only up to 0.1 disks per length, not ${rounded(particles / length)}`,
    walls === 'speedmap' && settings.p === undefined && 'speedmap walls add friction, which the closed form of p omits',
  ].filter((doubt) => doubt !== false);
  if (doubts.length > 0) return [`the map to the lattice is unreliable here: ${doubts.join('; ')}`];
  return particles === 0 ? [] : ['the map to the lattice puts the density just ahead of the tracer 20 to 30% too high'];
}

function cost({ length }: DisksParams, { bins = DEFAULT_BINS }: Settings): number {
  return 10 + 1e-4 * length + 5e-4 * bins;
}

const forceBalance: Method<DisksParams> = {
  name: 'force-balance',
  summary: 'the velocity in single file, of a lone tracer, or at zero force',
  exact: true,
  takes: ['bins'],
  obstacle({ width, particles, force, walls }) {
    if (force === 0) return undefined;
    if (walls === 'speedmap') return 'needs walls that keep the velocity along the channel: specular or thermal';
    return width > 2 && particles > 0 ? 'needs single file, a width of at most 2' : undefined;
  },
  cost,
  solve(disks, settings) {
    const { width, particles, force, gamma } = disks;
    const latticeVelocity = force / (particles + 1);
    const scalars = estimates({
      velocity: latticeVelocity / gamma,
      latticeVelocity,
      overtakeRate: 0,
      ...closedForms(disks),
    });
    const approximate = width > 2 && force !== 0 ? ['epsilon'] : [];
    if (!fitsRing(disks)) return { measurements: scalars, warnings: [], approximate };
    return {
      measurements: { ...scalars, ...profiles(disks, mappedRing(disks, settings), settings.bins) },
      warnings: particles === 0 ? [] : mapWarnings(disks, settings),
      approximate: [...approximate, 'density', 'pressure'],
    };
  },
};

const latticeMap: Method<DisksParams> = {
  name: 'lattice-map',
  summary: 'the ring with one site per diameter, and the rates p, q and epsilon of the disks',
  exact: false,
  takes: ['bins', 'p', 'epsilon'],
  obstacle: (disks) => (fitsRing(disks) ? undefined : 'needs fewer particles than the length, as a site holds one'),
  cost,
  solve(disks, settings) {
    const ring = mappedRing(disks, settings);
    const { p, q, epsilon } = ring;
    const { velocity: latticeVelocity, warnings = [] } = withPushing(ring);
    return {
      measurements: {
        ...estimates({ velocity: latticeVelocity / disks.gamma, latticeVelocity, p, q, epsilon }),
        ...profiles(disks, ring, settings.bins),
      },
      warnings: [...mapWarnings(disks, settings), ...warnings],
    };
  },
};

export const disksMethods: Catalogue<DisksParams> = {
  methods: [forceBalance, latticeMap],
  ranked: () => [forceBalance, latticeMap],
};
