import { type DisksParams, diskCount, forcesOf } from '../../models/disks.js';
import { DEFAULT_BINS } from '../../models/run.js';
import { exactly } from '../../statistics/estimate.js';
import { estimates, type Method, type MethodCatalogue, type MethodResult, type MethodSettings } from '../method.js';
import { withPushing } from '../ring/pushing.js';
import { diskSize, equilibriumGap, withWallPressure } from './gas.js';
import { closedForms, mappedDensity, mappedRing, mapWarnings } from './lattice-map.js';
import { rodProfiles } from './rods.js';

const fitsRing = ({ length, particles }: DisksParams): boolean => particles < Math.round(length);
const fitsAsRods = (disks: DisksParams): boolean => diskSize(disks).rodLength * (disks.particles + 1) < disks.length;

/** Without a bath, tracers under one force are in equilibrium in a frame that moves with them. */
const moveAlike = (disks: DisksParams): boolean =>
  disks.particles === 0 && forcesOf(disks).every((force) => force === disks.force);

const NEEDS_CONSERVING_WALLS = 'needs walls that keep the velocity along the channel: specular or thermal';

function cost({ length }: DisksParams, { bins = DEFAULT_BINS }: MethodSettings): number {
  return 10 + 1e-4 * length + 3e-3 * bins;
}

const forceBalance: Method<DisksParams> = {
  name: 'force-balance',
  summary: 'the velocity in single file, without a bath, or at zero force',
  exact: true,
  takes: ['bins'],
  obstacle(disks) {
    const forces = forcesOf(disks);
    if (forces.every((force) => force === 0)) return undefined;
    if (disks.walls === 'speedmap') return NEEDS_CONSERVING_WALLS;
    return disks.width <= 2 || moveAlike(disks) ? undefined : 'needs single file, a width of at most 2';
  },
  cost,
  solve(disks, { bins = DEFAULT_BINS }) {
    const { width, force, gamma } = disks;
    const forces = forcesOf(disks);
    const latticeVelocity = forces.reduce((sum, each) => sum + each) / diskCount(disks);
    const velocity = latticeVelocity / gamma;
    const measurements = {
      ...estimates({ velocity, latticeVelocity, overtakeRate: 0, ...closedForms(disks) }),
      velocities: forces.map((_, particle) => ({ particle, ...exactly(velocity + 0) })),
      ...(forces.length === 2 && moveAlike(disks) && disks.integrator === 'ou' && { gap: equilibriumGap(disks, bins) }),
    };
    const approximate = width > 2 && force !== 0 ? ['epsilon'] : [];
    if (forces.length > 1 || !fitsRing(disks) || !fitsAsRods(disks)) return { measurements, warnings: [], approximate };
    const { profiles, warnings } = rodProfiles(disks, velocity, bins);
    return {
      measurements: { ...measurements, ...profiles },
      warnings,
      approximate: [...approximate, 'density', 'pressure'],
    };
  },
};

/** The velocity and rates of the ring that stands for the disks. */
function mapped(disks: DisksParams, settings: MethodSettings): MethodResult & { velocity: number } {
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
  obstacle(disks) {
    if (forcesOf(disks).length > 1) return 'needs one tracer';
    return fitsRing(disks) ? undefined : 'needs fewer particles than the length, as a site holds one';
  },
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
  summary: 'as rods, with the profiles from a measured velocity',
  takes: ['bins', 'p', 'epsilon', 'velocity'],
  obstacle(disks, settings) {
    if (settings.velocity === undefined) return 'needs velocity, the measured one in raw time';
    if (disks.width <= 2) return 'is for disks that can pass each other: single file needs no measured velocity';
    if (disks.force === 0 || disks.particles === 0) return 'needs a force and a bath';
    if (disks.walls === 'speedmap') return NEEDS_CONSERVING_WALLS;
    return rods.obstacle?.(disks, settings);
  },
};

/** The first tracer's own force takes the place of the top-level one, which the formulas for one tracer read. */
function withOwnForce(method: Method<DisksParams>): Method<DisksParams> {
  function resolved(disks: DisksParams): DisksParams {
    const forces = forcesOf(disks);
    return { ...disks, force: forces[0], tracers: forces.map((force) => ({ force })) };
  }
  return {
    ...method,
    obstacle: (disks, settings) => method.obstacle?.(resolved(disks), settings),
    solve: (disks, settings) => method.solve(resolved(disks), settings),
  };
}

const methods = [forceBalance, measuredVelocity, rods, latticeMap].map(withOwnForce);

export const disksMethods: MethodCatalogue<DisksParams> = { methods, ranked: () => methods };
