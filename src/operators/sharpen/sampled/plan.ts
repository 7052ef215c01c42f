// All that is fixed before a sampled run. It follows from the rates alone, so a replay and a resume repeat it.

import { least, range, sum } from 'd3-array';
import { kineticsOf, rateRange } from '../../../models/kinetics/kinetics.js';
import { meanRatesOf } from '../../../models/kinetics/mean-rates.js';
import { isSwap, kindOfMove } from '../../../models/kinetics/moves.js';
import { mapRates } from '../../../models/kinetics/rate-diagram.js';
import { hopTimeOf, timeScalesOf } from '../../../models/kinetics/time-scales.js';
import { mixedRate, wellMixed } from '../../../models/kinetics/well-mixed.js';
import { tableOf } from '../../../models/lattice/rule-table.js';
import type { Lattice } from '../../../models/lattice.js';
import type { MeanFieldEquations } from '../../../theory/mean-field/equations.js';
import { LocalField } from '../../../theory/mean-field/local-field.js';
import { Response } from '../../../theory/mean-field/response.js';
import { solvedField, steadyFieldCost } from '../../../theory/mean-field/steady-field.js';
import { tracerMoveRate } from '../../../theory/mean-field/tracer-terms.js';
import type { RareEvent } from '../unseen-noise.js';
import { Counts } from './counts.js';

export interface SamplingPlan {
  equations: MeanFieldEquations;
  field: Float64Array;
  response: Response;
  counts: Counts;
  interval: number;
  /** The events that carry the noise. */
  rareEvents: RareEvent[];
}

const MAX_MILLISECONDS = 2500;
const MAX_COUNTS = 2e6;
/** A letter, or a wall, is one byte. */
const MAX_LETTERS = 255;
/** Rough nanoseconds: to simulate and follow an event, to begin a sample, to count 16 cells, and to read a neighbour. */
const COST = { event: 12, sample: 50, vector: 1.2, read: 3 };

function sampleCost({ variables, states, plane }: Counts): number {
  const { kinetics, letters, sites } = variables;
  const { shares } = wellMixed(kinetics);
  const [{ tracerMoves, bathMoves }] = states;
  const planes = 2 + 0.7 * tracerMoves.length * letters.length + bathMoves.length;
  const reads = sum(
    bathMoves,
    ({ move }) => shares[move.from] * (isSwap(move) ? shares[move.to] : 1) * move.rate.reads.length,
  );
  return COST.sample + (COST.vector * planes * plane) / 16 + COST.read * reads * sites;
}

/** The rate at which the tracer's surroundings are renewed, by its own moves and by the bath's. */
function turnoverOf({ variables }: Counts, field: Float64Array, eventRate: number): number {
  const { kinetics, states, sites } = variables;
  const { shares } = wellMixed(kinetics);
  const attempts = sum(
    states,
    ({ moves }, state) => field[variables.ofState(state)] * sum(moves, ({ move }) => mixedRate(kinetics, shares, move)),
  );
  const unlikePairs = (1 - sum(shares, (share) => share ** 2)) / 2;
  return Math.max(attempts + eventRate / (1 + sites * unlikePairs), 1 / hopTimeOf(kinetics.table));
}

/**
 * The power of two with the least CPU time × error². About half of the noise is as quick as the turnover r, and sampling
 * at intervals Δ multiplies that half by x coth x, with x = rΔ/2.
 */
function bestInterval(counts: Counts, field: Float64Array, eventRate: number): number {
  const [turnover, cost] = [turnoverOf(counts, field, eventRate), sampleCost(counts)];
  const intervals = range(-4, 4).map((power) => 2 ** (power - Math.round(Math.log2(turnover))));
  return least(intervals, (interval: number) => {
    const x = (turnover * interval) / 2;
    return (COST.event * eventRate + cost / interval) * (1 + x / Math.tanh(x));
  }) as number;
}

/** The moves that are not the bath's hops, and the samples in which a move of the tracer takes on each of its rates. */
function rareEventsOf(
  { variables, states }: Counts,
  z: Float64Array,
  fluxes: Float64Array,
  interval: number,
): RareEvent[] {
  const { moves } = variables.kinetics;
  const own = new Set(variables.states.flatMap((state) => state.moves.map(({ move }) => move)));
  const events = moves
    .filter((move) => own.has(move) || kindOfMove(move) !== 'hop')
    .map(({ index }) => ({ counted: index, rate: fluxes[index], weight: 1 }));
  const field = new LocalField(
    variables,
    states.flatMap(({ tracerMoves }) => tracerMoves.flatMap(({ move }) => move?.move.rate ?? [])),
  );
  const visits = states.flatMap(({ tracerMoves }, state) => {
    field.load(z, state);
    const share = z[variables.ofState(state)];
    return tracerMoves.flatMap(({ move, rates, outcome }) => {
      if (!move) return [];
      const meanOf = (map: (rate: number) => number): number =>
        tracerMoveRate(field, { ...move, move: { ...move.move, rate: mapRates(move.move.rate, map) } });
      const mean = share * tracerMoveRate(field, move);
      return rates.map((rate, index) => {
        const chance = share * (index > 0 ? meanOf((each) => Number(each === rate)) : 1 - meanOf(Math.sign));
        return {
          counted: moves.length + outcome + index,
          rate: (chance * (1 - chance)) / interval,
          weight: Math.abs(rate - mean) * interval,
        };
      });
    });
  });
  return [...events, ...visits].map((event) => ({ ...event, mayNeverHappen: true }));
}

/** The plan for a lattice, or why there is none. */
export function samplingPlan(lattice: Lattice): SamplingPlan | string {
  if (lattice.lambda) return 'this lattice has no mean field with a pressure site';
  const kinetics = kineticsOf(tableOf(lattice));
  if (kinetics.counts.length > MAX_LETTERS || steadyFieldCost(kinetics) > MAX_MILLISECONDS)
    return 'the lattice is too large: its mean field would take over a few seconds';
  const solved = solvedField(kinetics);
  if (!solved) return 'the mean field was not found';
  const { equations, field } = solved;
  const counts = new Counts(equations.variables);
  if (counts.size > MAX_COUNTS) return 'the rules have too many different rates for a lattice this large';
  const { memory, wave } = timeScalesOf(lattice);
  const { fastest, slowest } = rateRange(kinetics);
  const shift = Math.max(1e-3 / Math.max(memory, wave, 1 / slowest), 1e-11 * fastest);
  const { fluxes } = equations.evaluate(field);
  const interval = bestInterval(counts, field, sum(fluxes));
  const response = new Response(equations, field, fastest > 0 ? shift : 1);
  return { equations, field, response, counts, interval, rareEvents: rareEventsOf(counts, field, fluxes, interval) };
}

/** For how long a particle that an event displaces stays so. */
export function displacedTime({ counts, interval }: SamplingPlan): number {
  const { along, changeTime } = meanRatesOf(counts.variables.kinetics);
  return Math.max(interval, along > 0 ? 1 / along : changeTime);
}
