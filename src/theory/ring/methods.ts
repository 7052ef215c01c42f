import { followsPaper, type Lattice } from '../../models/lattice.js';
import { fieldCost, fieldSolution, hasNoField } from '../frame-field.js';
import { bathSites } from '../solution.js';
import { oneTracer, papersRules, type Solver, warned } from '../solver.js';
import {
  boundPair,
  extended,
  extendedPhase,
  linearResponse,
  localised,
  localisedPhase,
  pairBond,
} from './free-rates.js';
import { longRing } from './long-ring.js';
import { ringMeanField } from './mean-field.js';
import { favoursPushing, pushingShare, withPushing } from './pushing.js';

/** Whether a tracer with free rates leaves its pile well behind within the ring's length. */
const isLocalised = (ring: Lattice, share: number): boolean =>
  (localisedPhase(ring)?.decayLength ?? Infinity) < share * ring.length;

function opposedBiases({ tracers: [{ p, q, pSwap, qSwap }] }: Lattice): string | false {
  return (
    (p - q) * (pSwap - qSwap) < 0 && 'with hops and exchanges biased in opposite ways, the velocity can be 15% off'
  );
}

const ringField: Solver = {
  name: 'mean-field',
  summary: 'the mean field at finite length',
  exact: false,
  obstacle: hasNoField,
  cost: (ring) => (followsPaper(ring) ? 0.5 : fieldCost(ring)),
  solve(ring) {
    const tooFast = 'the mean field overestimates the velocity, by up to a factor 1 + max(p, q)';
    if (followsPaper(ring))
      return warned(ringMeanField(ring), pushingShare(ring) > 0.1 && `exchanges are rare here, and ${tooFast}`);
    return warned(
      fieldSolution(ring),
      isLocalised(ring, 0.1) ? opposedBiases(ring) : `the profile spreads round the ring, and ${tooFast}`,
    );
  },
};

const pushing: Solver = {
  name: 'pushing',
  summary: 'the velocity at small epsilon, with the mean-field profile',
  exact: false,
  obstacle: papersRules,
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
  obstacle: papersRules,
  cost: () => 0,
  solve: longRing,
};

const betweenNeighbours = (ring: Lattice): string | undefined =>
  ring.swapDistance === 1 ? undefined : 'needs swapDistance 1';

/** Whether the biases are small, and the tracer too slow to bend the profile over the ring's length. */
function isWeaklyDriven(ring: Lattice): boolean {
  const { p, q, pSwap, qSwap } = ring.tracers[0];
  const isSlight = Math.abs(p - q) <= 0.1 * (p + q) && Math.abs(pSwap - qSwap) <= 0.1 * (pSwap + qSwap);
  return isSlight && Math.abs(linearResponse(ring).velocity) * bathSites(ring) <= 1;
}

const linear: Solver = {
  name: 'linear-response',
  summary: 'the first order in the biases of hops and exchanges, at any size',
  exact: false,
  obstacle: (ring) => oneTracer(ring) ?? betweenNeighbours(ring),
  cost: () => 0,
  solve: (ring) =>
    warned(linearResponse(ring), !isWeaklyDriven(ring) && 'the drive is too strong for linear response at this length'),
};

const TOO_NEAR = 'needs a longer ring, this near to the transition';

const localisedForms: Solver = {
  name: 'localised',
  summary: 'a long ring in the phase in which the tracer keeps a finite velocity',
  exact: false,
  obstacle(ring) {
    if (!localisedPhase(ring)) return oneTracer(ring) ?? 'needs the localised phase';
    return oneTracer(ring) ?? betweenNeighbours(ring) ?? (isLocalised(ring, 0.5) ? undefined : TOO_NEAR);
  },
  cost: () => 0,
  solve: (ring) =>
    warned(
      localised(ring),
      !isLocalised(ring, 0.1) && 'the decay length is not much shorter than the ring, so the velocity is too low',
      opposedBiases(ring),
    ),
};

function notExtended(ring: Lattice): string | undefined {
  const phase = extendedPhase(ring);
  if (!phase) return 'needs the extended phase, with hops and exchanges biased in opposite ways';
  return phase.c ** 2 > ring.length ? TOO_NEAR : undefined;
}

const extendedForms: Solver = {
  name: 'extended',
  summary: 'a long ring in the phase in which the velocity falls as 1/length',
  exact: false,
  obstacle: (ring) => oneTracer(ring) ?? betweenNeighbours(ring) ?? notExtended(ring),
  cost: () => 0,
  solve: extended,
};

const pair: Solver = {
  name: 'bound-pair',
  summary: 'two equal tracers that the bath binds, in the extended phase of a long ring',
  exact: false,
  obstacle(ring) {
    const [one, other] = ring.tracers;
    const areEqual = (['p', 'q', 'pSwap', 'qSwap'] as const).every((rate) => one[rate] === other?.[rate]);
    if (ring.tracers.length !== 2 || !areEqual) return 'needs two tracers with equal rates';
    const isLoose = (1 - pairBond(one).z) * ring.length < 20;
    return (
      betweenNeighbours(ring) ??
      notExtended(ring) ??
      (isLoose ? 'needs a ring 20 times as long as the pair' : undefined)
    );
  },
  cost: () => 0,
  solve: boundPair,
};

export const ringApproximations = {
  all: [ringField, pushing, longRingForms, linear, localisedForms, extendedForms, pair],
  /** Those that may be chosen unasked, best first. */
  ranked(ring: Lattice): Solver[] {
    if (followsPaper(ring)) return [favoursPushing(ring) ? pushing : ringField];
    if (ring.tracers.length > 1) return [pair];
    const weak = isWeaklyDriven(ring) ? [linear] : [];
    return [...weak, ...(isLocalised(ring, 0.5) ? [ringField] : []), localisedForms, extendedForms];
  },
};
