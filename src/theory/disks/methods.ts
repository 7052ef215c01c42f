import {
  balanceObstacle,
  isTrapped,
  moveTogether,
  netForce,
  totalFriction,
  tracersOf,
} from '../../models/disks/tracers.js';
import type { DisksParams } from '../../models/disks.js';
import { DEFAULT_BINS } from '../../models/run.js';
import { entriesOf } from '../../models/tracers.js';
import { exactly } from '../../statistics/estimate.js';
import { estimates, type Method, type MethodCatalogue, type MethodResult, type MethodSettings } from '../method.js';
import { withPushing } from '../ring/pushing.js';
import { diskSize, equilibriumGap, withWallPressure } from './gas.js';
import { closedForms, mapObstacle, mappedDensity, mappedRing, mapWarnings } from './lattice-map.js';
import { rodProfiles } from './rods.js';

const fitsRing = ({ length, particles }: DisksParams): boolean => particles < Math.round(length);
const fitsAsRods = (disks: DisksParams): boolean => diskSize(disks).rodLength * (disks.particles + 1) < disks.length;

/** Without a bath or a trap, tracers of one drift are in equilibrium in a frame that moves with them. */
function moveAlike(disks: DisksParams): boolean {
  const tracers = tracersOf(disks);
  const drift = tracers[0].force / tracers[0].drag;
  return disks.particles === 0 && tracers.every((each) => !isTrapped(each) && each.force / each.drag === drift);
}

const NEEDS_CONSERVING_WALLS = 'needs walls that keep the velocity along the channel: specular or thermal';

function cost({ length }: DisksParams, { bins = DEFAULT_BINS }: MethodSettings): number {
  return 10 + 1e-4 * length + 3e-3 * bins;
}

/** The velocity that all the disks share, and the force of the trap if there is just one. */
function balanced(disks: DisksParams): { velocity: number; trapForce?: number } {
  const traps = tracersOf(disks).filter(isTrapped);
  if (traps.length === 0) return { velocity: netForce(disks) / totalFriction(disks) };
  const velocity = traps[0].trapSpeed;
  return { velocity, ...(traps.length === 1 && { trapForce: velocity * totalFriction(disks) - netForce(disks) }) };
}

const forceBalance: Method<DisksParams> = {
  name: 'force-balance',
  summary: "the velocity, or a trap's force, in single file, without a bath, or at rest",
  exact: true,
  takes: ['bins'],
  obstacle(disks) {
    const tracers = tracersOf(disks);
    if (tracers.every(({ force, trapSpeed }) => force === 0 && trapSpeed === 0)) return undefined;
    if (disks.walls === 'speedmap') return NEEDS_CONSERVING_WALLS;
    if (moveAlike(disks)) return undefined;
    if (!moveTogether(disks)) return 'needs single file, a width of at most the largest diameter plus the smallest';
    if (new Set(tracers.filter(isTrapped).map(({ trapSpeed }) => trapSpeed)).size > 1)
      return 'needs traps of one speed';
    return balanceObstacle(disks) && 'needs every disk to have the same ratio of drag to mass: leave out tracerMass';
  },
  cost,
  solve(disks, { bins = DEFAULT_BINS }) {
    const { width, force, gamma, integrator } = disks;
    const tracers = tracersOf(disks);
    const { velocity, trapForce } = balanced(disks);
    const isPair = tracers.length === 2 && moveAlike(disks) && tracers.every(({ diameter }) => diameter === 1);
    const measurements = {
      ...estimates({ velocity, latticeVelocity: gamma * velocity, trapForce, overtakeRate: 0 }),
      ...(!mapObstacle(disks) && estimates({ ...closedForms(disks) })),
      velocities: tracers.map((_, particle) => ({ particle, ...exactly(velocity + 0) })),
      ...(isPair && integrator !== 'euler' && { gap: equilibriumGap(disks, bins) }),
    };
    if (mapObstacle(disks)) return { measurements, warnings: [], approximate: [] };
    const approximate = width > 2 && force !== 0 ? ['epsilon'] : [];
    if (tracers.length > 1 || !fitsRing(disks) || !fitsAsRods(disks))
      return { measurements, warnings: [], approximate };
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
    // The ring's own warnings say which way it errs, and that is not known of the disks.
    warnings: [
      ...mapWarnings(disks, settings),
      ...(warnings.length > 0 ? ['the formula for the velocity of the equivalent ring is itself unreliable here'] : []),
    ],
  };
}

const latticeMap: Method<DisksParams> = {
  name: 'lattice-map',
  summary: 'the ring with one site per diameter, and the rates p, q and epsilon of the disks',
  exact: false,
  takes: ['bins', 'p', 'epsilon'],
  obstacle(disks) {
    if (mapObstacle(disks)) return mapObstacle(disks);
    if (tracersOf(disks).length > 1) return 'needs one tracer';
    return fitsRing(disks) ? undefined : 'needs fewer particles than the length, as a site holds one';
  },
  cost,
  solve(disks, settings) {
    const { measurements, warnings } = mapped(disks, settings);
    const ring = mappedRing(disks, settings);
    const density = mappedDensity(disks, ring, settings.bins ?? DEFAULT_BINS);
    if (ring.p !== ring.q && disks.particles > 0 && mapWarnings(disks, settings).length === 0)
      warnings.unshift("in the paper's systems the map puts the density just ahead of the tracer 20 to 30% too high");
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
    if (mapObstacle(disks)) return mapObstacle(disks);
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
    const tracers = entriesOf(disks.tracers).map((entry) => ({ force: disks.force, ...entry }));
    return { ...disks, force: tracers[0].force, tracers };
  }
  return {
    ...method,
    obstacle: (disks, settings) => method.obstacle?.(resolved(disks), settings),
    solve: (disks, settings) => method.solve(resolved(disks), settings),
  };
}

const methods = [forceBalance, measuredVelocity, rods, latticeMap].map(withOwnForce);

export const disksMethods: MethodCatalogue<DisksParams> = { methods, ranked: () => methods };
