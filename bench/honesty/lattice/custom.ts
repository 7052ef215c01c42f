// Measurements that users write and compose, each with its exact value.

import * as flow from 'tracerflow';
import { jointChance, survival } from '../exact/evolution.js';
import type { Probe, Quantity } from '../protocols.js';
import { type Random, rounded } from '../random.js';
import { displacement, drawLags, profileSite } from './built-in.js';
import { type Configuration, type LatticeMove, siteAt } from './lattice-chain.js';
import type { LatticeSystem } from './systems.js';

/** One question, as a user asks it and as the chain does. */
interface Predicate<Theirs, Ours> {
  detail: string;
  user(given: Theirs): boolean;
  exact(given: Ours): boolean;
}

type Step = flow.HopEvent | flow.ExchangeEvent | flow.ChangeEvent;

const EVENTS: Predicate<Step, LatticeMove>[] = [
  { detail: 'swaps', user: ({ kind }) => kind === 'exchange', exact: ({ kind }) => kind === 'swap' },
  {
    detail: "the tracer's hops",
    user: ({ kind, particle }) => kind === 'hop' && particle === 0,
    exact: ({ kind, tracer }) => kind === 'hop' && tracer === 0,
  },
  {
    detail: "the tracer's hops back",
    user: ({ kind, particle, dx }) => kind === 'hop' && particle === 0 && dx < 0,
    exact: ({ kind, step }) => kind === 'hop' && step < 0,
  },
  { detail: 'moves forward', user: ({ dx }) => dx > 0, exact: ({ dx }) => dx > 0 },
];

function drawEvents({ chain }: LatticeSystem, random: Random, leastRate = 0): Predicate<Step, LatticeMove> {
  return random.pick(EVENTS.filter(({ exact }) => chain.mean({ added: exact }) > leastRate));
}

function occupied({ params }: LatticeSystem, { tracers, bath }: Configuration, x: number): boolean {
  return bath.includes(tracers[0] + siteAt(params, x, 1));
}

/** That some sites of the tracer's row are all occupied. It is sometimes true and sometimes false. */
function drawCondition(system: LatticeSystem, random: Random): Predicate<flow.LatticeState, Configuration> {
  const conditions = [[1], [-1], [2], [-2], [1, -1]].map((sites) => ({
    detail: `occupied(${sites.join(' and ')})`,
    user: (state: flow.LatticeState) => sites.every((x) => state.occupied(x)),
    exact: (state: Configuration) => sites.every((x) => occupied(system, state, x)),
  }));
  return random.pick(conditions.filter(({ exact }) => new Set(system.chain.states.map(exact)).size > 1));
}

function rate(system: LatticeSystem, random: Random): Probe {
  const { detail, user, exact } = drawEvents(system, random);
  const measurement = flow.rate<flow.LatticeEvent>(user);
  return { estimator: 'rate', detail, measurement, truth: () => system.chain.rate({ added: exact }) };
}

function rateProfile({ chain, params }: LatticeSystem): Probe | undefined {
  if (params.lambda) return undefined;
  return {
    estimator: 'rateProfile',
    detail: 'moves forward',
    measurement: flow.rateProfile<flow.LatticeEvent>(({ dx }) => dx > 0),
    truth: (row) => chain.rate({ added: ({ site, dx }) => dx > 0 && site === profileSite(params, row) }),
  };
}

function timeAverage(system: LatticeSystem, random: Random): Probe {
  const { detail, user, exact } = drawCondition(system, random);
  const offset = random.pick([0, 0, 1e6]);
  return {
    estimator: 'timeAverage',
    detail: `${offset} + ${detail}`,
    measurement: flow.timeAverage((state: flow.LatticeState) => offset + Number(user(state))),
    truth() {
      const { value, eventRate } = system.chain.rate({ held: exact });
      return { value: offset + value, eventRate };
    },
  };
}

function histogram(system: LatticeSystem, random: Random): Probe {
  const { chain } = system;
  if (random.chance(0.5))
    return {
      estimator: 'histogram',
      detail: 'of dx',
      measurement: flow.histogram<flow.LatticeEvent>(({ dx }) => dx, { min: -1.5, max: 1.5, bins: 3 }),
      truth: ({ x }) => chain.ratio({ added: ({ dx }) => dx === Math.round(x) }, { added: () => 1 }),
    };
  const neighbours = (state: flow.LatticeState): number => +state.occupied(1) + +state.occupied(-1);
  return {
    estimator: 'histogram',
    detail: 'of the neighbours, over time',
    measurement: flow.histogram(neighbours, { over: 'time', min: -0.5, max: 2.5, bins: 3 }),
    truth: ({ x }) =>
      chain.rate({ held: (state) => +occupied(system, state, 1) + +occupied(system, state, -1) === Math.round(x) }),
  };
}

