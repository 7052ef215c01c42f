// The time step: the kick that ends it, how long it may be, and its default.

import { InputError } from '../../errors.js';
import type { DisksParams } from '../disks.js';
import { refuse } from '../parameters.js';
import { startingArrangement } from './initial.js';
import { pushedDisks } from './time-scales.js';
import {
  BATH_DISK,
  type Disk,
  type DiskSystem,
  diskCount,
  isBrownian,
  kindsOf,
  passingGap,
  tracersOf,
} from './tracers.js';

/** Bounds that keep results within about 1% of the limit dt → 0, where disks have inertia. */
const INERTIAL = {
  /** Of dt × friction/mass. */
  damping: { ou: 0.2, euler: 0.02 },
  /** Of dt × force/√mass: the force acts only in the kicks, and squeezes the bath into a layer 1/force thick. */
  impulse: 0.2,
  /** Of dt × a trap's angular frequency. */
  phase: 0.2,
};
/** Bounds on dt/friction that keep the Brownian velocity within about 2% of its limit. `npm run bench -- brownian` measures that. */
const BROWNIAN = { most: 0.005, timesForce: 0.02, timesStiffness: 0.02, overGap: 1 / 60, leastGap: 0.005 };
/** A longer default step would gain no speed, and overtakes are read only at the ends of steps. */
const LONGEST_DEFAULT_STEP = 0.5;
export const [SHORTEST_STEP, LONGEST_STEP] = [1e-9, 1e3];
/** The kernel has room for about four times as many events, since this is checked against an estimate. */
const MOST_EVENTS_PER_STEP = 60_000;
/** Events per disk and unit of time beyond which a run is a thousand times slower than usual. */
const SLOW_EVENT_RATE = 1000;

const rounded = (value: number, digits = 2): number => Number(value.toPrecision(digits));

/** v ← decay × v + gain × force + spread × (a unit normal). `mass` is that of the disk's collisions. */
export interface Kick {
  decay: number;
  gain: number;
  spread: number;
  mass: number;
}

export function kickOf({ integrator, gamma, dt }: DisksParams, { drag, mass }: Disk, expm1 = Math.expm1): Kick {
  const friction = gamma * drag;
  if (integrator === 'brownian')
    return { decay: 0, gain: 1 / friction, spread: Math.sqrt(2 / (friction * dt)), mass: (friction * dt) / 2 };
  const damping = (friction * dt) / mass;
  const [loss, variance] = integrator === 'ou' ? [-expm1(-damping), -expm1(-2 * damping)] : [damping, 2 * damping];
  return { decay: 1 - loss, gain: loss / friction, spread: Math.sqrt(variance / mass), mass };
}

/** The hardest that the tracers can push, as when they all press on one disk. A trap pulls as hard as it must. */
function strongestForce(system: DiskSystem): number {
  const pushed = pushedDisks(system);
  return tracersOf(system).reduce(
    (sum, { force, drag, trapSpeed }) => sum + Math.abs(force) + Math.abs(trapSpeed) * system.gamma * (drag + pushed),
    0,
  );
}

const leastOf = (system: DiskSystem, property: keyof Disk): number =>
  Math.min(...kindsOf(system).map((disk) => disk[property]));

/** Roughly how many events there are in a step of each length. The force heats the disks, and drives the crossings. */
function eventCounter(system: DiskSystem): (dt: number) => number {
  const { width, particles, gamma } = system;
  const { gap } = startingArrangement(system);
  const tracers = tracersOf(system);
  const drift = strongestForce(system) / gamma / tracers[0].drag;
  const heat = drift ** 2 / diskCount(system);
  const impactRate = ({ diameter, drag, mass }: Disk, dt: number): number =>
    (0.8 / (width - diameter) + 2 / gap) * Math.sqrt((isBrownian(system) ? 2 / (gamma * drag * dt) : 1 / mass) + heat);
  return (dt) =>
    dt * tracers.reduce((sum, tracer) => sum + impactRate(tracer, dt), drift + particles * impactRate(BATH_DISK, dt));
}

