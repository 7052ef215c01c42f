import type { ParamsOf } from '../models/index.js';
import { EDITED } from './edited-rules.js';

type LabParams = ParamsOf & { [EDITED]: object };

/** A system to start from. */
export type Preset = {
  [Name in keyof LabParams]: {
    title: string;
    /** What to look for, and what to try. */
    note: string;
    model: Name;
    params: Partial<LabParams[Name]>;
    warmUp?: number;
  };
}[keyof LabParams];

export const PRESETS: Record<string, Preset> = {
  channel: {
    title: "The paper's lattice channel",
    note: 'The driven tracer piles up the bath ahead of it and leaves a wake. Try a width of 3, or raise p.',
    model: 'ssep2d',
    params: {},
  },
  ring: {
    title: "The paper's ring, with swaps",
    note: 'The tracer gets past a neighbour only by swapping with it. Lower epsilon, and the pile ahead grows longer.',
    model: 'ssep1d',
    params: {},
  },
  'single-file': {
    title: 'Single file',
    note: 'With no swaps the tracer must push the whole bath round the ring. Double the length and the particles, and it goes half as fast.',
    model: 'ssep1d',
    params: { length: 100, particles: 30, epsilon: 0 },
  },
  disks: {
    title: "The paper's hard disks",
    note: 'Disks can only just pass each other at a width of 2.05. Try 2, where they cannot, and 3.',
    model: 'disks',
    params: {},
  },
  tweezers: {
    title: 'A large bead in moving tweezers',
    note: 'A trap drags the bead through overdamped colloids, which pile up and squeeze past it. At a width of 3.5 none can, and the force is the friction of them all.',
    model: 'disks',
    params: {
      length: 60,
      width: 4,
      particles: 40,
      force: 0,
      gamma: 1,
      integrator: 'brownian',
      tracerDiameter: 2.5,
      trapStiffness: 5,
      trapSpeed: 0.3,
    },
    warmUp: 1000,
  },
  'negative-mobility': {
    title: 'Negative mobility',
    note: 'The tracer is driven forwards, p > q, and yet it drifts backwards: it swaps across holes, and those gather behind it. With 30 particles it goes forwards.',
    model: 'ssep1d',
    params: { length: 201, particles: 170, p: 1.5, q: 0.5, pSwap: 1, qSwap: 1, swapDistance: 2 },
    warmUp: 5e4,
  },
  'bound-pair': {
    title: 'A bound pair',
    note: 'Two tracers start half the ring apart. No force acts between them, but the bath draws them together. With qSwap at 0.125 they wander apart.',
    model: 'ssep1d',
    params: { length: 200, particles: 99, p: 1.6, q: 0.4, pSwap: 0.5, qSwap: 1.25, tracers: 2 },
    warmUp: 5e4,
  },
  rules: {
    title: 'Rules of your own',
    note: 'Edit the rules. Try To -> oT: 0.1, which lets the tracer swap with the bath. Or add x: 10 to the counts, for obstacles that no rule moves, and give the tracer up 1, down 1 to get round them.',
    model: EDITED,
    params: {},
  },
};
