// What a chain does over a finite time.

import { type Chain, sum } from './chain.js';

type Flow = (weights: Float64Array, change: Float64Array) => void;
type Rated = { rate: number };

/** exp(−steps) must not underflow. */
const MOST_STEPS = 500;

/** Solves a linear master equation by uniformisation: a Poisson number of steps, at a rate that no state exceeds. */
function evolve(start: Float64Array, time: number, fastest: number, flow: Flow): Float64Array {
  const steps = fastest * time;
  if (steps > MOST_STEPS) return evolve(evolve(start, time / 2, fastest, flow), time / 2, fastest, flow);
  const weights = start.slice();
  const result = new Float64Array(start.length);
  const change = new Float64Array(start.length);
  for (let step = 1, chance = Math.exp(-steps); step < steps || chance > 1e-17; chance *= steps / step++) {
    flow(weights, change.fill(0));
    for (let at = 0; at < weights.length; at++) {
      result[at] += chance * weights[at];
      weights[at] += change[at] / fastest;
    }
  }
  return result;
}

/** A move that is `lost` takes its weight away. */
function flowOf<State, Move extends Rated>(chain: Chain<State, Move>, lost?: (move: Move) => boolean): Flow {
  return (weights, change) => {
    for (const move of chain.moves) {
      change[move.from] -= move.rate * weights[move.from];
      if (!lost?.(move)) change[move.to] += move.rate * weights[move.from];
    }
  };
}

/** The chance that a condition holds both now and after a lag. */
export function jointChance<State, Move extends Rated>(
  chain: Chain<State, Move>,
  holds: (state: State) => boolean,
  lag: number,
): number {
  const within = (weights: Float64Array): Float64Array =>
    weights.map((weight, at) => weight * +holds(chain.states[at]));
  return sum(within(evolve(within(chain.steady), lag, chain.fastest, flowOf(chain))), Number);
}

/** The chance that the wait from one such move to the next is longer than `time`. */
export function survival<State, Move extends Rated>(
  chain: Chain<State, Move>,
  matches: (move: Move) => boolean,
  time: number,
): number {
  const after = new Float64Array(chain.states.length);
  for (const move of chain.moves) if (matches(move)) after[move.to] += chain.steady[move.from] * move.rate;
  return sum(evolve(after, time, chain.fastest, flowOf(chain, matches)), Number) / sum(after, Number);
}

/** The variance of the sum of the steps over a lag, in the steady state. */
export function displacementVariance<State, Move extends Rated & { step: number }>(
  chain: Chain<State, Move>,
  lag: number,
): number {
  // The weights are E[X; state] for each state, and then E[X²].
  const size = chain.states.length;
  const start = new Float64Array(size + 1);
  const flow = flowOf(chain);
  const steps = chain.moves.filter(({ step }) => step !== 0);
  const moments = evolve(start, lag, chain.fastest, (weights, change) => {
    flow(weights, change);
    for (const { from, to, rate, step } of steps) {
      change[to] += rate * step * chain.steady[from];
      change[size] += rate * (2 * step * weights[from] + step ** 2 * chain.steady[from]);
    }
  });
  return moments[size] - sum(moments.subarray(0, size), Number) ** 2;
}

/** The chance of each sum of the steps from −reach to reach, when all states are equally likely at first. */
export function displacementChances<State, Move extends Rated & { step: number }>(
  chain: Chain<State, Move>,
  time: number,
  reach: number,
): number[] {
  const size = chain.states.length;
  const places = 2 * reach + 1;
  const start = new Float64Array(places * size).fill(1 / size, reach * size, (reach + 1) * size);
  const weights = evolve(start, time, chain.fastest, (now, change) => {
    for (const { from, to, rate, step } of chain.moves) {
      for (let place = 1; place < places - 1; place++) {
        change[place * size + from] -= rate * now[place * size + from];
        change[(place + step) * size + to] += rate * now[place * size + from];
      }
    }
  });
  return Array.from({ length: places }, (_, place) => sum(weights.subarray(place * size, (place + 1) * size), Number));
}
