// Hard disks in single file, where the centre of mass gives the velocity and the diffusion in closed form.

import * as flow from 'tracerflow';
import { sum } from './exact/chain.js';
import type { Probe, Quantity, System } from './protocols.js';
import type { Random } from './random.js';
import { PLATEAU_LAG } from './trial.js';

interface DiskSystem extends System {
  params: Record<'length' | 'width' | 'particles' | 'force' | 'gamma' | 'dt', number>;
}

/** One step of one disk costs about this many lattice moves. */
const WORK_PER_STEP = 4;

export function drawDisks(random: Random): DiskSystem {
  const particles = random.pick([0, 1, 1, 2, 4]);
  const length = random.integer(2 * particles + 4, 2 * particles + 7);
  const [gamma, dt] = [random.pick([0.5, 1, 2]), 0.2];
  const params = { length, width: random.pick([1.3, 1.6, 1.9]), particles, force: random.pick([0, 1]), gamma, dt };
  // The bath's slowest mode between fixed ends bounds the true one, and a velocity lasts 1/γ.
  const relaxationTime = 1 / gamma + (particles > 0 ? (gamma * length ** 2) / Math.PI ** 2 : 0);
  return {
    ...{ kind: 'single file', model: 'disks', params, relaxationTime },
    slowestTime: Math.max(relaxationTime, 10 * dt),
    // A run must hold a frame, with room for round-off.
    shortestTime: 11 * dt,
    work: (WORK_PER_STEP * (particles + 1)) / dt,
  };
}

/** There is a frame every ten steps. */
const frameRate = ({ params }: DiskSystem): number => 1 / (10 * params.dt);

function integral(integrand: (x: number) => number, from: number, to: number): number {
  const points = 2000;
  const step = (to - from) / points;
  return step * sum({ length: points }, (_, at) => integrand(from + (at + 0.5) * step));
}

/** The chance that two disks x apart do not overlap, when their centres have this room across the channel. */
function clearChance(x: number, room: number): number {
  return Math.abs(x) < 1 ? Math.max(0, 1 - Math.sqrt(1 - x * x) / room) ** 2 : 1;
}

function freeLength({ params: { length, width } }: DiskSystem): number {
  return length - 2 + 2 * integral((x) => clearChance(x, width - 1), 0, 1);
}

const isPairAtRest = ({ params }: DiskSystem): boolean => params.particles === 1 && params.force === 0;

function velocity(system: DiskSystem): Probe {
  const { force, gamma, particles } = system.params;
  const truth = { value: force / gamma / (particles + 1), eventRate: frameRate(system) };
  return { estimator: 'velocity, disks', measurement: flow.velocity(), truth: () => truth };
}

function diffusion(system: DiskSystem): Probe {
  const { gamma, dt, particles } = system.params;
  // Velocities are constant between kicks, which turns 1/γ into this.
  const alone = dt / 2 / Math.tanh((gamma * dt) / 2);
  const truth = {
    value: alone / (particles + 1),
    eventRate: frameRate(system),
    lag: PLATEAU_LAG * system.relaxationTime,
  };
  return { estimator: 'diffusion, disks', measurement: flow.diffusion(), truth: () => truth };
}

function density(system: DiskSystem): Probe | undefined {
  if (!isPairAtRest(system)) return undefined;
  const { length, width } = system.params;
  const bins = 2 * length;
  return {
    estimator: 'density, disks',
    measurement: flow.density({ bins }),
    truth({ x }) {
      const chance = integral((at) => clearChance(at, width - 1), x - 0.25, x + 0.25) / freeLength(system);
      // A bin inside the hard core is known to be empty.
      return { value: 2 * chance, eventRate: frameRate(system) * (chance || 1) };
    },
  };
}

function collisionRate(system: DiskSystem): Probe | undefined {
  if (!isPairAtRest(system)) return undefined;
  const room = system.params.width - 1;
  const arcs = (4 * integral((angle) => Math.max(0, room - Math.sin(angle)), 0, Math.PI / 2)) / room ** 2;
  const value = arcs / Math.sqrt(Math.PI) / freeLength(system);
  const truth = { value, eventRate: value };
  return { estimator: 'collisionRate, disks', measurement: flow.collisionRate(), truth: () => truth };
}

export const DISK_QUANTITIES: Quantity<DiskSystem>[] = [velocity, diffusion, density, collisionRate];
