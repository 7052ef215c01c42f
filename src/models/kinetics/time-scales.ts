// Rough times for a lattice's slow processes, from its table's mean rates among letters spread at random. Outside the
// paper's two systems the longest counts, of:
//
//   the wake of a tracer of speed v                 4/v², at most (length/2π)²
//   the bath, with several tracers on the ring      (length/2π)², as also after a step or given sites
//   the gap of two tracers that diffuse at D₁, D₂   length²/[π²(D₁ + D₂)]
//   the row of a tracer that changes it at rate s   1/[2s(1 − cos θ)], with θ = π/width, or 2π/width without walls
//   letters that change                             that of the slowest mode of their changes
//   obstacles                                       the tracer's time to drift or diffuse over their pattern
//   barriers at walls or in the layout              one particle's slowest mode, if it has up to 100 states
//   a move whose rate reads its neighbours          1/(its rate + its reverse's), where that sum is least
//   a letter that is made faster beside its like    1/(the rate at which it is made alone)
//
// The bath's times are for a hop rate of 1. They grow as its slowest letter's falls, and end at a particle's lifetime.

import { max } from 'd3-array';
import type { Model } from '../declaration.js';
import { recognised } from '../lattice/built-in.js';
import { followsPaper, freeSites, type Lattice } from '../lattice/description.js';
import { tableOf } from '../lattice/rule-table.js';
import { memoised } from '../memoised.js';
import { HOLE, type RuleTable } from '../rules/table.js';
import { isBath, kineticsOf, rateRange } from './kinetics.js';
import { barrierTime } from './lone-particle.js';
import { type MeanRates, meanRatesOf, type TracerRates } from './mean-rates.js';
import { rareMoveTime } from './rare-moves.js';

export interface TimeScales {
  /** As `Declaration` describes them. */
  relaxation: number;
  mixing: number;
  memory: number;
  /** The life of the longest wave in the bath's density. */
  wave: number;
}

const spreadingTime = (period: number, rate: number): number => (rate > 0 ? (period / (2 * Math.PI)) ** 2 / rate : 0);

/**
 * In single file a driven tracer sweeps the bath into a pile, which need not take as long as diffusion round the ring.
 * The last particle is on average half of the holes away, and is then bound to the pile as a walker to a wall.
 */
function pileTime(lattice: Lattice): number {
  const { particles, p, q } = lattice;
  const friction = 1 + (particles - 1) * Math.max(p, q);
  const [speed, diffusivity] = [Math.abs(p - q) / friction, 1 + (p + q) / 2 / friction];
  return (freeSites(lattice) - particles) / (2 * speed) + (4 * diffusivity) / speed ** 2;
}

/** The paper's two systems have closer forms. */
function papersTimes(lattice: Lattice): TimeScales {
  const { length, width, p, q, epsilon } = lattice;
  const density = lattice.particles / freeSites(lattice) || 0;
  const wave = spreadingTime(length, Number(density % 1 > 0));
  // The bath diffuses over the distance at which it gets past the tracer: the whole ring, in single file.
  const passingLength = width > 1 ? 2 * width : 2 / (Math.min(1, epsilon) * (p + q));
  const passing =
    wave === 0 || epsilon === 1 ? 0 : Math.max(Math.min(length, passingLength), width) ** 2 / Math.PI ** 2;
  const pile = width === 1 && epsilon === 0 && wave > 0 ? pileTime(lattice) : Infinity;
  const relaxation = Math.min(pile, Math.max(typeof lattice.initial === 'string' ? 0 : wave, passing));
  const mobility = width > 1 ? (1 - density) / 2 : epsilon / (density + epsilon * (1 - density));
  const speed = Math.abs(mobility * (p - q));
  return {
    relaxation,
    // A fluctuation of the density lasts until it has spread round the ring, or until the tracer has left it behind.
    mixing: Math.min(wave, pile, (2 + (p + q) * mobility) / speed ** 2 || 0),
    memory: epsilon === 1 ? 0 : Math.max(relaxation, Math.min(wave, pile, length / speed || 0)),
    wave,
  };
}

/** Roughly, the slowest tracer's speed through the bath. On the ring it is 0 unless that leaves its wake behind. */
function speedOf(lattice: Lattice, { density: full, along, drift, tracers }: MeanRates): number {
  const kinetics = kineticsOf(tableOf(lattice));
  const species = kinetics.possible.filter((letter) => isBath(kinetics, letter)).length;
  const isPlainRing = tracers.length === 1 && species < 2 && drift === 0 && kinetics.moves.every(({ dx }) => dx < 2);
  if (lattice.width === 1 && !isPlainRing) return 0;
  const empty = 1 - full;
  const localised = (p: number, q: number, pSwap: number, qSwap: number): number =>
    (p * pSwap - full * p * qSwap - empty * q * pSwap) / (full * p + empty * pSwap) || 0;
  const speeds = tracers.map(({ p, q, pSwap, qSwap }) =>
    lattice.width > 1
      ? Math.abs(
          (empty * (p - q)) / Math.max(2, along && (full * (p + q)) / (2 * along)) + full * (pSwap - qSwap) - drift,
        )
      : Math.max(0, localised(p, q, pSwap, qSwap), localised(q, p, qSwap, pSwap)),
  );
  return Math.min(...speeds);
}

