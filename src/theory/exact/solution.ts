// The exact solution of a lattice: that of its rule table, with a built-in's pressure site.

import { kineticsOf } from '../../models/kinetics/kinetics.js';
import { movesOf } from '../../models/kinetics/moves.js';
import { BATH, tableOf } from '../../models/lattice/rule-table.js';
import type { Lattice } from '../../models/lattice.js';
import { gaussLegendre } from '../../statistics/quadrature.js';
import type { Solution } from '../lattice/solution.js';
import { Unsolved } from '../method.js';
import { clamp } from '../numerics.js';
import { buildChain, ENTERING, type LatticeChain } from './chain.js';
import { masterEquation, type SteadyState, steadyState } from './master-equation.js';

export const MAX_CONFIGURATIONS = 200_000;

export const TOO_LARGE = `solves at most ${MAX_CONFIGURATIONS} configurations, and this system is too large`;

/** A built-in's size must have been checked, by `countConfigurations`. */
export function chainOf(lattice: Lattice, lambda = lattice.lambda ?? 0): LatticeChain {
  const table = tableOf(lattice);
  const kinetics = kineticsOf(table);
  if (lattice.probeColumn === undefined) {
    const chain = buildChain(kinetics, lattice.ownRules ? MAX_CONFIGURATIONS : Infinity);
    if (!chain) throw new Unsolved(TOO_LARGE);
    return chain;
  }
  // The pressure site opens a hole even in a full lattice.
  const moves = movesOf(table, { letters: new Set(table.letters.keys()), rules: table.rules });
  return buildChain({ ...kinetics, moves }, Infinity, { column: lattice.probeColumn, lambda }) as LatticeChain;
}

function wallDensityIn({ configurations }: LatticeChain, { probability }: SteadyState): number {
  return configurations.occupations(probability, (letter) => letter === BATH).at(-1) as number;
}

/** Equation (29), by Gauss–Legendre rules of rising order until two agree. The finer is then far better than their gap. */
function wallPressure(chain: LatticeChain, nearby?: SteadyState): number {
  let steady = nearby;
  const wallDensity = (lambda: number): number => {
    for (let entry = 0; entry < chain.move.length; entry++)
      if (chain.move[entry] === ENTERING.index) chain.rate[entry] = lambda;
    steady = steadyState(chain, steady);
    return wallDensityIn(chain, steady);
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

/** The pressure takes ten or more further solutions. */
export function exactSolution(lattice: Lattice, withPressure: boolean): Solution {
  const chain = chainOf(lattice);
  const steady = steadyState(chain);
  const solution = masterEquation(chain, steady);
  if (lattice.probeColumn === undefined) return solution;
  const wallDensity = clamp(wallDensityIn(chain, steady), 0, 1);
  if (!withPressure) return { ...solution, probe: { wallDensity } };
  // A pressure site that is never entered adds no states, so the integral needs another chain.
  const pressure = lattice.lambda ? wallPressure(chain, steady) : wallPressure(chainOf(lattice, 1));
  return { ...solution, probe: { wallDensity, pressure } };
}
