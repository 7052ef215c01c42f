import * as z from 'zod';
import { InputError } from '../errors.js';
import type { Model } from './declaration.js';
import { LEAST_GAP, startingCentres } from './disks/initial.js';
import { loosestPacking } from './disks/packing.js';
import { numberAbove, numberFrom, oneOf, parseFields, refuse, wholeNumber, withoutImplied } from './parameters.js';
import { entriesOf, parseTracers, type Tracers, tracersField } from './tracers.js';

/** The parameters of the Langevin hard disks. Diameter, mass and kT are 1. */
export interface DisksParams {
  /** The period of the channel. */
  length: number;
  /** The full width. Disks can pass each other only above 2. */
  width: number;
  /** Bath disks; tracers are not counted. */
  particles: number;
  /** The force on a tracer, along x. */
  force: number;
  /** The friction. */
  gamma: number;
  /** The time between two thermostat kicks. */
  dt: number;
  /** `ou` is the exact Ornstein–Uhlenbeck kick; `euler` is the paper's. */
  integrator: 'ou' | 'euler';
  /** `speedmap` is an unconfirmed reconstruction of the paper's wall thermostat. */
  walls: 'specular' | 'thermal' | 'speedmap';
  /** The time between two frame events: a whole number of steps. */
  frameInterval: number;
  /** How many tracers, or each one's own force and starting x. Default: 1. */
  tracers?: Tracers<{ force?: number; x?: number }>;
}

/** The largest γ·dt that keeps results within about 1% of the limit dt → 0. */
const FINE_STEP = { ou: 0.2, euler: 0.02 };
/** The largest such |force|·dt: the force acts only in the kicks, and squeezes the bath into a layer 1/force thick. */
const FINE_IMPULSE = 0.2;
/** A longer default step would gain no speed, and overtakes are read only at the ends of steps. */
const LONGEST_DEFAULT_STEP = 0.5;
const SHORTEST_STEP = 1e-9;
const STEPS_PER_FRAME = 10;
/** The kernel has room for about four times as many events, since this is checked against an estimate. */
const MOST_EVENTS_PER_STEP = 60_000;
/** Events per disk and unit of time beyond which a run is a thousand times slower than usual. */
const SLOW_EVENT_RATE = 1000;

const MOST_DISKS = 100_001;
const IMPLIED = { tracers: 1 };

const force = numberFrom(-1e4, 1e4, 'the force on the tracer');
const tracer = z.object({ x: numberFrom(0, 1e7, 'where it starts').optional(), force: force.optional() });

const schema = z.object({
  length: numberAbove(2, 1e7, 'the period of the channel, in diameters').default(1000),
  width: numberAbove(1, 1e4, 'the full width; disks pass each other above 2').default(2.05),
  particles: wholeNumber(0, MOST_DISKS - 1, 'bath disks').default(99),
  force: force.default(0.2),
  gamma: numberAbove(0, 1e6, 'the friction').default(2),
  dt: numberFrom(SHORTEST_STEP, 1e3, 'the time step (default: at most 0.2/gamma, or 0.02/gamma with euler)').optional(),
  integrator: oneOf(['ou', 'euler'], "the thermostat's kick: exact Ornstein–Uhlenbeck, or the paper's").default('ou'),
  walls: oneOf(['specular', 'thermal', 'speedmap'], "speedmap is a reconstruction of the paper's thermostat").default(
    'specular',
  ),
  frameInterval: numberAbove(0, 1e12, 'the time between frames, rounded to whole steps (default: 10 steps)').optional(),
  tracers: tracersField(tracer).optional(),
});

type DiskSystem = Omit<DisksParams, 'dt' | 'frameInterval'>;

const rounded = (value: number): number => Number(value.toPrecision(2));

/** The force on each tracer. They are disks 0 to K − 1. */
export function forcesOf({ force, tracers }: Pick<DiskSystem, 'force' | 'tracers'>): number[] {
  return entriesOf(tracers).map((entry) => entry.force ?? force);
}

