// The built-in measurements of a lattice, each with its exact value.

import * as flow from 'tracerflow';
import type { Observable } from '../exact/chain.js';
import { displacementVariance } from '../exact/evolution.js';
import type { Probe, Quantity } from '../protocols.js';
import { type Random, rounded } from '../random.js';
import { PLATEAU_LAG, type Row, type Truth } from '../trial.js';
import { type Configuration, type LatticeMove, type LatticeParams, siteAt } from './lattice-chain.js';
import type { LatticeSystem } from './systems.js';

export type Total = Observable<Configuration, LatticeMove>;
type LatticeQuantity = Quantity<LatticeSystem>;

export const displacement: Total = { added: ({ step }) => step };

/** A profile's y is the row itself if the tracer changes rows, and otherwise counts from the tracer's. */
export function profileSite(params: LatticeParams, { x, y = 0 }: Row): number {
  return siteAt(params, x, params.sideRate ? y : y + (params.tracerRow ?? 1));
}

/** Lags around the relaxation time, short enough that their exact values are quick to find. */
export function drawLags({ chain }: LatticeSystem, random: Random): { min: number; max: number } {
  const max = rounded(Math.min(random.logUniform(1, 10) * chain.relaxationTime, 100 / chain.fastest));
  return { min: max / 8, max };
}

/** The bath's part of a move: in a swap, it steps against the tracer. */
function bathShare({ kind }: LatticeMove): number {
  return kind === 'bath' ? 1 : kind === 'swap' ? -1 : 0;
}

const SHARPENABLE = {
  velocity: flow.velocity,
  diffusion: flow.diffusion,
  density: flow.density,
  bathCurrent: flow.bathCurrent,
  totalCurrent: flow.totalCurrent,
  wallDensity: flow.wallDensity,
};

function sharpenable(
  name: keyof typeof SHARPENABLE,
  exact: (system: LatticeSystem, row: Row) => Truth,
): (sharpen: boolean) => LatticeQuantity {
  return (sharpen) => (system) => {
    const { tracers, sideRate, lambda } = system.params;
    const isSampled = tracers || sideRate;
    if ((name === 'wallDensity' && !lambda) || (sharpen && isSampled && name !== 'velocity' && name !== 'density'))
      return undefined;
    return {
      estimator: sharpen ? `${name}, sharpened` : name,
      measurement: SHARPENABLE[name]({ sharpen }),
      truth(row) {
        const { eventRate, ...known } = exact(system, row);
        // What sharpening leaves of the noise may come from any kind of event.
        return { ...known, eventRate: sharpen ? Math.min(eventRate, system.rarestRate) : eventRate };
      },
    };
  };
}

export const diffusion = sharpenable('diffusion', ({ chain }) => {
  const { variance, eventRate } = chain.noise(displacement);
  return { value: variance / 2, eventRate, lag: PLATEAU_LAG * chain.relaxationTime };
});

const MEANS = [
  sharpenable('velocity', ({ chain }) => chain.rate(displacement)),
  sharpenable('density', ({ chain, params }, row) =>
    chain.rate({ held: ({ bath }) => bath.includes(profileSite(params, row)) }),
  ),
  sharpenable('bathCurrent', ({ chain, params }) =>
    chain.rate({ added: (move) => (bathShare(move) * move.dx) / params.length }),
  ),
  sharpenable('totalCurrent', ({ chain, params }) =>
    chain.rate({ added: ({ kind, dx }) => (kind === 'swap' ? 0 : dx / params.length) }),
  ),
  sharpenable('wallDensity', ({ chain }) => chain.rate({ held: ({ wall }) => wall })),
];

export const msd: LatticeQuantity = (system, random) => {
  const lags = drawLags(system, random);
  const { eventRate } = system.chain.noise(displacement);
  return {
    estimator: 'msd',
    detail: JSON.stringify(lags),
    measurement: flow.msd(lags),
    truth: ({ lag }) => ({ value: displacementVariance(system.chain, lag), eventRate, lag }),
  };
};

const velocities: LatticeQuantity = ({ chain, params }) =>
  params.tracers && {
    estimator: 'velocities',
    measurement: flow.velocities(),
    truth: ({ particle }) => chain.rate({ added: ({ tracer, dx }) => (tracer === particle ? dx : 0) }),
  };

const gap: LatticeQuantity = ({ chain, params }) =>
  params.tracers && {
    estimator: 'gap',
    measurement: flow.gap(),
    truth: ({ x }) => chain.rate({ held: ({ tracers }) => tracers[1] === siteAt(params, x, 1) }),
  };

function rowShare({ chain, params }: LatticeSystem): Probe | undefined {
  if (!params.sideRate) return undefined;
  return {
    estimator: 'rowShare',
    measurement: flow.rowShare(),
    truth: ({ y = 1 }) => chain.rate({ held: ({ tracers }) => tracers[0] === siteAt(params, 0, y) }),
  };
}

function currentField({ chain, params }: LatticeSystem, random: Random): Probe | undefined {
  if (params.lambda) return undefined;
  const part = params.width && random.chance(0.5) ? 'across' : 'along';
  return {
    estimator: 'currentField',
    measurement: flow.currentField(),
    part,
    truth(row) {
      const site = profileSite(params, row);
      const crossing = (move: LatticeMove): number => bathShare(move) * (part === 'along' ? move.dx : move.dy);
      return chain.rate({ added: (move) => (move.site === site || move.target === site ? crossing(move) / 2 : 0) });
    },
  };
}

export const PLAIN = [...MEANS.map((mean) => mean(false)), velocities, gap, rowShare, currentField];
export const SHARPENED = MEANS.map((mean) => mean(true));
