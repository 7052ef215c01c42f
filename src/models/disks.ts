import * as z from 'zod';
import { InputError } from '../errors.js';
import type { Model } from './declaration.js';
import { checkRoom } from './disks/initial.js';
import { chooseStep, LONGEST_STEP, SHORTEST_STEP, stepWarnings } from './disks/step.js';
import { memoryTime, relaxationTime, ringTime } from './disks/time-scales.js';
import {
  type DiskSystem,
  diskCount,
  isBrownian,
  isTrapped,
  moveTogether,
  passingGap,
  tracersOf,
} from './disks/tracers.js';
import {
  numberAbove,
  numberFrom,
  oneOf,
  parseFields,
  refuse,
  wholeNumber,
  withoutEffect,
  withoutImplied,
} from './parameters.js';
import { entriesOf, parseTracers, type Tracers, tracersField } from './tracers.js';

/** What may set a tracer apart from the bath, besides its force. */
interface TracerProperties {
  /** Default: 1. */
  tracerDiameter?: number;
  /** Its friction over a bath disk's. Default: its diameter, as Stokes. */
  tracerDrag?: number;
  /** Default: its drag. */
  tracerMass?: number;
  /** Of a harmonic trap that starts on the axis at the tracer's x. Default: 0, no trap. */
  trapStiffness?: number;
  /** The trap's velocity along x. Default: 0. */
  trapSpeed?: number;
}

/** The parameters of the hard disks. A bath disk's diameter and mass are 1, and so is kT. */
export interface DisksParams extends TracerProperties {
  /** The period of the channel. */
  length: number;
  /** The full width. Disks can pass each other only above 2. */
  width: number;
  /** Bath disks; tracers are not counted. */
  particles: number;
  /** The force on a tracer, along x. Default: 0.2, or 0 if there is a trap. */
  force: number;
  /** A bath disk's friction. */
  gamma: number;
  /** The time between two thermostat kicks. */
  dt: number;
  /** `ou` is the exact Ornstein–Uhlenbeck kick; `euler` is the paper's; `brownian` is overdamped. */
  integrator: 'ou' | 'euler' | 'brownian';
  /** `speedmap` is an unconfirmed reconstruction of the paper's wall thermostat. */
  walls: 'specular' | 'thermal' | 'speedmap';
  /** The time between two frame events: a whole number of steps. */
  frameInterval: number;
  /** How many tracers, or each one's own force, starting x and properties. Default: 1. */
  tracers?: Tracers<TracerProperties & { force?: number; x?: number }>;
}

const STEPS_PER_FRAME = 10;
const MOST_DISKS = 100_001;
const IMPLIED = { tracers: 1, tracerDiameter: 1, trapStiffness: 0, trapSpeed: 0 };

const force = numberFrom(-1e4, 1e4, 'the force on the tracer, which with a trap is 0 unless given');
export const tracerProperties = {
  tracerDiameter: numberFrom(0.01, 1e3, "the tracer's diameter (default: 1)").optional(),
  tracerDrag: numberFrom(1e-3, 1e6, "its friction over a bath disk's (default: its diameter)").optional(),
  tracerMass: numberFrom(1e-3, 1e6, 'its mass (default: its drag)').optional(),
  trapStiffness: numberFrom(0, 1e6, 'the stiffness of a harmonic trap that holds it (default: 0)').optional(),
  trapSpeed: numberFrom(-1e4, 1e4, "the trap's velocity along x (default: 0)").optional(),
};
const tracer = z.object({
  x: numberFrom(0, 1e7, 'where it starts').optional(),
  force: force.optional(),
  ...tracerProperties,
});

const schema = z.object({
  length: numberAbove(2, 1e7, 'the period of the channel, in diameters').default(1000),
  width: numberAbove(1, 1e4, 'the full width; disks pass each other above 2').default(2.05),
  particles: wholeNumber(0, MOST_DISKS - 1, 'bath disks').default(99),
  force: force.default(0.2),
  gamma: numberAbove(0, 1e6, 'the friction').default(2),
  dt: numberFrom(
    SHORTEST_STEP,
    LONGEST_STEP,
    'the time step (default: at most 0.2/gamma with ou, 0.005 gamma with brownian)',
  ).optional(),
  integrator: oneOf(['ou', 'euler', 'brownian'], "exact Ornstein–Uhlenbeck kicks, the paper's, or overdamped").default(
    'ou',
  ),
  walls: oneOf(['specular', 'thermal', 'speedmap'], "speedmap is a reconstruction of the paper's thermostat").default(
    'specular',
  ),
  frameInterval: numberAbove(0, 1e12, 'the time between frames, rounded to whole steps (default: 10 steps)').optional(),
  ...tracerProperties,
  tracers: tracersField(tracer).optional(),
});

