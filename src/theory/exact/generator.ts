import type { Chain } from './chain.js';
import { divideColumn, divideRow, type Factors } from './factorisation.js';
import { dot, gmres, norm, rescale } from './gmres.js';

/** For each state, the sum over its transitions of the rate times `weight`. */
export function overTransitions(
  chain: Chain,
  weight: (step: number, from: number, to: number) => number,
): Float64Array {
  const { size, first, target, rate, step } = chain;
  const sums = new Float64Array(size);
  for (let state = 0; state < size; state++) {
    for (let entry = first[state]; entry < first[state + 1]; entry++)
      sums[state] += rate[entry] * weight(step[entry], state, target[entry]);
  }
  return sums;
}

function workAndScale(chain: Chain, factors: Factors): { entries: number; scale(solution: Float64Array): number } {
  const totalRates = overTransitions(chain, () => 1);
  return {
    entries: chain.first[chain.size] + factors.lower.count + factors.upper.count,
    scale(solution) {
      let sum = 0;
      for (let state = 0; state < solution.length; state++) sum += (solution[state] * totalRates[state]) ** 2;
      return Math.sqrt(sum);
    },
  };
}

/** The probabilities π with πQ = 0, from a guess that is overwritten. */
export function stationary(chain: Chain, factors: Factors, guess: Float64Array): Float64Array {
  const { size, first, target, rate } = chain;
  function multiply(vector: Float64Array, into: Float64Array): void {
    into.fill(0);
    for (let state = 0; state < size; state++) {
      let outflow = 0;
      const chance = vector[state];
      for (let entry = first[state], end = first[state + 1]; entry < end; entry++) {
        const to = target[entry];
        if (to === state) continue;
        const flow = rate[entry] * chance;
        outflow += flow;
        into[to] -= flow;
      }
      into[state] += outflow;
    }
  }
  const normalise = (vector: Float64Array): void => rescale(vector, 1 / vector.reduce((sum, value) => sum + value));
  const precondition = (vector: Float64Array): void => divideRow(factors, vector);
  return gmres(
    { ...workAndScale(chain, factors), rightSide: new Float64Array(size), multiply, precondition, normalise },
    guess,
  );
}

/** The g with −Qg = `source` and mean 0. The source's own mean under `probability` must be 0. */
export function corrector(
  chain: Chain,
  factors: Factors,
  probability: Float64Array,
  source: Float64Array,
): Float64Array {
  const { size, first, target, rate } = chain;
  function normalise(vector: Float64Array): void {
    const mean = dot(probability, vector);
    for (let state = 0; state < size; state++) vector[state] -= mean;
  }
  function multiply(vector: Float64Array, into: Float64Array): void {
    for (let state = 0; state < size; state++) {
      let sum = 0;
      const here = vector[state];
      for (let entry = first[state], end = first[state + 1]; entry < end; entry++)
        sum += rate[entry] * (here - vector[target[entry]]);
      into[state] = sum;
    }
    // Round-off in π must not leave a residual that no g can remove.
    normalise(into);
  }
  function precondition(vector: Float64Array): void {
    divideColumn(factors, vector);
    normalise(vector);
  }
  const rightSide = source.slice();
  normalise(rightSide);
  const { entries, scale } = workAndScale(chain, factors);
  const floor = norm(overTransitions(chain, Math.abs));
  const system = { entries, rightSide, multiply, precondition, normalise };
  return gmres({ ...system, scale: (solution) => scale(solution) + floor }, new Float64Array(size));
}
