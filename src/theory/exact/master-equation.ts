import { followsPaper, type Lattice } from '../../models/lattice.js';
import { gaussLegendre } from '../../statistics/quadrature.js';
import type { Solution } from '../lattice/solution.js';
import { Unsolved } from '../method.js';
import { clamp } from '../numerics.js';
import { buildChain, type Chain, type LatticeChain } from './chain.js';
import { closedClass, restricted } from './closed-class.js';
import { Configurations } from './configurations.js';
import { type Factors, factorise } from './factorisation.js';
import { corrector, overTransitions, stationary } from './generator.js';
import { dot } from './gmres.js';
import { firstSubset } from './subsets.js';

/** The tracer's position less v·t, plus a corrector of the configuration, is a martingale, whose variance gives D. */
function velocityAndDiffusion(
  chain: Chain,
  factors: Factors,
  probability: Float64Array,
): { velocity: number; diffusion: number } {
  const drift = overTransitions(chain, (step) => step);
  const velocity = dot(probability, drift);
  const shift = corrector(
    chain,
    factors,
    probability,
    drift.map((local) => local - velocity),
  );
  const spread = overTransitions(chain, (step, from, to) => (step + shift[to] - shift[from]) ** 2);
  return { velocity, diffusion: dot(probability, spread) / 2 };
}

interface SteadyState {
  whole: LatticeChain;
  /** The probability of each state of the whole chain. */
  probability: Float64Array;
  /** The closed class in which a run ends up, its LU factors, and the probabilities of its states. */
  chain: Chain;
  factors: Factors;
  recurrent: Float64Array;
}

/** `nearby` is a guess: the probabilities at another `lambda`. */
function steadyState(configurations: Configurations, lambda?: number, nearby?: Float64Array): SteadyState {
  const whole = buildChain(configurations, lambda);
  // Round one tracer of the paper's kind, the steady state is the same from every start.
  const isErgodic = followsPaper(configurations.lattice);
  const states = isErgodic ? firstSubset(whole.size) : closedClass(whole, configurations.start());
  const chain = restricted(whole, states);
  const factors = factorise(chain);
  const guess = new Float64Array(chain.size).map((_, index) => (nearby ? nearby[states[index]] + 1e-100 : 1));
  const recurrent = stationary(chain, factors, guess);
  const probability = new Float64Array(whole.size);
  for (let index = 0; index < states.length; index++) probability[states[index]] = recurrent[index];
  return { whole, probability, chain, factors, recurrent };
}

/** Equation (29), by Gauss–Legendre rules of rising order until two agree. The finer is then far better than their gap. */
function wallPressure(configurations: Configurations, nearby: Float64Array): number {
  if (configurations.lattice.particles === 0) return 0;
  let probability = nearby;
  const wallDensity = (lambda: number): number => {
    ({ probability } = steadyState(configurations, lambda, probability));
    return configurations.occupations(probability).at(-1) as number;
  };
  // The integrand is close to odds/(1 + odds·λ), which peaks at λ = 0 in a dense bath, and is flat in ln(1 + odds·λ).
  const full = wallDensity(1);
  if (full < 1e-14) return full;
  const odds = full / (1 - full);
  const span = Math.log1p(odds);
  let previous = Number.NaN;
  for (const count of [4, 6, 9, 14, 24, 40]) {
    const { nodes, weights } = gaussLegendre(count);
    const pressure = nodes.reduce((sum, node, index) => {
      const scaled = Math.expm1(span * node);
      return sum + weights[index] * span * (1 + 1 / scaled) * wallDensity(scaled / odds);
    }, 0);
    if (Math.abs(pressure - previous) < 1e-8 * (1 + pressure)) return pressure;
    previous = pressure;
  }
  throw new Unsolved('did not converge on the pressure');
}

/** The stationary solution of the master equation. The pressure takes ten or more further solutions. */
export function masterEquation(lattice: Lattice, withPressure: boolean): Solution {
  const configurations = new Configurations(lattice);
  const { whole, chain, factors, recurrent, probability } = steadyState(configurations);
  const occupations = configurations.occupations(probability).map((value) => clamp(value, 0, 1));
  const solution = {
    ...velocityAndDiffusion(chain, factors, recurrent),
    velocities: whole.tracerDrifts.map((drift) => dot(probability, drift)),
    bathCurrent: dot(probability, whole.bathDrift) / lattice.length,
    density: occupations.subarray(0, -1),
    ...configurations.tracerShares(probability),
  };
  if (lattice.probeColumn === undefined) return solution;
  const pressure = withPressure ? wallPressure(configurations, probability) : undefined;
  return { ...solution, probe: { wallDensity: occupations[occupations.length - 1], pressure } };
}