/** Refuses a parameter that would have no effect. */
function refuseMeaningless(system: DiskSystem): void {
  const entries = entriesOf(system.tracers);
  const trapped = tracersOf(system).map(isTrapped);
  if ((system.trapSpeed && !trapped.includes(true)) || entries.some(({ trapSpeed }, id) => trapSpeed && !trapped[id]))
    throw new InputError('trapSpeed needs a trap: give a trapStiffness above 0');
  if (!isBrownian(system)) return;
  if ([system, ...entries].some(({ tracerMass }) => tracerMass !== undefined))
    throw new InputError('brownian disks have no inertia: leave out tracerMass, or use the ou integrator');
  if (system.walls !== 'specular')
    throw new InputError(
      `${system.walls} walls act on velocities, which brownian disks do not have: use specular walls`,
    );
}

function warnings(params: DisksParams, transient = false): string[] {
  const speeds = new Set(
    tracersOf(params)
      .filter(isTrapped)
      .map(({ trapSpeed }) => trapSpeed),
  );
  const doubts = [
    params.walls === 'speedmap' &&
      "speedmap walls are an unconfirmed reconstruction of the paper's thermostat; they add friction along the channel",
    !transient &&
      speeds.size > 1 &&
      moveTogether(params) &&
      'the traps move at different speeds and the disks cannot pass, so the forces grow for ever: there is no steady state',
  ];
  return [...stepWarnings(params), ...doubts.filter((doubt) => doubt !== false)];
}

function usualMeasurements(params: DisksParams): string[] {
  const tracers = tracersOf(params);
  const traps = tracers.filter(isTrapped).length;
  return [
    'velocity',
    ...(traps > 0 ? [traps > 1 ? 'trapForces' : 'trapForce'] : []),
    ...['density', 'pressure', ...(isBrownian(params) ? [] : ['collisionRate']), 'overtakeRate'],
    ...(tracers.length > 1 ? ['velocities', 'gap'] : []),
  ];
}

export const disksModel: Model<DisksParams> = {
  title: 'A driven disk in a narrow channel',
  units: { length: 'diameters', cell: 'diameter', time: 'raw time', clock: 'raw time', rate: '1 / raw time' },
  impacts: true,
  continuum: (params) => ({
    period: params.length,
    walls: [-params.width / 2, params.width / 2],
    diameter: 1,
    tracerDiameters: tracersOf(params).map(({ diameter }) => diameter),
    alone: params.particles === 0,
    singleFile: passingGap(params) <= 0,
  }),
  usualMeasurements,
  unused: (params) => withoutEffect(params, ['force', ...Object.keys(tracerProperties)], tracersOf),
  otherVelocity: ({ gamma }) => ({ factor: gamma, unit: 'diameters / lattice time (t/γ)' }),
  steps: (params) => params,
  // One disk's step takes about as long as one attempted hop.
  cost: (params) => diskCount(params) / params.dt,
  setUp(params) {
    const { length, width, particles } = params;
    const tracers = tracersOf(params);
    return {
      ...{ length, width, particles, tracers: tracers.map(({ x }) => x), integrator: params.integrator },
      tracerDiameter: tracers.map(({ diameter }) => diameter),
      tracerMass: isBrownian(params) || tracers.map(({ mass }) => mass),
    };
  },
  summary: 'hard disks with Langevin or Brownian dynamics in a narrow channel',
  schema,
  implied: IMPLIED,
  parse(input: unknown): DisksParams {
    const fields = parseFields('disks', schema, input);
    const system = { ...fields, tracers: parseTracers(tracer, fields.tracers) };
    if ((input as Partial<DisksParams>).force === undefined && tracersOf(system).some(isTrapped)) system.force = 0;
    if (diskCount(system) > MOST_DISKS) refuse('particles + tracers', `at most ${MOST_DISKS}`, diskCount(system));
    refuseMeaningless(system);
    checkRoom(system);
    const dt = chooseStep(system, system.dt);
    const stepsPerFrame = system.frameInterval === undefined ? STEPS_PER_FRAME : Math.round(system.frameInterval / dt);
    // Twelve digits keep 3 × 0.1 from being reported as 0.30000000000000004.
    const frameInterval = Number((Math.max(1, stepsPerFrame) * dt).toPrecision(12));
    const {
      length,
      width,
      particles,
      force,
      gamma,
      integrator,
      walls,
      dt: _,
      frameInterval: __,
      ...ofTracers
    } = system;
    return withoutImplied(
      { length, width, particles, force, gamma, dt, integrator, walls, frameInterval, ...ofTracers },
      IMPLIED,
    );
  },
  warnings,
  relaxationTime,
  ringTime,
  memoryTime,
};
