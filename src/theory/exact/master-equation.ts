import type { Lattice } from '../../models/lattice.js';
import { gaussLegendre } from '../../statistics/quadrature.js';
import { Unsolved } from '../method.js';
import type { Solution } from '../solution.js';
import { buildChain, type Chain } from './chain.js';
import { type Factors, factorise } from './factorisation.js';
import { corrector, overTransitions, stationary } from './generator.js';
import { dot } from './gmres.js';

/** The tracer's position less v·t, plus a corrector of the configuration, is a martingale, whose variance gives D. */
function transport(chain: Chain, factors: Factors, probability: Float64Array): { velocity: number; diffusion: number } {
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

/** Equation (29), by Gauss–Legendre rules of rising order until two agree. The finer is then far better than their gap. */
function wallPressure(lattice: Lattice, nearby: Float64Array): number {
  if (lattice.particles === 0) return 0;
  const probability = nearby.slice();
  const wallDensity = (lambda: number): number => {
    const chain = buildChain({ ...lattice, lambda });
    stationary(chain, factorise(chain), probability);
    return chain.occupations(probability).at(-1) as number;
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
  const chain = buildChain(lattice);
  const factors = factorise(chain);
  const probability = stationary(chain, factors, new Float64Array(chain.size).fill(1));
  const occupations = chain.occupations(probability);
  const solution = { ...transport(chain, factors, probability), density: occupations.subarray(0, -1) };
  if (lattice.probeColumn === undefined) return solution;
  const pressure = withPressure ? wallPressure(lattice, probability) : undefined;
  return { ...solution, probe: { wallDensity: occupations[occupations.length - 1], pressure } };
}