export function diskCount(system: DiskSystem): number {
  return system.particles + entriesOf(system.tracers).length;
}

/** Every disk's first centre, by id. */
export function initialCentres(system: DiskSystem): [x: number, y: number][] {
  const xs = entriesOf(system.tracers).map(({ x }) => x);
  return startingCentres({ ...system, count: diskCount(system) }, xs);
}

/** The hardest that the tracers can push, as when they all press on one disk. */
function totalForce(system: DiskSystem): number {
  return forcesOf(system).reduce((sum, each) => sum + Math.abs(each), 0);
}

function gapAtStart(system: DiskSystem): number {
  return loosestPacking({ ...system, count: diskCount(system) }).spacing - 1;
}

function refuseCrowding(system: DiskSystem): never {
  if (gapAtStart({ ...system, particles: 0 }) < LEAST_GAP)
    refuse('tracers', 'few enough to fit in the channel', forcesOf(system).length);
  let [fits, fails] = [0, system.particles];
  while (fails - fits > 1) {
    const particles = Math.floor((fits + fails) / 2);
    if (gapAtStart({ ...system, particles }) >= LEAST_GAP) fits = particles;
    else fails = particles;
  }
  throw new InputError(
    `${system.particles} bath disks and the tracer${system.tracers === 1 ? '' : 's'} do not fit in a channel of length ${system.length} and width ` +
      `${system.width}, in regular rows with a gap of ${LEAST_GAP} to move in; ${fits} particles do`,
  );
}

/** Roughly how many events there are per unit of time. The force heats the disks, and drives the tracer's crossings. */
function eventRate(system: DiskSystem): number {
  const count = diskCount(system);
  const drift = totalForce(system) / system.gamma;
  const impacts = count * (0.8 / (system.width - 1) + 2 / gapAtStart(system));
  return impacts * Math.sqrt(1 + drift ** 2 / count) + drift;
}

function fineStep(system: DiskSystem): number {
  return Math.min(FINE_STEP[system.integrator] / system.gamma, FINE_IMPULSE / totalForce(system));
}

function chooseStep(system: DiskSystem, given: number | undefined): number {
  const longest = rounded(MOST_EVENTS_PER_STEP / eventRate(system));
  if (given === undefined) {
    const dt = Math.min(fineStep(system), LONGEST_DEFAULT_STEP, longest / 2);
    if (dt < SHORTEST_STEP)
      throw new InputError(
        'the disks would hit the walls or each other too often to be followed; widen the channel or lower force/gamma',
      );
    return dt;
  }
  if (system.integrator === 'euler' && system.gamma * given >= 2) {
    refuse('dt', `below 2/gamma = ${2 / system.gamma}, or the euler integrator is unstable`, given);
  }
  if (given > longest)
    refuse('dt', `at most ${longest} for these disks, or one step has too many impacts to hold`, given);
  return given;
}

function warnings(params: DisksParams): string[] {
  const { dt, integrator, walls } = params;
  const doubts: string[] = [];
  if (dt > fineStep(params) * (1 + 1e-9)) {
    doubts.push(
      `the step dt = ${dt} is too coarse: results may be over 1% from the limit dt → 0. With ${integrator}, this ` +
        `gamma and this force, keep dt at or below ${Number(fineStep(params).toPrecision(6))}`,
    );
  }
  if (walls === 'speedmap') {
    doubts.push(
      "speedmap walls are an unconfirmed reconstruction of the paper's thermostat; they add friction along the channel",
    );
  }
  const perDisk = eventRate(params) / diskCount(params);
  if (perDisk > SLOW_EVENT_RATE) {
    doubts.push(`each disk may have some ${rounded(perDisk)} events per unit of time, so the run will be slow`);
  }
  return doubts;
}

