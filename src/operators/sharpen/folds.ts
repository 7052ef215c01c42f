import type { LatticeBatch } from '../../events/batch.js';
import { latticeOf } from '../../events/geometry.js';
import { binAt, type ProfileSites, profileSites } from '../../events/lattice/profile-sites.js';
import type { LatticeStart } from '../../events/types.js';
import {
  addControlStep,
  addStep,
  controlledTotals,
  diffusionConstant,
  startStepSums,
} from '../../statistics/diffusion.js';
import { type Estimate, exactly, type Profile } from '../../statistics/estimate.js';
import { type Linear, velocityOf } from '../../theory/frame/expansion.js';
import type { Fold, Keep } from '../fold/fold.js';
import { memoryTimeOf, shortestBlock, tracerRate } from '../fold/time-scales.js';
import { countedLetters } from '../lattice/counted-letters.js';
import type { RemainderIntegrator } from './remainder-integrator.js';
import { rareEventsOf, unseenNoiseCheck } from './unseen-noise.js';

/** Rounds an exact value, so that the solver's round-off is not shown as digits. */
export function exactValue(value: number, size = 1): Estimate {
  return exactly(Math.abs(value) < 1e-14 * size ? 0 : Number(value.toPrecision(13)));
}

/** The error is at least the solver's round-off on numbers of this `size`, which exceeds the noise near an exact case. */
export function corrected(base: number, correction: Estimate, size = Math.abs(base)): Estimate {
  const { value, error } = correction;
  return { ...correction, value: base + value, error: error && Math.max(error, 1e-12 * size) };
}

/** The most that moving one particle can add to the time integral of the quantity that has this potential. */
export function rangeOf(potential: Float64Array): number {
  return (
    potential.reduce((most, value) => Math.max(most, value)) -
    potential.reduce((least, value) => Math.min(least, value))
  );
}

/** A profile's bins, each with its site in the theory's density. */
export function binsOf(start: LatticeStart): ProfileSites & { siteOf(bin: number): number } {
  const bins = profileSites(start);
  const { length, width, sides, tracers } = latticeOf(start);
  const rowAtZero = sides === 'walls' && tracers[0].sideRate > 0 ? 0 : tracers[0].row;
  const siteOf = (bin: number): number => {
    const { x, y = 0 } = bins.labelOf(bin);
    return ((rowAtZero + y - 1 + width) % width) * length + ((x + length) % length);
  };
  return { ...bins, siteOf };
}

/** The totals hold the small correction alone, so that it is not lost in the round-off of the whole. */
export function sharpMean(integrator: RemainderIntegrator, quantity: Linear): Fold<Estimate, LatticeBatch> {
  const { expansion } = integrator;
  const [base, potential] = [expansion.baseValue(quantity), expansion.potential(quantity)];
  const effect = rangeOf(potential);
  const exact = expansion.exact || potential.every((value) => value === 0);
  return {
    needs: 'all',
    step: integrator.step,
    counts: integrator.counts,
    totals: (time) => Float64Array.of(integrator.correction(potential, time)),
    result: (averages) =>
      exact
        ? exactValue(base)
        : unseenNoiseCheck(rareEventsOf(expansion), averages, effect)(corrected(base, averages.ratio(0))),
  };
}

export function sharpDensity(
  integrator: RemainderIntegrator,
  start: LatticeStart,
  of?: string,
): Fold<Profile, LatticeBatch> {
  const { expansion } = integrator;
  const { base } = expansion;
  const { count, labelOf, siteOf } = binsOf(start);
  const isEmpty = countedLetters(start, of).certain === 0;
  return {
    needs: 'all',
    step: integrator.step,
    counts: integrator.counts,
    totals: (time) => expansion.correction(integrator.remainder(time)),
    result(averages) {
      if (expansion.exact || isEmpty)
        return Array.from({ length: count }, (_, bin) =>
          binAt(labelOf(bin), exactValue(isEmpty ? 0 : base[siteOf(bin)])),
        );
      // A particle that an event displaces stays so for about one hop's time.
      const checked = unseenNoiseCheck(rareEventsOf(expansion), averages, 1);
      return averages.rates(count, siteOf, (correction, bin) =>
        binAt(labelOf(bin), checked(corrected(base[siteOf(bin)], correction))),
      );
    },
  };
}

/** A sample costs about as much as an event for each site, and comes after this many times as many events. */
const EVENTS_PER_SITE = 16;
const SAMPLES_PER_MEMORY = 8;

function sampleLag(integrator: RemainderIntegrator, start: LatticeStart, memory: number): number {
  const { sites, particles, directions } = integrator.expansion.frame;
  const eventRate = directions.length * particles * (1 - particles / sites) + tracerRate(start);
  const lag = Math.min((EVENTS_PER_SITE * sites) / eventRate, memory / SAMPLES_PER_MEMORY);
  return Math.max(shortestBlock(start), 2 ** Math.round(Math.log2(lag)));
}

/**
 * The tracer's position plus the velocity's potential spreads as the position does, with less memory. Less the
 * integral of the sharpened velocity it has no memory at all, and is the control for its own noise.
 */
export function sharpDiffusion(
  integrator: RemainderIntegrator,
  start: LatticeStart,
  keep: Keep,
): Fold<Estimate, LatticeBatch> {
  const { expansion } = integrator;
  const velocity = velocityOf(expansion.frame);
  const [base, potential] = [expansion.baseValue(velocity), expansion.potential(velocity)];
  const memory = { time: memoryTimeOf(start) ?? 0, isLongest: true };
  const lag = sampleLag(integrator, start, memory.time);
  const effect = (1 + rangeOf(potential)) ** 2 / 2;
  const stuck = tracerRate(start) < 1e-15;
  const state = keep({
    origin: start.time,
    samples: 0,
    position: integrator.position(potential),
    correction: 0,
    spreading: startStepSums(),
    control: { spreading: startStepSums(), squares: 0 },
  });
  integrator.samplers.push({
    nextTime: () => (stuck ? Infinity : state.origin + (state.samples + 1) * lag),
    take(time) {
      const position = integrator.position(potential);
      const correction = expansion.exact ? 0 : integrator.correction(potential, time);
      const step = position - state.position - base * lag;
      addStep(state.spreading, step, lag);
      addControlStep(state.control, step - (correction - state.correction), lag);
      state.position = position;
      state.correction = correction;
      state.samples++;
    },
  });
  return {
    needs: 'all',
    step: integrator.step,
    counts: integrator.counts,
    totals(time) {
      integrator.sampleBefore(time);
      return controlledTotals(state.spreading, state.control);
    },
    result: (averages) =>
      tracerRate(start) === 0
        ? exactly(0)
        : unseenNoiseCheck(rareEventsOf(expansion), averages, effect)(diffusionConstant(averages, memory, true)),
  };
}
