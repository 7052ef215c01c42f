import { asLattice, type Lattice, type Ssep1dParams, type Ssep2dParams } from '../models/lattice.js';
import { continuumField } from './channel/continuum.js';
import { channelField, channelMeanField, meanNeighbours, selfConsistentNeighbours } from './channel/mean-field.js';
import { countConfigurations } from './exact/chain.js';
import { masterEquation } from './exact/master-equation.js';
import { type Catalogue, type Method, rounded, type Settings } from './method.js';
import { longRing } from './ring/long-ring.js';
import { ringMeanField } from './ring/mean-field.js';
import { favoursPushing, pushingShare, withPushing } from './ring/pushing.js';
import { zeroRange } from './ring/zero-range.js';
import { bathSites, channelAnswer, ringAnswer, type Solution } from './solution.js';
import { isUniform, uniformDiffusion, uniformState } from './uniform.js';

type Solver = Omit<Method<Lattice>, 'solve'> & { solve(lattice: Lattice, settings: Settings): Solution };

const MAX_CONFIGURATIONS = 200_000;
const MAX_PARTICLES_TIMES_HOLES = 4e8;
const MAX_LENGTH_TIMES_WIDTH_SQUARED = 2e9;

function warned(solution: Solution, ...warnings: (string | false)[]): Solution {
  return { ...solution, warnings: [...(solution.warnings ?? []), ...warnings.filter((warning) => warning !== false)] };
}

const exact: Solver = {
  name: 'exact',
  summary: `the master equation, for up to ${MAX_CONFIGURATIONS} configurations`,
  exact: true,
  obstacle(lattice) {
    const count = countConfigurations(lattice);
    if (count <= MAX_CONFIGURATIONS) return undefined;
    const shown = count < 1e9 ? count : count < 1e300 ? rounded(count) : 'over 1e+300';
    return `solves at most ${MAX_CONFIGURATIONS} configurations, and this system is too large: it has ${shown}`;
  },
  // A small system runs before the solver is compiled, so each of its configurations costs more.
  cost: (lattice, { quick }) =>
    countConfigurations(lattice) * (quick ? 0.1 : lattice.probeColumn === undefined ? 0.045 : 0.3),
  solve: (lattice, { quick }) => masterEquation(lattice, !quick),
};

const uniform: Solver = {
  name: 'uniform',
  summary: 'closed forms where all configurations are equally likely',
  exact: true,
  obstacle: (lattice) =>
    isUniform(lattice) ? undefined : 'needs p = q, an empty or full lattice, or epsilon = 1 on the ring',
  cost: () => 0,
  solve: uniformState,
};

const zeroRangeWork = (ring: Lattice): number => ring.particles * (bathSites(ring) - ring.particles);

const singleFile: Solver = {
  name: 'zero-range',
  summary: 'single file without exchanges; any density up to length 40000',
  exact: true,
  obstacle(lattice) {
    if (lattice.epsilon !== 0) return 'needs epsilon = 0';
    if (lattice.width > 1 || lattice.probeColumn !== undefined) return 'needs width 1 and no pressure site';
    if (zeroRangeWork(lattice) <= MAX_PARTICLES_TIMES_HOLES) return undefined;
    return `is limited to particles × holes ≤ ${MAX_PARTICLES_TIMES_HOLES.toExponential()}`;
  },
  cost: (lattice) => 1.5e-5 * zeroRangeWork(lattice) + 1e-3 * lattice.particles,
  solve: zeroRange,
};

const ringField: Solver = {
  name: 'mean-field',
  summary: 'the mean field at finite length',
  exact: false,
  cost: () => 0.5,
  solve: (ring) =>
    warned(
      ringMeanField(ring),
      pushingShare(ring) > 0.1 &&
        'exchanges are rare here, and the mean field overestimates the velocity, by up to a factor 1 + max(p, q)',
    ),
};

const pushing: Solver = {
  name: 'pushing',
  summary: 'the velocity at small epsilon, with the mean-field profile',
  exact: false,
  cost: () => 0.5,
  solve(ring) {
    const share = pushingShare(ring);
    return warned(
      withPushing(ring),
      share > 0 && !favoursPushing(ring) && 'the velocity of mean-field is closer here',
      share > 0.1 &&
        share < 0.9 &&
        'at small epsilon the predicted velocity is a few percent too high, and its profile decays too slowly',
    );
  },
};

