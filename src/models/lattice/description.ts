// The lattice models' parameters, and the one description of a lattice that the rest of the package works from.

import type { RuleTable } from '../rules/table.js';
import { entriesOf, type Tracers } from '../tracers.js';

/** How the bath starts. `x` counts columns from 0, and `y` rows from 1. */
export type Initial = 'uniform' | 'even' | { ahead: number } | { x: number[]; y?: number[] };

interface CommonParams {
  /** Sites along the ring or the channel. */
  length: number;
  /** Bath particles; tracers are not counted. */
  particles: number;
  /** A tracer's hop rate towards +x. */
  p: number;
  /** A tracer's hop rate towards −x. */
  q: number;
  /** Default: uniform. `ahead` puts that many of the particles on the half in front of the first tracer. */
  initial?: Initial;
}

/** The parameters of the ring with exchanges. */
export interface Ssep1dParams extends CommonParams {
  /** A tracer swaps with a neighbour at rate εp or εq. */
  epsilon: number;
  /** The rate of a swap towards +x, in place of εp. */
  pSwap?: number;
  /** The rate of a swap towards −x, in place of εq. */
  qSwap?: number;
  /** With 2, a tracer swaps with a particle two sites away, across a hole, and never with a neighbour. Default: 1. */
  swapDistance?: number;
  /** How many tracers, or each one's own rates and starting site. Default: 1. */
  tracers?: Tracers<{ p?: number; q?: number; pSwap?: number; qSwap?: number; x?: number }>;
}

/** The parameters of the two-dimensional channel. */
export interface Ssep2dParams extends CommonParams {
  /** Rows across the channel. */
  width: number;
  /** The row in which a tracer starts, from 1 to `width`. */
  tracerRow: number;
  /** A tracer's hop rate towards each of +y and −y. Default: 0. */
  sideRate?: number;
  /** Default: walls. */
  sides?: 'walls' | 'periodic';
  /** A tracer swaps with a neighbour at ε times its hop rate in that direction. Default: 0. */
  epsilon?: number;
  /** How many tracers, or each one's own rates and starting site. Default: 1. */
  tracers?: Tracers<{ p?: number; q?: number; sideRate?: number; x?: number; tracerRow?: number }>;
  /** The tracer-frame column above which the pressure site sits. Without it there is no such site. */
  probeColumn?: number;
  /** The entry rate of the pressure site; present exactly when `probeColumn` is. */
  lambda?: number;
}

/** Where a tracer starts, and its rates. The two across the channel hold for each side, and are 0 at width 1. */
export interface Tracer {
  x: number;
  row: number;
  p: number;
  q: number;
  pSwap: number;
  qSwap: number;
  sideRate: number;
  sideSwap: number;
}

/** Both models as one, with every default resolved: the ring is a channel of width 1. */
export interface Lattice {
  length: number;
  width: number;
  particles: number;
  /** Always `walls` at width 1, where they make no difference. */
  sides: 'walls' | 'periodic';
  /** Always 1 where no tracer has a swap rate. */
  swapDistance: number;
  /** The K tracers are particles 0 to K − 1. */
  tracers: Tracer[];
  initial: Initial;
  probeColumn?: number;
  lambda?: number;
  /** The paper's names for the first tracer's rates and row. They are the whole rules only if `followsPaper`. */
  p: number;
  q: number;
  epsilon: number;
  tracerRow: number;
  /** The rules are a user's own, and the rates here say only that any move along x may happen. */
  ownRules?: boolean;
  /** Those rules, if they came from `defineLattice`. */
  table?: RuleTable;
}

/** Whether the swap rates are ε times the hop rates, but for the round-off of a product. */
function swapsInProportion({ p, q, pSwap, qSwap }: Tracer, epsilon: number): boolean {
  return Math.abs(pSwap - epsilon * p) <= 1e-14 * pSwap && Math.abs(qSwap - epsilon * q) <= 1e-14 * qSwap;
}

/** The ratio of a tracer's swap rates to its hop rates. The `given` one is kept where it fits, as it has no round-off. */
function epsilonOf(tracer: Tracer, given: number): number {
  const { p, q, pSwap, qSwap } = tracer;
  if (p + q === 0) return 0;
  return swapsInProportion(tracer, given) ? given : Number(((pSwap + qSwap) / (p + q)).toPrecision(15));
}

/** One system has one description, however its parameters spell it. */
export function asLattice(params: Ssep1dParams | Ssep2dParams): Lattice {
  const given: Partial<Omit<Ssep1dParams & Ssep2dParams, 'tracers'>> = params;
  const { length, particles, initial = 'uniform' } = params;
  const { width = 1, epsilon = 0, sides = 'walls', swapDistance = 1, probeColumn, lambda } = given;
  const entries = entriesOf<Partial<Tracer & { tracerRow: number }>>(params.tracers);
  const tracers = entries.map((entry, index): Tracer => {
    const { p = params.p, q = params.q } = entry;
    const sideRate = width > 1 ? (entry.sideRate ?? given.sideRate ?? 0) : 0;
    return {
      x: entry.x ?? Math.floor((index * length) / entries.length),
      row: entry.tracerRow ?? given.tracerRow ?? 1,
      p,
      q,
      pSwap: entry.pSwap ?? given.pSwap ?? epsilon * p,
      qSwap: entry.qSwap ?? given.qSwap ?? epsilon * q,
      sideRate,
      sideSwap: epsilon * sideRate,
    };
  });
  const [{ p, q, row: tracerRow }] = tracers;
  const swaps = tracers.some(({ pSwap, qSwap }) => pSwap + qSwap > 0);
  return {
    ...{ length, width, particles, sides: width > 1 ? sides : 'walls', swapDistance: swaps ? swapDistance : 1 },
    ...{ tracers, initial, p, q, epsilon: epsilonOf(tracers[0], epsilon), tracerRow },
    ...(probeColumn !== undefined && { probeColumn, lambda }),
  };
}

/** Whether this is one of the paper's two systems, which `p`, `q`, `epsilon` and `tracerRow` describe in full. */
export function followsPaper({ tracers, sides, swapDistance, width, epsilon, ownRules }: Lattice): boolean {
  const swapsAsPaper = swapDistance === 1 && swapsInProportion(tracers[0], epsilon);
  const plain = tracers.length === 1 && tracers[0].sideRate === 0 && sides === 'walls';
  return !ownRules && plain && swapsAsPaper && (width === 1 || epsilon === 0);
}

/** The sites that no tracer takes. */
export function freeSites({ length, width, tracers }: Lattice): number {
  return length * width - tracers.length;
}

/** The most moves along x that a tracer can make per unit time; 0 if it can never make one. */
export function tracerRateIn(lattice: Lattice, { p, q, pSwap, qSwap }: Tracer): number {
  const hasHole = lattice.particles < freeSites(lattice) || Boolean(lattice.lambda);
  const swaps = lattice.particles > 0 && (hasHole || lattice.swapDistance === 1);
  return Math.max(hasHole ? p + q : 0, swaps ? pSwap + qSwap : 0);
}

/** A column as profiles name it, in (−length/2, length/2]. */
export function signedColumn(column: number, length: number): number {
  const wrapped = ((column % length) + length) % length;
  return wrapped > length / 2 ? wrapped - length : wrapped;
}