/** Roughly, a tracer's diffusion constant in the bath, without its drive. */
function diffusivityOf(
  lattice: Lattice,
  { density: full, along, lifetime }: MeanRates,
  { p, q, pSwap, qSwap }: TracerRates,
): number {
  const [hop, swap] = [(p + q) / 2, (pSwap + qSwap) / 2];
  if (full === 0) return hop;
  if (lattice.width > 1) return ((1 - full) * hop) / (1 + (along && (full * hop) / along)) + full * swap;
  // A particle that is removed lets the tracer by, as one that swaps does.
  const [carried, passing] = [hop + along / freeSites(lattice), swap + (lifetime && 1 / lifetime)];
  return (carried * passing) / (full * carried + (1 - full) * passing) || 0;
}

/** The distance between two tracers diffuses round the ring. Between two that cannot pass the bath, it is fixed. */
function gapTime(lattice: Lattice, rates: MeanRates): number {
  const { length, width, particles } = lattice;
  const diffusivities = rates.tracers
    .map((tracer) => diffusivityOf(lattice, rates, tracer))
    .sort((one, other) => one - other);
  const slowestPair = diffusivities[0] + (diffusivities.slice(1).find((diffusivity) => diffusivity > 0) ?? Infinity);
  const span = particles > 0 ? Math.max(length, ((particles + 1) * freeSites(lattice)) / particles / width) : length;
  return span ** 2 / (Math.PI ** 2 * slowestPair);
}

/** A tracer diffuses across the channel. */
function rowTime({ sides, width }: Lattice, { density: full, tracers }: MeanRates): number {
  const angle = ((sides === 'periodic' ? 2 : 1) * Math.PI) / width;
  const rates = tracers.map(({ sideRate, sideSwap }) => (1 - full) * sideRate + full * sideSwap);
  return Math.max(0, ...rates.filter((rate) => rate > 0).map((rate) => 1 / (2 * rate * (1 - Math.cos(angle)))));
}

/** The period along x of where the start puts these letters by hand; 0 if it puts none. */
function layoutPeriod(lattice: Lattice, counted: (letter: number) => boolean): number {
  return max(tableOf(lattice).start.layout, (row) => (row.some(counted) ? row.length : 0)) ?? 0;
}

/** The tracer must get round the obstacles' pattern, by its drift or by diffusion. */
function obstacleTime(lattice: Lattice, rates: MeanRates, speed: number): number {
  const isObstacle = (letter: number): boolean => rates.obstacles.includes(letter);
  const isScattered = tableOf(lattice).start.scattered.some(({ letter }) => isObstacle(letter));
  const period = rates.density === 1 ? 0 : isScattered ? lattice.length : layoutPeriod(lattice, isObstacle);
  return Math.min(period / speed || 0, spreadingTime(period, diffusivityOf(lattice, rates, rates.tracers[0])));
}

function anyTimes(lattice: Lattice): TimeScales {
  const { length, width, table, initial } = lattice;
  const kinetics = kineticsOf(tableOf(lattice));
  const rates = meanRatesOf(kinetics);
  const { along, across, lifetime, changeTime, obstacles } = rates;
  const spreading = (period: number, rate: number): number => Math.min(spreadingTime(period, rate), lifetime);
  const [wave, speed] = [spreading(length, along), speedOf(lattice, rates)];
  // A step or a given start is remembered until it has diffused over its period.
  const startPeriod = table
    ? layoutPeriod(lattice, (letter) => letter !== HOLE && !obstacles.includes(letter))
    : length * Number(typeof initial !== 'string');
  const wake = Math.min(wave, (4 * along) / speed ** 2 || 0);
  const relaxation = Math.max(
    ...[spreading(startPeriod, along), spreading(2 * width, width > 1 ? across : along), wake, changeTime],
    ...[gapTime(lattice, rates), rowTime(lattice, rates), obstacleTime(lattice, rates, speed)],
    barrierTime(kinetics),
    // The times above cover all that a built-in lattice's moves can conserve.
    recognised(lattice).ownRules ? rareMoveTime(kinetics) : 0,
  );
  return { relaxation, mixing: relaxation, memory: Math.max(relaxation, Math.min(wave, length / speed)), wave };
}

export const timeScalesOf = memoised((lattice: Lattice): TimeScales => {
  const known = recognised(lattice);
  return followsPaper(known) ? papersTimes(known) : anyTimes(lattice);
});

/**
 * See `Declaration`. It is at most the time of the slowest rule, as nothing may hop in the long run.
 * Checkpoints count their blocks in it, so a change needs a migration.
 */
export function hopTimeOf(table: RuleTable): number {
  const kinetics = kineticsOf(table);
  const { along, across, tracers } = meanRatesOf(kinetics);
  const ofTracers = tracers.map(({ p, q, pSwap, qSwap, sideRate }) =>
    Math.max((p + q) / 2, (pSwap + qSwap) / 2, sideRate),
  );
  const rate = Math.max(along, across, ...ofTracers, rateRange(kinetics).slowest);
  return rate > 1e-15 && rate < Infinity ? 2 ** -Math.round(Math.log2(rate)) : 1;
}

/** A lattice model's declaration of its times. */
export function declaredTimes<Params extends object>(
  latticeOf: (params: Params) => Lattice,
): Required<Pick<Model<Params>, 'relaxationTime' | 'mixingTime' | 'memoryTime' | 'ringTime'>> {
  const times = memoised((params: Params) => timeScalesOf(latticeOf(params)));
  return {
    relaxationTime: (params) => times(params).relaxation,
    mixingTime: (params) => times(params).mixing,
    memoryTime: (params) => times(params).memory,
    ringTime: (params) => times(params).wave,
  };
}