function relaxationTime(params: DisksParams): number {
  const { length, width, particles, gamma } = params;
  const [force, ...others] = forcesOf(params);
  // The distance between two tracers diffuses round the ring.
  const gap = others.length > 0 ? (gamma * length ** 2) / (2 * Math.PI ** 2) : 0;
  if (particles === 0) return gap + 1 / gamma;
  // The pile ahead of the tracer is about 1/epsilon long, and builds up by diffusion.
  const pile = Math.min(length, width > 2 ? Math.max(width, (Math.PI * (width - 1) - 2) / (width - 2) ** 2) : length);
  // One that leaks holds only a share of the bath, and is ready that much sooner. At the defaults this gives 28,000,
  // where the slowest correlations, those of the collision rate, are measured to last about 20,000.
  const buildUp = ((gamma * pile ** 2) / Math.PI ** 2) * (pile / length);
  // However short the pile, the bath's longest wave lasts until it diffuses away or the tracer has swept through it.
  const wavenumber = (2 * Math.PI) / length;
  const speed = Math.abs(force) / gamma / (1 + (pile * particles) / length);
  const wave = 1 / ((2 * wavenumber ** 2) / gamma + wavenumber * speed);
  const gapInBath = width > 2 ? gap * (1 + (pile * particles) / length) : gap;
  return Math.max(buildUp, wave, gapInBath) + 1 / gamma;
}

/** A lap of the bath takes 2π times as long as sweeping its longest wave. */
function memoryTime(params: DisksParams): number {
  const { length, particles, gamma } = params;
  const relaxation = relaxationTime(params);
  const lap = Math.min(2 * Math.PI * relaxation, (gamma * length ** 2) / (2 * Math.PI) ** 2);
  return particles === 0 ? relaxation : Math.max(relaxation, lap);
}

export const disksModel: Model<DisksParams> = {
  title: 'A driven disk in a narrow channel',
  units: { length: 'diameters', cell: 'diameter', time: 'raw time', clock: 'raw time', rate: '1 / raw time' },
  impacts: true,
  continuum: ({ length, width, particles }) => ({
    period: length,
    walls: [-width / 2, width / 2],
    diameter: 1,
    alone: particles === 0,
    singleFile: width <= 2,
  }),
  usualMeasurements: ({ tracers }) => [
    ...['velocity', 'density', 'pressure', 'collisionRate', 'overtakeRate'],
    ...(entriesOf(tracers).length > 1 ? ['velocities', 'gap'] : []),
  ],
  otherVelocity: ({ gamma }) => ({ factor: gamma, unit: 'diameters / lattice time (t/γ)' }),
  steps: (params) => params,
  // One disk's step takes about as long as one attempted hop.
  cost: (params) => diskCount(params) / params.dt,
  summary: 'hard disks with Langevin dynamics in a narrow channel',
  schema,
  implied: IMPLIED,
  parse(input: unknown): DisksParams {
    const fields = parseFields('disks', schema, input);
    const given = { ...fields, tracers: parseTracers(tracer, fields.tracers) };
    if (diskCount(given) > MOST_DISKS) refuse('particles + tracers', `at most ${MOST_DISKS}`, diskCount(given));
    if (gapAtStart(given) < LEAST_GAP) refuseCrowding(given);
    if (Array.isArray(given.tracers)) initialCentres(given);
    const { length, width, particles, force, gamma, integrator, walls, tracers } = given;
    const dt = chooseStep(given, given.dt);
    const stepsPerFrame = given.frameInterval === undefined ? STEPS_PER_FRAME : Math.round(given.frameInterval / dt);
    // Twelve digits keep 3 × 0.1 from being reported as 0.30000000000000004.
    const frameInterval = Number((Math.max(1, stepsPerFrame) * dt).toPrecision(12));
    return withoutImplied(
      { length, width, particles, force, gamma, dt, integrator, walls, frameInterval, tracers },
      IMPLIED,
    );
  },
  warnings,
  relaxationTime,
  ringTime: ({ particles, gamma, length }) => particles && gamma * (length / (2 * Math.PI)) ** 2,
  memoryTime,
};
