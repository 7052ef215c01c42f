import { fsum } from 'd3-array';
import { isBath, kineticsOf } from '../../models/kinetics/kinetics.js';
import { isSwap } from '../../models/kinetics/moves.js';
import { ratesIn } from '../../models/kinetics/rate-diagram.js';
import { timeScalesOf } from '../../models/kinetics/time-scales.js';
import { wellMixed } from '../../models/kinetics/well-mixed.js';
import { tableOf } from '../../models/lattice/rule-table.js';
import type { Lattice } from '../../models/lattice.js';
import type { Chain, LatticeChain } from '../exact/chain.js';
import { overTransitions } from '../exact/generator.js';
import type { Instant } from '../lattice/solution.js';
import { Unsolved } from '../method.js';
import { clamp, cumulantsFromMoments } from '../numerics.js';

// The master equation at finite times. Each state holds five numbers, E[Xᵏ; state] for k = 0 to 4, with X the first
// tracer's displacement less its mean so far: about the mean, the cumulants lose no digits to the drift.

const ORDERS = 5;

export const TOO_LONG = 'would take too long to reach these times';

/** The mean number of ticks in one stride. Longer strides waste fewer, until e to the minus this underflows. */
const STRIDE = 400;

/** The transitions that are followed in a millisecond. */
const TRANSITIONS_PER_MILLISECOND = 1e5;

/** Adds to `into`, from `at`, `weight` times the moments of X + d. */
function addShifted(
  moments: Float64Array,
  from: number,
  d: number,
  weight: number,
  into: Float64Array,
  at: number,
): void {
  const m0 = moments[from];
  const m1 = moments[from + 1];
  const m2 = moments[from + 2];
  const m3 = moments[from + 3];
  into[at] += weight * m0;
  into[at + 1] += weight * (m1 + d * m0);
  into[at + 2] += weight * (m2 + d * (2 * m1 + d * m0));
  into[at + 3] += weight * (m3 + d * (3 * m2 + d * (3 * m1 + d * m0)));
  into[at + 4] += weight * (moments[from + 4] + d * (4 * m3 + d * (6 * m2 + d * (4 * m1 + d * m0))));
}

/** The moments, with a clock that ticks at one rate in all states, so that every term is positive (uniformisation). */
class Moments {
  values: Float64Array;
  /** The cumulants of the displacement itself, at the time reached. */
  cumulants = [0, 0, 0, 0];
  readonly tickRate: number;
  private readonly exitRates: Float64Array;

  constructor(
    private readonly chain: Chain,
    start: Float64Array,
    private work: number,
  ) {
    this.values = new Float64Array(ORDERS * chain.size);
    for (const [state, chance] of start.entries()) this.values[ORDERS * state] = chance;
    this.exitRates = overTransitions(chain, () => 1);
    this.tickRate = this.exitRates.reduce((fastest, rate) => Math.max(fastest, rate)) || 1;
  }

  order(order: number): Float64Array {
    return Float64Array.from({ length: this.chain.size }, (_, state) => this.values[ORDERS * state + order]);
  }

  /** What is constant in the steady state: the chance of each state, and how it shifts the mean and the variance. */
  shape(): Float64Array[] {
    const chances = this.order(0);
    return [chances, this.order(1), this.order(2).map((second, state) => second - this.cumulants[1] * chances[state])];
  }

  advance(time: number): void {
    const ticks = this.tickRate * time;
    let [now, next]: Float64Array[] = [this.values, new Float64Array(this.values.length)];
    const sum = new Float64Array(now.length);
    for (let tick = 0, chance = Math.exp(-ticks); tick <= ticks || chance > 1e-22; chance *= ticks / ++tick) {
      if (chance > 1e-22) for (let index = 0; index < sum.length; index++) sum[index] += chance * now[index];
      this.tick(now, next);
      [now, next] = [next, now];
    }
    this.centre(sum);
  }

  private tick(now: Float64Array, next: Float64Array): void {
    const { size, first, target, rate, step } = this.chain;
    this.work -= first[size] + size;
    if (this.work < 0) throw new Unsolved(TOO_LONG);
    const interval = 1 / this.tickRate;
    next.fill(0);
    for (let state = 0; state < size; state++) {
      const from = ORDERS * state;
      addShifted(now, from, 0, 1 - this.exitRates[state] * interval, next, from);
      for (let entry = first[state]; entry < first[state + 1]; entry++)
        addShifted(now, from, step[entry], rate[entry] * interval, next, ORDERS * target[entry]);
    }
  }

