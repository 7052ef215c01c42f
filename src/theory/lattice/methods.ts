import { followsPaper, freeSites, type Lattice } from '../../models/lattice.js';
import { channelApproximations } from '../channel/methods.js';
import { countUpTo } from '../exact/count.js';
import { exactSolution, MAX_CONFIGURATIONS } from '../exact/solution.js';
import { tableMeanField } from '../mean-field/solution.js';
import type { Method, MethodCatalogue } from '../method.js';
import { ringApproximations } from '../ring/methods.js';
import { zeroRange } from '../ring/zero-range.js';
import { singleFileOrder } from './initial.js';
import { resultOf } from './measurements.js';
import { isSingleFile, needsFewConfigurations, needsOneTracer, type Solver } from './solver.js';
import { isUniform, uniformDiffusion, uniformState } from './uniform.js';

const MAX_PARTICLES_TIMES_HOLES = 4e8;

const exact: Solver = {
  name: 'exact',
  summary: `the master equation, for up to ${MAX_CONFIGURATIONS} configurations`,
  exact: true,
  obstacle: needsFewConfigurations,
  // A small system is solved before the JIT has compiled the solver, so each configuration costs more.
  cost: (lattice, { quick }) =>
    countUpTo(lattice, quick ? 3000 : 25_000) * (quick ? 0.1 : lattice.probeColumn === undefined ? 0.045 : 0.3),
  solve: (lattice, { quick }) => exactSolution(lattice, !quick),
};

const uniform: Solver = {
  name: 'uniform',
  summary: 'closed forms where all configurations are equally likely',
  exact: true,
  obstacle: (lattice) =>
    isUniform(lattice)
      ? undefined
      : (needsOneTracer(lattice) ?? 'needs no drive, an empty or full lattice, or exchanges as biased as the hops'),
  cost: () => 0,
  solve: uniformState,
};

function zeroRangeWork({ length, particles, tracers }: Lattice): number {
  return (particles + tracers.length - 1) * (length - particles - tracers.length);
}

const singleFile: Solver = {
  name: 'zero-range',
  summary: 'single file without exchanges, with any tracers; any density up to length 40000',
  exact: true,
  obstacle(lattice) {
    if (lattice.width > 1 || lattice.probeColumn !== undefined) return 'needs width 1 and no pressure site';
    if (!isSingleFile(lattice)) return followsPaper(lattice) ? 'needs epsilon = 0' : 'needs no exchanges';
    if (zeroRangeWork(lattice) > MAX_PARTICLES_TIMES_HOLES)
      return `is limited to particles × holes ≤ ${MAX_PARTICLES_TIMES_HOLES.toExponential()}`;
    return singleFileOrder(lattice)
      ? undefined
      : 'needs a start that fixes the particles between the tracers: tracers side by side, or initial even or given';
  },
  cost: (lattice) => 1.5e-5 * zeroRangeWork(lattice) + 1e-3 * lattice.particles,
  solve: (ring) => (isUniform(ring) ? uniformState(ring) : zeroRange(ring, singleFileOrder(ring))),
};

/** The methods for a lattice's steady state. `hasRows` is for the channel, whose profiles have a y. */
export function latticeMethods(hasRows: boolean, ownRules: boolean): MethodCatalogue<Lattice> {
  const approximations = hasRows ? channelApproximations : ringApproximations;
  const solvers = ownRules ? [exact, tableMeanField] : [exact, uniform, singleFile, ...approximations.all];
  const methods = solvers.map(
    (solver): Method<Lattice> => ({
      ...solver,
      cost: (lattice, settings) => solver.cost(lattice, settings) + 4e-4 * freeSites(lattice),
      solve: (lattice, settings) => resultOf(lattice, solver.solve(lattice, settings), hasRows, solver.exact),
    }),
  );
  function ranked(lattice: Lattice): Method<Lattice>[] {
    if (ownRules) return methods;
    // Among the exact methods, one that gives the diffusion constant comes first.
    const first = uniformDiffusion(lattice) === undefined ? [exact, uniform] : [uniform, exact];
    const last = solvers.filter(({ name }) => lattice.table && name === tableMeanField.name);
    const inOrder = new Set([...first, singleFile, ...approximations.ranked(lattice), ...last]);
    return [...inOrder].map((solver) => methods[solvers.indexOf(solver)]);
  }
  return { methods, ranked };
}
