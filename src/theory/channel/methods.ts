import { followsPaper, type Lattice } from '../../models/lattice.js';
import { fitsFrame, frameMeanFieldCost, frameMeanFieldSolution } from '../frame/solution.js';
import { needsPapersRules, type Solver, withWarnings } from '../lattice/solver.js';
import { isUniform } from '../lattice/uniform.js';
import { orTableMeanField } from '../mean-field/solution.js';
import { pushing, rareExchanges } from '../ring/methods.js';
import { favoursPushing } from '../ring/pushing.js';
import { continuumField } from './continuum.js';
import { channelField, channelMeanField, meanNeighbours, selfConsistentNeighbours } from './mean-field.js';

const MAX_LENGTH_TIMES_WIDTH_SQUARED = 2e9;

/** Warns where the correlations that a mean field neglects are strong. The figures come from exact small channels. */
function correlationWarning(channel: Lattice): string | false {
  const { p, q } = channel.tracers[0];
  if (isUniform(channel)) return false;
  if (channel.width === 1 && channel.epsilon > 0) return rareExchanges(channel);
  if (channel.width === 1)
    return 'in single file the mean field overestimates the velocity, by up to a factor 1 + max(p, q)';
  if (Math.min(p, q) > 2)
    return 'the tracer hops both ways much faster than the bath: the mean field overestimates its velocity, often by over 20%';
  return channel.width === 2 && 'at width 2 the mean field overestimates the velocity, often by 5 to 10%';
}

const needsPapersChannel = (channel: Lattice): string | undefined =>
  needsPapersRules(channel) ?? (channel.epsilon === 0 ? undefined : 'needs epsilon = 0');

/** A channel theory, with the size limit, cost and warning that all of them share. */
function channelTheory(solver: Omit<Solver, 'exact' | 'cost'>): Solver {
  return {
    ...solver,
    exact: false,
    obstacle: (channel, settings) =>
      Math.max(channel.length, 20) * channel.width ** 2 > MAX_LENGTH_TIMES_WIDTH_SQUARED
        ? `is limited to max(length, 20) × width² ≤ ${MAX_LENGTH_TIMES_WIDTH_SQUARED.toExponential()}`
        : solver.obstacle(channel, settings),
    cost(channel) {
      const { length, width, p, q } = channel;
      if (needsPapersChannel(channel)) return frameMeanFieldCost(channel);
      return 2e-6 * (length + 20) * width ** 2 + 2e-4 * length * width + 0.03 * width * Math.log2(2 + p + q);
    },
    solve: (channel, settings) => withWarnings(solver.solve(channel, settings), correlationWarning(channel)),
  };
}

const oneTracersField = channelTheory({
  name: 'mean-field',
  summary: 'the self-consistent mean field',
  obstacle: () => undefined,
  solve: (channel) => (needsPapersChannel(channel) ? frameMeanFieldSolution(channel) : channelMeanField(channel)),
});

const channelFieldSolver = orTableMeanField(oneTracersField, fitsFrame);

const zerothOrder = channelTheory({
  name: 'zeroth-order',
  summary: "the paper's theory 1: the mean density at the tracer's neighbours",
  obstacle: needsPapersChannel,
  solve: (channel) =>
    withWarnings(
      channelField(channel, meanNeighbours(channel)),
      !isUniform(channel) && 'theory 1 is rough, and fails in a dense bath; mean-field is closer',
    ),
});

const measuredNeighbours = channelTheory({
  name: 'measured-neighbours',
  summary: "the paper's theory 2: zeroth-order from measured neighbour densities",
  takes: ['neighbours'],
  obstacle: (channel, { neighbours }) =>
    needsPapersChannel(channel) ?? (neighbours ? undefined : 'needs neighbours, the densities round the tracer'),
  solve: (channel, { neighbours }) => channelField(channel, neighbours as number[]),
});

const continuum = channelTheory({
  name: 'continuum',
  summary: 'the dipole field in an endless strip',
  obstacle: needsPapersChannel,
  takes: ['neighbours'],
  solve: (channel, { neighbours = selfConsistentNeighbours(channel) }) => continuumField(channel, neighbours),
});

/** A channel of width 1 is the ring, and has the ring's choice of method. */
const ringPushing: Solver = {
  ...pushing,
  summary: `at width 1, ${pushing.summary}`,
  obstacle: (channel) => (channel.width > 1 ? 'needs width 1' : needsPapersRules(channel)),
};

export const channelApproximations = {
  all: [channelFieldSolver, zerothOrder, measuredNeighbours, continuum, ringPushing],
  /** The methods that may be chosen when the user names none, best first. */
  ranked(channel: Lattice): Solver[] {
    if (channel.tracers.length > 1) return [];
    const pushes = channel.width === 1 && followsPaper(channel) && favoursPushing(channel);
    return [measuredNeighbours, ...(pushes ? [ringPushing] : []), channelFieldSolver, zerothOrder];
  },
};
