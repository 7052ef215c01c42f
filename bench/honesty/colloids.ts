// Brownian disks behind a tracer that blocks the channel, where the balance of forces is exact at any step.

import * as flow from 'tracerflow';
import type { Probe, Quantity, System } from './protocols.js';
import type { Random } from './random.js';
import { PLATEAU_LAG } from './trial.js';

type Parameter = 'particles' | 'force' | 'dt' | 'tracerDiameter' | 'trapStiffness' | 'trapSpeed';

interface ColloidSystem extends System {
  params: Record<Parameter, number>;
}

/** One step of one disk costs about this many lattice moves. */
const WORK_PER_STEP = 2;

/** γ is 1, and the tracer's drag is its diameter. */
const frictionOf = ({ particles, tracerDiameter }: ColloidSystem['params']): number => particles + tracerDiameter;

export function drawColloids(random: Random): ColloidSystem {
  const [particles, tracerDiameter] = [random.pick([0, 1, 2, 4]), random.pick([0.6, 1, 2])];
  const length = random.integer(2 * particles + 5, 2 * particles + 7);
  const drive = random.chance(0.5)
    ? { force: random.pick([0, 1, 3]), trapStiffness: 0, trapSpeed: 0 }
    : { force: random.pick([0, 1]), trapStiffness: random.pick([0.5, 2]), trapSpeed: random.pick([0, 0.5]) };
  const dt = 0.1;
  const width = Math.max(1.3, tracerDiameter + random.pick([0.5, 0.9]));
  const params = { integrator: 'brownian', gamma: 1, length, width, particles, tracerDiameter, dt, ...drive };
  // The bath's slowest mode between fixed ends bounds the true one, and a trap must hold all the disks. Nothing is seen
  // sooner than a frame.
  const inTrap = drive.trapStiffness && frictionOf(params) / drive.trapStiffness;
  const relaxationTime = 10 * dt + inTrap + (particles > 0 ? length ** 2 / Math.PI ** 2 : 0);
  return {
    ...{ kind: 'colloids', model: 'disks', params, relaxationTime },
    slowestTime: relaxationTime,
    work: (WORK_PER_STEP * (particles + 1)) / dt,
  };
}

/** There is a frame every ten steps. */
function probe(
  { params }: ColloidSystem,
  estimator: string,
  measurement: Probe['measurement'],
  value: number,
  lag = 0,
): Probe {
  return { estimator, measurement, truth: () => ({ value, lag, eventRate: 1 / (10 * params.dt) }) };
}

function velocity(system: ColloidSystem): Probe {
  const { params } = system;
  return params.trapStiffness
    ? probe(system, 'velocity, trapped', flow.velocity(), params.trapSpeed)
    : probe(system, 'velocity, colloids', flow.velocity(), params.force / frictionOf(params));
}

function diffusion(system: ColloidSystem): Probe | undefined {
  const { params } = system;
  return params.trapStiffness
    ? undefined
    : probe(
        system,
        'diffusion, colloids',
        flow.diffusion(),
        1 / frictionOf(params),
        PLATEAU_LAG * system.relaxationTime,
      );
}

function trapForce(system: ColloidSystem): Probe | undefined {
  const { params } = system;
  const force = params.trapSpeed * frictionOf(params) - params.force;
  return params.trapStiffness ? probe(system, 'trapForce', flow.trapForce(), force) : undefined;
}

export const COLLOID_QUANTITIES: Quantity<ColloidSystem>[] = [velocity, diffusion, trapForce];
