import { isBath } from '../../models/kinetics/kinetics.js';
import type { Letter } from '../../models/rules/table.js';
import { moveTotals } from '../lattice/move-totals.js';
import type { Solution } from '../lattice/solution.js';
import { clamp } from '../numerics.js';
import type { Chain, LatticeChain } from './chain.js';
import { closedClass, restricted } from './closed-class.js';
import type { Configurations, MoveVisitor } from './configurations.js';
import { type Factors, factorise } from './factorisation.js';
import { corrector, overTransitions, stationary } from './generator.js';
import { dot } from './gmres.js';

export interface SteadyState {
  /** The probability of each state of the whole chain. */
  probability: Float64Array;
  /** The closed class in which a run ends up: its states, their chain, its LU factors, and their probabilities. */
  states: Int32Array;
  chain: Chain;
  factors: Factors;
  recurrent: Float64Array;
}

/** `nearby` is the steady state of the same transitions at other rates, which serves as a guess. */
export function steadyState(whole: LatticeChain, nearby?: SteadyState): SteadyState {
  const { configurations, starts, size } = whole;
  const states = nearby?.states ?? closedClass(whole);
  // The start's own states are listed in order.
  if (!nearby && size > starts) states.sort((one, other) => configurations.compare(one, other));
  const chain = restricted(whole, states);
  const factors = factorise(chain);
  const guess = nearby?.recurrent.map((chance) => chance + 1e-100) ?? new Float64Array(chain.size).fill(1);
  const recurrent = stationary(chain, factors, guess);
  const probability = new Float64Array(size);
  for (let index = 0; index < states.length; index++) probability[states[index]] = recurrent[index];
  return { probability, states, chain, factors, recurrent };
}

/** The tracer's position less v·t, plus a corrector of the configuration, is a martingale, whose variance gives D. */
function velocityAndDiffusion({ chain, factors, recurrent }: SteadyState): { velocity: number; diffusion: number } {
  const drift = overTransitions(chain, (step) => step);
  const velocity = dot(recurrent, drift);
  const shift = corrector(
    chain,
    factors,
    recurrent,
    drift.map((local) => local - velocity),
  );
  const spread = overTransitions(chain, (step, from, to) => (step + shift[to] - shift[from]) ** 2);
  return { velocity, diffusion: dot(recurrent, spread) / 2 };
}

/** How often each move happens. */
function fluxesOf({ configurations, size, first, rate, move }: LatticeChain, probability: Float64Array): Float64Array {
  const fluxes = new Float64Array(configurations.kinetics.moves.length);
  for (let state = 0; state < size; state++)
    for (let entry = first[state]; entry < first[state + 1]; entry++)
      if (move[entry] >= 0) fluxes[move[entry]] += probability[state] * rate[entry];
  return fluxes;
}

function tracerVelocities(configurations: Configurations, probability: Float64Array): number[] {
  const { tracers, kinetics } = configurations;
  const velocities = new Array<number>(tracers).fill(0);
  let state = 0;
  const count: MoveVisitor = ({ from, to, dx }, rate, origin, other) => {
    if (!kinetics.isTracer[from] && !kinetics.isTracer[to]) return;
    for (let tracer = 0; tracer < tracers; tracer++)
      velocities[tracer] += probability[state] * rate * dx * configurations.signFor(state, tracer, origin, other);
  };
  for (; state < probability.length; state++) configurations.forEachMove(state, count);
  return velocities;
}

/** The chance of each row and letter for the first tracer, and of each column for the second. */
function tracerShares(configurations: Configurations, probability: Float64Array): Partial<Solution> {
  const { sites, tracers, kinetics } = configurations;
  const [rowShare, gap] = [new Float64Array(kinetics.width), new Float64Array(kinetics.length)];
  const letterShare = new Float64Array(kinetics.counts.length);
  for (let state = 0; state < probability.length; state++) {
    letterShare[configurations.letterOfTracer(state)] += probability[state];
    rowShare[sites.rows[configurations.siteOfTracer(state, 0)]] += probability[state];
    if (tracers > 1) gap[sites.columns[configurations.siteOfTracer(state, 1)]] += probability[state];
  }
  return { letterShare, ...(!sites.followsRows && { rowShare }), ...(tracers > 1 && { gap }) };
}

const FREEZES = 'the model freezes: this is the one configuration in which it ends, where no rule can fire';

/** The stationary solution of the master equation. */
export function masterEquation(whole: LatticeChain, steady: SteadyState): Solution {
  const [{ configurations }, { probability }] = [whole, steady];
  const densityOf = (counted: (letter: Letter) => boolean): Float64Array =>
    configurations
      .occupations(probability, counted)
      .subarray(0, -1)
      .map((value) => clamp(value, 0, 1));
  return {
    ...velocityAndDiffusion(steady),
    ...moveTotals(configurations.kinetics, fluxesOf(whole, probability)),
    ...(configurations.tracers > 1 && { velocities: tracerVelocities(configurations, probability) }),
    ...tracerShares(configurations, probability),
    density: densityOf((letter) => isBath(configurations.kinetics, letter)),
    densityOf: (wanted) => densityOf((letter) => letter === wanted),
    warnings: steady.chain.first[steady.chain.size] === 0 && whole.size > 1 ? [FREEZES] : [],
  };
}
