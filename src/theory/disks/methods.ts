import type { DisksParams } from '../../models/disks.js';
import { DEFAULT_BINS } from '../../models/run.js';
import { type Answer, type Catalogue, estimates, type Method, type Settings } from '../method.js';
import { withPushing } from '../ring/pushing.js';
import { diskSize, withWallPressure } from './gas.js';
import { closedForms, mappedDensity, mappedRing, mapWarnings } from './lattice-map.js';
import { rodProfiles } from './rods.js';

const fitsRing = ({ length, particles }: DisksParams): boolean => particles < Math.round(length);
const fitsAsRods = (disks: DisksParams): boolean => diskSize(disks).rodLength * (disks.particles + 1) < disks.length;

function cost({ length }: DisksParams, { bins = DEFAULT_BINS }: Settings): number {
  return 10 + 1e-4 * length + 3e-3 * bins;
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
  solve(disks, { bins = DEFAULT_BINS }) {
    const { width, particles, force, gamma } = disks;
    const latticeVelocity = force / (particles + 1);
    const velocity = latticeVelocity / gamma;
    const scalars = estimates({ velocity, latticeVelocity, overtakeRate: 0, ...closedForms(disks) });
    const approximate = width > 2 && force !== 0 ? ['epsilon'] : [];
    if (!fitsRing(disks) || !fitsAsRods(disks)) return { measurements: scalars, warnings: [], approximate };
    const { profiles, warnings } = rodProfiles(disks, velocity, bins);
    return {
      measurements: { ...scalars, ...profiles },
      warnings,
      approximate: [...approximate, 'density', 'pressure'],
    };
  },
};

/** The velocity and rates of the ring that stands for the disks. */
function mapped(disks: DisksParams, settings: Settings): Answer & { velocity: number } {
  const ring = mappedRing(disks, settings);
  const { p, q, epsilon } = ring;
  const { velocity: latticeVelocity, warnings = [] } = withPushing(ring);
  const velocity = latticeVelocity / disks.gamma;
  return {
    velocity,
    measurements: estimates({ velocity, latticeVelocity, p, q, epsilon }),
    warnings: [...mapWarnings(disks, settings), ...warnings],
  };
}

const latticeMap: Method<DisksParams> = {
  name: 'lattice-map',
  summary: 'the ring with one site per diameter, and the rates p, q and epsilon of the disks',
  exact: false,
  takes: ['bins', 'p', 'epsilon'],
  obstacle: (disks) => (fitsRing(disks) ? undefined : 'needs fewer particles than the length, as a site holds one'),
  cost,
  solve(disks, settings) {
    const { measurements, warnings } = mapped(disks, settings);
    const ring = mappedRing(disks, settings);
    const density = mappedDensity(disks, ring, settings.bins ?? DEFAULT_BINS);
    if (ring.p !== ring.q && disks.particles > 0 && mapWarnings(disks, settings).length === 0)
      warnings.unshift('the map to the lattice puts the density just ahead of the tracer 20 to 30% too high');
    return { measurements: { ...measurements, ...withWallPressure(disks, density) }, warnings };
  },
};

const rods: Method<DisksParams> = {
  name: 'rods',
  summary: 'the velocity of lattice-map, and profiles from the balance of forces along the channel',
  exact: false,
  takes: ['bins', 'p', 'epsilon'],
  obstacle: (disks, settings) =>
    latticeMap.obstacle?.(disks, settings) ?? (fitsAsRods(disks) ? undefined : 'needs a more dilute bath'),
  cost,
  solve(disks, settings) {
    const { velocity, measurements, warnings } = mapped(disks, settings);
    const balance = rodProfiles(disks, settings.velocity ?? velocity, settings.bins ?? DEFAULT_BINS);
    return { measurements: { ...measurements, ...balance.profiles }, warnings: [...warnings, ...balance.warnings] };
  },
};

const measuredVelocity: Method<DisksParams> = {
  ...rods,
  name: 'measured-velocity',
  summary: 'as rods, with profiles from a measured velocity',
  takes: ['bins', 'p', 'epsilon', 'velocity'],
  obstacle(disks, settings) {
    if (settings.velocity === undefined) return 'needs velocity, the measured one in raw time';
    if (disks.width <= 2) return 'is for disks that can pass each other: single file needs no measured velocity';
    if (disks.force === 0 || disks.particles === 0) return 'needs a force and a bath';
    if (disks.walls === 'speedmap') return 'needs walls that keep the velocity along the channel: specular or thermal';
    return rods.obstacle?.(disks, settings);
  },
};

export const disksMethods: Catalogue<DisksParams> = {
  methods: [forceBalance, rods, measuredVelocity, latticeMap],
  ranked: () => [forceBalance, measuredVelocity, rods, latticeMap],
};
