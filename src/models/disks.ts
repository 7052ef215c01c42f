import { z } from 'zod';
import { type Model, numberAbove, numberFrom, oneOf, parseFields, refuse, wholeNumber } from './parameters.js';

/** The parameters of the Langevin hard disks. Diameter, mass and kT are 1. */
export interface DisksParams {
  /** The period of the channel. */
  length: number;
  /** The full width. Disks can pass each other only above 2. */
  width: number;
  /** Bath disks; the tracer is not counted. */
  particles: number;
  /** The force on the tracer, along x. */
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
}

/** The largest γ·dt that keeps results within about 1% of the limit dt → 0. */
const FINE_STEP = { ou: 0.2, euler: 0.02 };

const schema = z.object({
  length: numberAbove(2, 1e7, 'the period of the channel, in diameters').default(1000),
  width: numberAbove(1, 1e4, 'the full width; disks pass each other above 2').default(2.05),
  particles: wholeNumber(0, 100_000, 'bath disks').default(99),
  force: numberFrom(-1e4, 1e4, 'the force on the tracer').default(0.2),
  gamma: numberAbove(0, 1e6, 'the friction').default(2),
  dt: numberAbove(0, 1e6, 'the time step (default: 0.2/gamma, or 0.02/gamma with euler)').optional(),
  integrator: oneOf(['ou', 'euler'], "the thermostat's kick: exact Ornstein–Uhlenbeck, or the paper's").default('ou'),
  walls: oneOf(['specular', 'thermal', 'speedmap'], "speedmap is a reconstruction of the paper's thermostat").default(
    'specular',
  ),
  frameInterval: numberAbove(0, 1e12, 'the time between frames, rounded to whole steps (default: 10 steps)').optional(),
});

export const disksModel: Model<DisksParams> = {
  summary: 'hard disks with Langevin dynamics in a narrow channel',
  schema,
  parse(input: unknown): DisksParams {
    const given = parseFields('disks', schema, input);
    const dt = given.dt ?? FINE_STEP[given.integrator] / given.gamma;
    if (given.integrator === 'euler' && given.gamma * dt >= 2) refuse('dt', `below 2/gamma, or euler is unstable`, dt);
    return { ...given, dt, frameInterval: Math.max(1, Math.round((given.frameInterval ?? 10 * dt) / dt)) * dt };
  },
  warnings: () => [],
  relaxationTime({ length, width, particles, gamma }: DisksParams): number {
    if (particles === 0) return 1 / gamma;
    const passingLength = width > 2 ? Math.max(width, (Math.PI * (width - 1) - 2) / (width - 2) ** 2) : length;
    return (gamma * Math.min(length, passingLength) ** 2) / Math.PI ** 2 + 1 / gamma;
  },
};
