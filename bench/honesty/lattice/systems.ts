// Random lattices that are small enough to solve.

import type { System } from '../protocols.js';
import { Random } from '../random.js';
import { type LatticeChain, type LatticeMove, type LatticeParams, latticeChain } from './lattice-chain.js';

export interface LatticeSystem extends System {
  params: LatticeParams;
  chain: LatticeChain;
  /** The least frequent kind of event, per unit time. */
  rarestRate: number;
}

export type Kinds = Record<string, (random: Random) => LatticeParams>;

function drive(random: Random): { p: number; q: number } {
  const p = random.logUniform(0.5, 3);
  return { p, q: random.chance(0.15) ? p : random.logUniform(0.1, 1) };
}

function ring(random: Random, length = random.integer(4, 9)): LatticeParams {
  return { length, particles: random.integer(1, length - 2), ...drive(random), epsilon: random.logUniform(0.05, 2) };
}

function channel(random: Random): LatticeParams {
  const [length, width] = random.pick([
    [3, 2],
    [4, 2],
    [5, 2],
    [3, 3],
  ]);
  const particles = random.integer(1, length * width - 2);
  return { length, width, particles, tracerRow: random.integer(1, width), ...drive(random), epsilon: 0 };
}

function pressureSite(random: Random, lambda: number): LatticeParams {
  return { ...channel(random), probeColumn: random.pick([-1, 1]), lambda };
}

function sideSteps(random: Random, sideRate: number): LatticeParams {
  const size = { length: random.integer(3, 4), width: 2, particles: random.integer(1, 4), tracerRow: 1 };
  return { ...size, ...drive(random), epsilon: random.pick([0, 0.3]), sideRate };
}

/** They start side by side, as the bath between them would otherwise depend on the seed in single file. */
function twoTracers(random: Random, epsilon: number): LatticeParams {
  const length = random.integer(5, 7);
  const tracers = [{ x: 0 }, { x: 1, ...(random.chance(0.5) && drive(random)) }];
  return { length, particles: random.integer(1, length - 3), ...drive(random), epsilon, tracers };
}

export const ORDINARY: Kinds = {
  ring,
  channel,
  dilute: (random) => ({ ...ring(random, random.integer(10, 16)), particles: random.integer(1, 2) }),
  dense(random) {
    const length = random.integer(8, 16);
    return { ...ring(random, length), particles: length - random.integer(2, 3) };
  },
  'single file': (random) => ({ ...ring(random), epsilon: 0 }),
  'free swap rates': (random) => ({
    ...ring(random),
    pSwap: random.logUniform(0.1, 2),
    qSwap: random.logUniform(0.1, 2),
  }),
  'pressure site': (random) => pressureSite(random, random.logUniform(0.1, 2)),
  'side steps': (random) => sideSteps(random, random.logUniform(0.1, 2)),
  'two tracers': (random) => twoTracers(random, random.pick([0, 0.3, 1])),
};

export const RARE: Kinds = {
  'rare swaps': (random) => ({ ...ring(random), epsilon: random.logUniform(1e-5, 3e-2) }),
  'rare hops'(random) {
    const p = random.logUniform(1e-4, 3e-2);
    return { ...random.pick([ring, channel])(random), p, q: p / random.pick([1, 2, 10]) };
  },
  'rare steps back': (random) => ({ ...ring(random), q: random.logUniform(1e-5, 1e-2) }),
  'fast tracer': (random) => ({
    ...ring(random),
    p: random.logUniform(10, 100),
    epsilon: random.logUniform(1e-4, 0.1),
  }),
  'rare wall visits': (random) => pressureSite(random, random.logUniform(1e-4, 3e-2)),
  'rare side steps': (random) => sideSteps(random, random.logUniform(1e-4, 3e-2)),
  'one particle': (random) => ({
    ...{ length: Math.round(random.logUniform(20, 500)), particles: 1, epsilon: random.pick([0, 0.1, 0.5]) },
    ...random.pick([
      { p: 1.3, q: 0.7 },
      { p: 1.05, q: 0.95 },
    ]),
  }),
  'two tracers, rare swaps': (random) => twoTracers(random, random.logUniform(1e-4, 3e-2)),
  'bound tracers': (random) => ({ ...twoTracers(random, 0), p: 1.9, q: 0.1, pSwap: 0.1, qSwap: 1.9 }),
};

/** Hops and swaps in each direction, visits to the pressure site, and the bath's arrivals on either side of the tracer. */
function rarestRateOf(chain: LatticeChain, { length }: LatticeParams): number {
  const fluxes = new Map<string, number>();
  const kindOf = ({ kind, dx, dy, target }: LatticeMove, tracer: number): string =>
    kind === 'bath' ? `bath ${[1, length - 1].indexOf(target - tracer)}` : `${kind} ${dx} ${dy}`;
  for (const move of chain.moves) {
    const kind = kindOf(move, chain.states[move.from].tracers[0]);
    fluxes.set(kind, (fluxes.get(kind) ?? 0) + chain.steady[move.from] * move.rate);
  }
  return Math.min(...fluxes.values());
}

export function latticeSystem(kind: string, params: LatticeParams): LatticeSystem {
  const chain = latticeChain(params);
  const { relaxationTime } = chain;
  const rarestRate = rarestRateOf(chain, params);
  return {
    ...{ kind, params, chain, relaxationTime, rarestRate },
    model: params.width ? 'ssep2d' : 'ssep1d',
    slowestTime: Math.max(relaxationTime, 1 / rarestRate),
    work: chain.fastest,
  };
}

/** Solving a system costs more than a short run of it, so trials share them. */
const SYSTEMS_PER_KIND = 24;
const solved = new Map<string, LatticeSystem>();

export function drawLattice(kinds: Kinds, random: Random): LatticeSystem {
  const kind = random.pick(Object.keys(kinds));
  const key = `${kind} ${random.integer(1, SYSTEMS_PER_KIND)}`;
  const system = solved.get(key) ?? latticeSystem(kind, kinds[kind](new Random(key)));
  solved.set(key, system);
  return system;
}