const longRingForms: Solver = {
  name: 'long-ring',
  summary: "the paper's closed forms for a long ring, with u*",
  exact: false,
  cost: () => 0,
  solve: longRing,
};

/** Where the correlations that a mean field neglects are strong. The figures come from exact small channels. */
function correlationWarning(channel: Lattice): string | false {
  if (isUniform(channel)) return false;
  if (channel.width === 1)
    return 'in single file the mean field overestimates the velocity, by up to a factor 1 + max(p, q)';
  if (Math.min(channel.p, channel.q) > 2)
    return 'the tracer hops both ways much faster than the bath: the mean field overestimates its velocity, often by over 20%';
  return channel.width === 2 && 'at width 2 the mean field overestimates the velocity, often by 5 to 10%';
}

/** A channel theory, with the limits and doubts that they all share. */
function channelTheory(solver: Pick<Solver, 'name' | 'summary' | 'takes' | 'obstacle' | 'solve'>): Solver {
  return {
    ...solver,
    exact: false,
    obstacle: (channel, settings) =>
      Math.max(channel.length, 20) * channel.width ** 2 > MAX_LENGTH_TIMES_WIDTH_SQUARED
        ? `is limited to max(length, 20) × width² ≤ ${MAX_LENGTH_TIMES_WIDTH_SQUARED.toExponential()}`
        : solver.obstacle?.(channel, settings),
    cost: ({ length, width, p, q }) =>
      2e-6 * (length + 20) * width ** 2 + 2e-4 * length * width + 0.03 * width * Math.log2(2 + p + q),
    solve: (channel, settings) => warned(solver.solve(channel, settings), correlationWarning(channel)),
  };
}

const channelFieldSolver = channelTheory({
  name: 'mean-field',
  summary: 'the self-consistent mean field',
  solve: channelMeanField,
});

const zerothOrder = channelTheory({
  name: 'zeroth-order',
  summary: "the paper's theory 1: the mean density at the tracer's neighbours",
  solve: (channel) =>
    warned(
      channelField(channel, meanNeighbours(channel)),
      !isUniform(channel) && 'theory 1 is rough, and fails in a dense bath; mean-field is closer',
    ),
});

const measuredNeighbours = channelTheory({
  name: 'measured-neighbours',
  summary: "the paper's theory 2: zeroth-order from measured neighbour densities",
  takes: ['neighbours'],
  obstacle: (_, { neighbours }) => (neighbours ? undefined : 'needs neighbours, the densities round the tracer'),
  solve: (channel, { neighbours }) => channelField(channel, neighbours as number[]),
});

const continuum = channelTheory({
  name: 'continuum',
  summary: 'the dipole field in an endless strip',
  takes: ['neighbours'],
  solve: (channel, { neighbours = selfConsistentNeighbours(channel) }) => continuumField(channel, neighbours),
});

function catalogue<Params extends Ssep1dParams | Ssep2dParams>(
  solvers: Solver[],
  approximations: (lattice: Lattice) => Solver[],
  answer: typeof channelAnswer,
): Catalogue<Params> {
  const methods = solvers.map(
    (solver): Method<Params> => ({
      ...solver,
      obstacle: (params, settings) => solver.obstacle?.(asLattice(params), settings),
      cost: (params, settings) => solver.cost(asLattice(params), settings) + 4e-4 * bathSites(asLattice(params)),
      solve: (params, settings) => answer(asLattice(params), solver.solve(asLattice(params), settings), solver.exact),
    }),
  );
  function ranked(params: Params): Method<Params>[] {
    const lattice = asLattice(params);
    // Among the exact methods, one that gives the diffusion constant comes first.
    const first = uniformDiffusion(lattice) === undefined ? [exact, uniform] : [uniform, exact];
    return [...first, singleFile, ...approximations(lattice)].map((solver) => methods[solvers.indexOf(solver)]);
  }
  return { methods, ranked };
}

export const ringMethods = catalogue<Ssep1dParams>(
  [exact, uniform, singleFile, ringField, pushing, longRingForms],
  (ring) => [favoursPushing(ring) ? pushing : ringField],
  ringAnswer,
);

export const channelMethods = catalogue<Ssep2dParams>(
  [exact, uniform, singleFile, channelFieldSolver, zerothOrder, measuredNeighbours, continuum],
  () => [measuredNeighbours, channelFieldSolver, zerothOrder],
  channelAnswer,
);