function waitingTimes(system: LatticeSystem, random: Random): Probe {
  const { chain } = system;
  // The exact chance of a wait takes a time in proportion to it.
  const { detail, user, exact } = drawEvents(system, random, chain.fastest / 200);
  const flux = chain.mean({ added: exact });
  const width = rounded(random.uniform(0.3, 1) / flux);
  return {
    estimator: 'waitingTimes',
    detail: `${detail}, in bins of ${width}`,
    measurement: flow.waitingTimes<flow.LatticeEvent>(user, { min: 0, max: 4 * width, bins: 4 }),
    truth({ x }) {
      const value = survival(chain, exact, Math.max(0, x - width / 2)) - survival(chain, exact, x + width / 2);
      return { value, eventRate: flux * value * (1 - value), lag: x + width / 2 };
    },
  };
}

export function autocorrelation(system: LatticeSystem, random: Random): Probe {
  const { chain } = system;
  const { detail, user, exact } = drawCondition(system, random);
  const lags = drawLags(system, random);
  const offset = random.pick([0, 0, 1e6]);
  const { value: mean, eventRate } = chain.rate({ held: exact });
  const rarer = Math.min(mean, 1 - mean);
  return {
    estimator: 'autocorrelation',
    detail: `${offset} + ${detail} ${JSON.stringify(lags)}`,
    measurement: flow.autocorrelation((state) => offset + Number(user(state)), lags),
    truth({ lag }) {
      const joint = jointChance(chain, (state) => exact(state) === mean < 0.5, lag);
      // The events that count are those in which the rarer value stands at both ends of the lag.
      return { value: joint - rarer ** 2, eventRate: (eventRate * joint) / rarer, lag };
    },
  };
}

function derive(system: LatticeSystem, random: Random): Probe {
  const { chain } = system;
  const { detail, user, exact } = drawEvents(system, random);
  const counted = flow.rate<flow.LatticeEvent>(user);
  const { value, eventRate } = chain.rate({ added: exact });
  if (random.chance(0.5))
    return {
      estimator: 'derive',
      detail: `the logarithm of the rate of ${detail}`,
      measurement: flow.derive({ counted }, (parts) => Math.log(parts.counted)),
      truth: () => ({ value: Math.log(value), eventRate }),
    };
  return {
    estimator: 'derive',
    detail: `the velocity over the rate of ${detail}`,
    measurement: flow.derive({ v: flow.velocity(), counted }, (parts) => parts.v / parts.counted),
    truth: () => chain.ratio(displacement, { added: exact }),
  };
}

function given(system: LatticeSystem, random: Random): Probe {
  const { chain, params } = system;
  const { detail, user, exact } = drawCondition(system, random);
  if (random.chance(0.5))
    return {
      estimator: 'given',
      detail: `${detail}: velocity`,
      measurement: flow.given(user, flow.velocity()),
      truth: () => chain.ratio({ added: ({ step }, before) => step * +exact(before) }, { held: exact }),
    };
  return {
    estimator: 'given',
    detail: `${detail}: density`,
    measurement: flow.given(user, flow.density()),
    truth(row) {
      const filled = ({ bath }: Configuration): boolean => bath.includes(profileSite(params, row));
      const truth = chain.ratio({ held: (state) => exact(state) && filled(state) }, { held: exact });
      // A site that the condition names is known as soon as the condition has been met.
      const isFixed = chain.states.filter(exact).every(filled);
      return isFixed ? { value: 1, eventRate: chain.noise({ held: exact }).eventRate } : truth;
    },
  };
}

function defineMeasurement(system: LatticeSystem, random: Random): Probe {
  const { detail, user, exact } = drawEvents(system, random);
  return {
    estimator: 'defineMeasurement',
    detail: `the share of ${detail}`,
    measurement: flow.defineMeasurement({
      start: () => ({ matches: 0, all: 0 }),
      step(state, event: flow.LatticeEvent) {
        if (event.kind !== 'hop' && event.kind !== 'exchange') return;
        state.all++;
        if (user(event)) state.matches++;
      },
      totals: ({ matches, all }) => ({ matches, all }),
      result: (_, statistics) => statistics.ratio('matches', 'all'),
    }),
    truth: () => system.chain.ratio({ added: exact }, { added: () => 1 }),
  };
}

const WINDOWS = 3;

export function windowed({ chain, params }: LatticeSystem, random: Random, time: number): Probe {
  const span = rounded((0.99 * time) / WINDOWS);
  const site = siteAt(params, -1, params.tracerRow ?? 1);
  const [detail, measurement, total] =
    params.sideRate || random.chance(0.5)
      ? ['velocity', flow.velocity(), displacement]
      : [
          'occupied(-1)',
          flow.timeAverage((state: flow.LatticeState) => state.occupied(-1)),
          { held: ({ bath }: Configuration) => bath.includes(site) },
        ];
  return {
    estimator: 'windowed',
    detail: `${detail}, span ${span}`,
    measurement: flow.windowed({ span }, measurement),
    truth: () => ({ ...chain.rate(total), share: span / time }),
  };
}

export const CUSTOM: Quantity<LatticeSystem>[] = [
  ...[rate, rateProfile, timeAverage, histogram, waitingTimes],
  ...[derive, given, defineMeasurement],
];
