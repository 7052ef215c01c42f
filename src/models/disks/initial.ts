// Where disks start: on the regular packing, except for tracers that have an x or a diameter of their own.

import { InputError } from '../../errors.js';
import { refuse } from '../parameters.js';
import { loosestPacking, type Packing } from './packing.js';
import { type DiskSystem, diskCount, tracersOf } from './tracers.js';

/** The collision rate grows as one over the gap between disks, so a tighter start would all but stand still. */
const LEAST_GAP = 1e-3;

type Centre = [x: number, y: number];

interface Arrangement {
  /** The gap between neighbours in the rows. */
  gap: number;
  /** Every disk's centre, by id. */
  centres(): Centre[];
}

/** A tracer that starts on the axis. */
interface Placed {
  x: number;
  diameter: number;
}

const sitesOf = (packing: Packing, count: number): Centre[] =>
  Array.from({ length: count }, (_, id) => packing.place(id));

/** The places of `count` things spread evenly among `among`. */
const evenIndices = (count: number, among: number): number[] =>
  Array.from({ length: count }, (_, index) => Math.floor((index * among) / count));

function isClear(length: number, tracer: Placed, [x, y]: Centre, diameter: number): boolean {
  const dx = Math.min(Math.abs(x - tracer.x), length - Math.abs(x - tracer.x));
  const least = (tracer.diameter + diameter) / 2 + LEAST_GAP;
  return dx >= least || Math.hypot(dx, y) >= least;
}

function inRows(system: DiskSystem): Arrangement {
  const count = diskCount(system);
  const packing = loosestPacking({ ...system, count });
  const places = new Set(evenIndices(count - system.particles, count));
  return {
    gap: packing.spacing - 1,
    centres() {
      const sites = sitesOf(packing, count);
      return [...sites.filter((_, place) => places.has(place)), ...sites.filter((_, place) => !places.has(place))];
    },
  };
}

/** The bath takes the coarsest packing that has enough sites clear of the tracers. */
function aroundTracers(system: DiskSystem, tracers: Placed[]): Arrangement {
  const { length, particles } = system;
  const onAxis = tracers.map(({ x }): Centre => [x, 0]);
  if (particles === 0) {
    const gap = (length - tracers.reduce((sum, { diameter }) => sum + diameter, 0)) / tracers.length;
    return { gap, centres: () => onAxis };
  }
  for (let count = particles + tracers.filter(({ diameter }) => diameter >= 1).length; ; ) {
    const packing = loosestPacking({ ...system, count });
    const gap = packing.spacing - 1;
    if (gap < LEAST_GAP) return { gap, centres: () => [] };
    const free = sitesOf(packing, count).filter((site) => tracers.every((each) => isClear(length, each, site, 1)));
    if (free.length >= particles)
      return { gap, centres: () => [...onAxis, ...evenIndices(particles, free.length).map((place) => free[place])] };
    count += particles - free.length;
  }
}

/** Undefined where the tracers take sites in the rows, as the bath does. */
function placedTracers(system: DiskSystem): Placed[] | undefined {
  const tracers = tracersOf(system);
  if (tracers.every(({ x, diameter }) => x === undefined && diameter === 1)) return undefined;
  return tracers.map(({ x, diameter }, index) => ({ x: x ?? (index * system.length) / tracers.length, diameter }));
}

export function startingArrangement(system: DiskSystem): Arrangement {
  const placed = placedTracers(system);
  return placed ? aroundTracers(system, placed) : inRows(system);
}

function checkPlaces({ length, width }: DiskSystem, tracers: Placed[]): void {
  for (const [index, { x, diameter }] of tracers.entries()) {
    if (diameter >= width) refuse('tracerDiameter', `below the width, ${width}`, diameter);
    if (diameter + LEAST_GAP > length) refuse('tracerDiameter', `below the length, ${length}`, diameter);
    if (x >= length) refuse(`tracers[${index}]: x`, `below the length, ${length}`, x);
    const other = tracers.findIndex((each, at) => at === index || !isClear(length, each, [x, 0], diameter));
    if (other === index) continue;
    const least = Number(((diameter + tracers[other].diameter) / 2 + LEAST_GAP).toPrecision(12));
    throw new InputError(`tracers ${other} and ${index} would overlap: their x must differ by ${least} or more`);
  }
}

/** Refuses a system that has no room to start in, and says how many particles do fit. */
export function checkRoom(system: DiskSystem): void {
  checkPlaces(system, placedTracers(system) ?? []);
  const fit = (particles: number): boolean => startingArrangement({ ...system, particles }).gap >= LEAST_GAP;
  if (fit(system.particles)) return;
  const tracers = tracersOf(system);
  if (!fit(0)) refuse('tracers', 'few enough to fit in the channel', tracers.length);
  let [fits, fails] = [0, system.particles];
  while (fails - fits > 1) {
    const particles = Math.floor((fits + fails) / 2);
    if (fit(particles)) fits = particles;
    else fails = particles;
  }
  const advice = tracers.some(({ x }) => x !== undefined) ? ", and more may if the tracers' x are left out" : '';
  throw new InputError(
    `${system.particles} bath disks and the tracer${tracers.length === 1 ? '' : 's'} do not fit in a channel of length ${system.length} and width ` +
      `${system.width}, in regular rows with a gap of ${LEAST_GAP} to move in; ${fits} particles do${advice}`,
  );
}