/** The longest step whose events the kernel can hold. */
function longestStep(system: DiskSystem): number {
  const eventsIn = eventCounter(system);
  let dt = 1;
  // The events grow as dt or as its root, so each round at least halves the error in the logarithm.
  for (let round = 0; round < 20; round++) dt *= MOST_EVENTS_PER_STEP / eventsIn(dt);
  return rounded(dt);
}

function fineBrownianStep(system: DiskSystem): number {
  // In a dense bath the narrowest gap is that between neighbours.
  const [gap, others] = [Math.min(passingGap(system), startingArrangement(system).gap), diskCount(system) - 1];
  // A step distorts the passage through a narrow gap. With few disks to pass, that is less of the velocity.
  const passingShare = gap > 0 ? others / (others + 4) : 0;
  const perFriction = Math.min(
    BROWNIAN.most * Math.min(1, leastOf(system, 'diameter')),
    BROWNIAN.timesForce / strongestForce(system),
    (BROWNIAN.overGap * Math.max(gap, BROWNIAN.leastGap)) / passingShare,
  );
  const inTraps = tracersOf(system).map(({ drag, trapStiffness }) => (BROWNIAN.timesStiffness * drag) / trapStiffness);
  return rounded(system.gamma * Math.min(perFriction * leastOf(system, 'drag'), ...inTraps));
}

function fineStep(system: DiskSystem): number {
  const { integrator, gamma } = system;
  if (integrator === 'brownian') return fineBrownianStep(system);
  return Math.min(
    ...kindsOf(system).map(({ drag, mass }) => INERTIAL.damping[integrator] / (gamma * (drag / mass))),
    (INERTIAL.impulse * Math.sqrt(leastOf(system, 'mass'))) / strongestForce(system),
    ...tracersOf(system).map(({ mass, trapStiffness }) => INERTIAL.phase * Math.sqrt(mass / trapStiffness)),
  );
}

function refuseUnstable(params: DisksParams): void {
  const { integrator, gamma, dt } = params;
  const fastest = gamma * Math.max(...kindsOf(params).map(({ drag, mass }) => drag / mass));
  if (integrator === 'euler' && fastest * dt >= 2)
    refuse(
      'dt',
      `below ${fastest === gamma ? '2/gamma' : '2 mass/friction'} = ${2 / fastest}, or the euler integrator is unstable`,
      dt,
    );
  for (const tracer of tracersOf(params)) {
    const { decay, gain } = kickOf(params, tracer);
    if (gain * tracer.trapStiffness * dt >= 2 * (1 + decay))
      refuse('dt', `far shorter, such as ${rounded(fineStep(params))}, or the trap makes the tracer unstable`, dt);
  }
}

export function chooseStep(system: DiskSystem, given: number | undefined): number {
  const longest = longestStep(system);
  if (given === undefined) {
    const dt = Math.min(
      fineStep(system),
      isBrownian(system) ? Infinity : LONGEST_DEFAULT_STEP,
      longest / 2,
      LONGEST_STEP,
    );
    if (dt >= SHORTEST_STEP) return dt;
    throw new InputError(
      'the disks would hit the walls or each other too often to be followed; widen the channel or lower force/gamma',
    );
  }
  refuseUnstable({ ...system, dt: given, frameInterval: given });
  if (given > longest)
    refuse('dt', `at most ${longest} for these disks, or one step has too many impacts to hold`, given);
  return given;
}

export function stepWarnings(params: DisksParams): string[] {
  const { dt, integrator } = params;
  const fine = fineStep(params);
  const perDisk = eventCounter(params)(dt) / dt / diskCount(params);
  return [
    dt > fine * (1 + 1e-9) &&
      `the step dt = ${dt} is too coarse: results may be over ${isBrownian(params) ? 2 : 1}% from the limit dt → 0. ` +
        `With ${integrator}, these disks and this force, keep dt at or below ${rounded(fine, 6)}`,
    perDisk > SLOW_EVENT_RATE &&
      `each disk may have some ${rounded(perDisk)} events per unit of time, so the run will be slow`,
  ].filter((warning) => warning !== false);
}
