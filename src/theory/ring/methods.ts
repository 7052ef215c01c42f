import { followsPaper, freeSites, type Lattice } from '../../models/lattice.js';
import { fitsFrame, frameMeanFieldCost, frameMeanFieldSolution } from '../frame/solution.js';
import { needsAdjacentSwaps, needsOneTracer, needsPapersRules, type Solver, withWarnings } from '../lattice/solver.js';
import { orTableMeanField } from '../mean-field/solution.js';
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

const TOO_FAST = 'the mean field overestimates the velocity, by up to a factor 1 + max(p, q)';

export const rareExchanges = (ring: Lattice): string | false =>
  pushingShare(ring) > 0.1 && `exchanges are rare here, and ${TOO_FAST}`;

const oneTracersField: Solver = {
  name: 'mean-field',
  summary: 'the mean field at finite length',
  exact: false,
  obstacle: () => undefined,
  cost: (ring) => (followsPaper(ring) ? 0.5 : frameMeanFieldCost(ring)),
  solve(ring) {
    if (followsPaper(ring)) return withWarnings(ringMeanField(ring), rareExchanges(ring));
    return withWarnings(
      frameMeanFieldSolution(ring),
      isLocalised(ring, 0.1) ? opposedBiases(ring) : `the profile spreads round the ring, and ${TOO_FAST}`,
    );
  },
};

const ringField = orTableMeanField(oneTracersField, fitsFrame);

export const pushing: Solver = {
  name: 'pushing',
  summary: 'the velocity at small epsilon, with the mean-field profile',
  exact: false,
  obstacle: needsPapersRules,
  cost: () => 0.5,
  solve(ring) {
    const share = pushingShare(ring);
    return withWarnings(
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
  obstacle: needsPapersRules,
  cost: () => 0,
  solve: longRing,
};

/** Whether the biases are small, and the tracer too slow to bend the profile over the ring's length. */
function isWeaklyDriven(ring: Lattice): boolean {
  const { p, q, pSwap, qSwap } = ring.tracers[0];
  const isSlight = Math.abs(p - q) <= 0.1 * (p + q) && Math.abs(pSwap - qSwap) <= 0.1 * (pSwap + qSwap);
  return isSlight && Math.abs(linearResponse(ring).velocity) * freeSites(ring) <= 1;
}

const linear: Solver = {
  name: 'linear-response',
  summary: 'the first order in the biases of hops and exchanges, at any size',
  exact: false,
  obstacle: (ring) => needsOneTracer(ring) ?? needsAdjacentSwaps(ring),
  cost: () => 0,
  solve: (ring) =>
    withWarnings(
      linearResponse(ring),
      !isWeaklyDriven(ring) && 'the drive is too strong for linear response at this length',
    ),
};

const TOO_NEAR = 'needs a longer ring, this near to the transition';

const localisedForms: Solver = {
  name: 'localised',
  summary: 'a long ring in the phase in which the tracer keeps a finite velocity',
  exact: false,
  obstacle(ring) {
    if (!localisedPhase(ring)) return needsOneTracer(ring) ?? 'needs the localised phase';
    return needsOneTracer(ring) ?? needsAdjacentSwaps(ring) ?? (isLocalised(ring, 0.5) ? undefined : TOO_NEAR);
  },
  cost: () => 0,
  solve: (ring) =>
    withWarnings(
      localised(ring),
      !isLocalised(ring, 0.1) && 'the decay length is not much shorter than the ring, so the velocity is too low',
      opposedBiases(ring),
    ),
};

function needsExtendedPhase(ring: Lattice): string | undefined {
  const phase = extendedPhase(ring);
  if (!phase) return 'needs the extended phase, with hops and exchanges biased in opposite ways';
  return phase.c ** 2 > ring.length ? TOO_NEAR : undefined;
}

const extendedForms: Solver = {
  name: 'extended',
  summary: 'a long ring in the phase in which the velocity falls as 1/length',
  exact: false,
  obstacle: (ring) => needsOneTracer(ring) ?? needsAdjacentSwaps(ring) ?? needsExtendedPhase(ring),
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
      needsAdjacentSwaps(ring) ??
      needsExtendedPhase(ring) ??
      (isLoose ? 'needs a ring 20 times as long as the pair' : undefined)
    );
  },
  cost: () => 0,
  solve: boundPair,
};

export const ringApproximations = {
  all: [ringField, pushing, longRingForms, linear, localisedForms, extendedForms, pair],
  /** The methods that may be chosen when the user names none, best first. */
  ranked(ring: Lattice): Solver[] {
    if (followsPaper(ring)) return [favoursPushing(ring) ? pushing : ringField];
    if (ring.tracers.length > 1) return [pair];
    const weak = isWeaklyDriven(ring) ? [linear] : [];
    return [...weak, ...(isLocalised(ring, 0.5) && fitsFrame(ring) ? [ringField] : []), localisedForms, extendedForms];
  },
};