  private centre(moments: Float64Array): void {
    const totals = new Array(ORDERS).fill(0);
    for (let index = 0; index < moments.length; index++) totals[index % ORDERS] += moments[index];
    const [drift, ...higher] = cumulantsFromMoments(totals.slice(1).map((total) => total / totals[0]));
    this.cumulants = [this.cumulants[0] + drift, ...higher];
    this.values.fill(0);
    for (let at = 0; at < moments.length; at += ORDERS) addShifted(moments, at, -drift, 1 / totals[0], this.values, at);
  }
}

const distance = (one: Float64Array, other: Float64Array): number =>
  one.reduce((sum, value, index) => sum + Math.abs(value - other[index]), 0);

/** The rough milliseconds that `exactInstants` takes for so many states. */
export function exactCost(lattice: Lattice, times: number[], states: number): number {
  const kinetics = kineticsOf(tableOf(lattice));
  const { moves, length, width } = kinetics;
  const { shares } = wellMixed(kinetics);
  const places = moves.map(
    (move) => length * width * (isSwap(move) ? Math.min(shares[move.from], shares[move.to]) : shares[move.from]),
  );
  const tickRate = fsum(
    moves,
    ({ rate }, index) => places[index] * ratesIn(rate).reduce((most, each) => Math.max(most, each)),
  );
  // It usually finds the steady state within so many of the slowest times, and needs no more work after that.
  const { relaxation, wave } = timeScalesOf(lattice);
  const duration = Math.min(times[times.length - 1], 120 * Math.max(relaxation, wave));
  const ticks = 1.5 * duration * tickRate + 40 * times.length;
  return (states * (1 + 0.6 * fsum(places)) * (50 + ticks)) / TRANSITIONS_PER_MILLISECOND;
}

/** The exact state at each time. It gives up after `maxMilliseconds` rough milliseconds, counted as work done. */
export function exactInstants(
  chain: LatticeChain,
  times: number[],
  maxMilliseconds: number,
  byLetter = false,
): Instant[] {
  const { configurations, size, starts } = chain;
  const moments = new Moments(
    chain,
    new Float64Array(size).fill(1 / starts, 0, starts),
    TRANSITIONS_PER_MILLISECOND * maxMilliseconds,
  );
  const stride = STRIDE / moments.tickRate;
  let [reached, steadyStrides] = [0, 0];
  let slopes = [0, 0, 0, 0];
  // Once the start is forgotten, the profiles are constant and the cumulants linear in t, so later times cost nothing.
  const isSteady = (): boolean => steadyStrides >= 2;
  function takeStride(): void {
    const [shape, before] = [moments.shape(), moments.cumulants];
    moments.advance(stride);
    reached += stride;
    slopes = moments.cumulants.map((cumulant, index) => (cumulant - before[index]) / stride);
    const change = moments
      .shape()
      .reduce((sum, values, order) => sum + distance(values, shape[order]) / (1 + before[1]) ** (order / 2), 0);
    steadyStrides = change < 1e-12 ? steadyStrides + 1 : 0;
  }
  return times.map((time) => {
    while (!isSteady() && time - reached > stride) takeStride();
    if (!isSteady()) {
      moments.advance(time - reached);
      reached = time;
    }
    const [chances, displacements] = [moments.order(0), moments.order(1)];
    const profile = (weights: Float64Array, counted: (letter: number) => boolean): Float64Array =>
      configurations.occupations(weights, counted).subarray(0, -1);
    const ofBath = (letter: number): boolean => isBath(configurations.kinetics, letter);
    const clamped = (values: Float64Array): Float64Array => values.map((value) => clamp(value, 0, 1));
    return {
      time,
      cumulants: moments.cumulants.map((cumulant, index) => cumulant + slopes[index] * (time - reached)),
      density: clamped(profile(chances, ofBath)),
      displacementDensity: profile(displacements, ofBath),
      ...(byLetter && {
        letterDensities: new Map(
          configurations.kinetics.possible.map((letter) => [
            letter,
            clamped(profile(chances, (each) => each === letter)),
          ]),
        ),
      }),
    };
  });
}
