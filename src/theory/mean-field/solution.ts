import { isBath, type Kinetics, kineticsOf } from '../../models/kinetics/kinetics.js';
import { tableOf } from '../../models/lattice/rule-table.js';
import type { Lattice } from '../../models/lattice.js';
import type { Letter } from '../../models/rules/table.js';
import { moveTotals } from '../lattice/move-totals.js';
import type { Solution } from '../lattice/solution.js';
import type { Solver } from '../lattice/solver.js';
import { Unsolved } from '../method.js';
import { clamp } from '../numerics.js';
import { solvedField, steadyFieldCost } from './steady-field.js';

const MAX_MILLISECONDS = 60_000;

function meanFieldSolution(kinetics: Kinetics): Solution {
  const solved = solvedField(kinetics);
  if (!solved) throw new Unsolved('did not converge on a stable field, as where the bath separates into phases');
  const { equations, field: z } = solved;
  const { variables } = equations;
  const { velocity, fluxes } = equations.evaluate(z);
  const [rowShare, letterShare] = [new Float64Array(kinetics.width), new Float64Array(kinetics.counts.length)];
  for (const [state, { site, letter }] of variables.states.entries()) {
    rowShare[site] += z[variables.ofState(state)];
    letterShare[letter] += z[variables.ofState(state)];
  }
  const densityOf = (counted: (letter: Letter) => boolean): Float64Array =>
    variables.densityOf(z, counted).map((value) => clamp(value, 0, 1));
  return {
    velocity,
    letterShare: letterShare.map((share) => clamp(share, 0, 1)),
    ...moveTotals(kinetics, fluxes),
    ...(kinetics.sides === 'walls' && { rowShare: rowShare.map((share) => clamp(share, 0, 1)) }),
    density: densityOf((letter) => isBath(kinetics, letter)),
    densityOf: (wanted) => densityOf((letter) => letter === wanted),
    warnings: [
      kinetics.width === 1
        ? 'the mean field neglects correlations, which are strong on a ring: the velocity can be off by a factor of 2 or more, or in sign'
        : 'the mean field neglects correlations, and is poor with obstacles, or a bath that is slow or sticks',
    ],
  };
}

const costOf = (lattice: Lattice): number => steadyFieldCost(kineticsOf(tableOf(lattice)));

/** It leaves out a pressure site. */
export const tableMeanField: Solver = {
  name: 'mean-field',
  summary: 'the mean field of the rules, at any size',
  exact: false,
  obstacle: (lattice) =>
    costOf(lattice) > MAX_MILLISECONDS ? 'would take over a minute on a lattice this large' : undefined,
  cost: costOf,
  solve: (lattice) => meanFieldSolution(kineticsOf(tableOf(lattice))),
};

/** A mean field that takes a quicker way where that applies. */
export function orTableMeanField(quicker: Solver, applies: (lattice: Lattice) => boolean): Solver {
  const chosen = (lattice: Lattice): Solver => (applies(lattice) ? quicker : tableMeanField);
  return {
    ...quicker,
    obstacle: (lattice, settings) => chosen(lattice).obstacle(lattice, settings),
    cost: (lattice, settings) => chosen(lattice).cost(lattice, settings),
    solve: (lattice, settings) => chosen(lattice).solve(lattice, settings),
  };
}
