// The diffusion constant is half the slope of the displacement's variance against the lag. For successive steps
// a and b of one lag, ⟨b(b + 2a)⟩ is that variance at twice the lag less that at the lag, so it is free of any
// constant offset. It is summed at lags 1, 2, 4, … at once, and the lag is chosen afterwards.

import type { Averages } from './averages.js';
import { doubting, type Estimate, withDoubt } from './estimate.js';
import { findPlateau } from './plateau.js';

const LEVELS = 48;
/** A level's sums. The drift is not known until the end, so its linear and square terms are kept apart. */
const [PRODUCT, CROSS, SQUARE, DURATION, PAIRS, SUMS] = [0, 1, 2, 3, 4, 5];
const [DISPLACEMENT, ELAPSED] = [LEVELS * SUMS, LEVELS * SUMS + 1];
const [CONTROL, CONTROL_SQUARES] = [ELAPSED + 1, 2 * (ELAPSED + 1)];
/** The pairs of steps that a level needs: to be looked at, trusted, chosen freely, and to show whether rare jumps matter. */
const ENOUGH_PAIRS = { toSee: 16, toTrust: 32, toChoose: 100, toJudgeTails: 4000 };

export interface StepSums {
  totals: Float64Array;
  /** Each level's last step, and how long it took. */
  steps: Float64Array;
  durations: Float64Array;
  counts: Float64Array;
}

export function startStepSums(): StepSums {
  const perLevel = (): Float64Array => new Float64Array(LEVELS);
  return { totals: new Float64Array(ELAPSED + 1), steps: perLevel(), durations: perLevel(), counts: perLevel() };
}

export function addStep({ totals, steps, durations, counts }: StepSums, displacement: number, elapsed: number): void {
  totals[DISPLACEMENT] += displacement;
  totals[ELAPSED] += elapsed;
  let step = displacement;
  let duration = elapsed;
  for (let level = 0; level < LEVELS; level++) {
    const earlierStep = steps[level];
    const earlierDuration = durations[level];
    steps[level] = step;
    durations[level] = duration;
    const count = ++counts[level];
    if (count > 1) {
      const at = level * SUMS;
      totals[at + PRODUCT] += step * (step + 2 * earlierStep);
      totals[at + CROSS] += duration * (step + 2 * earlierStep) + step * (duration + 2 * earlierDuration);
      totals[at + SQUARE] += duration * (duration + 2 * earlierDuration);
      totals[at + DURATION] += duration;
      totals[at + PAIRS]++;
    }
    if ((count & 1) === 1) return;
    step += earlierStep;
    duration += earlierDuration;
  }
}

type Total = (slot: number) => number;

function slopeAt(total: Total, level: number): number {
  const at = level * SUMS;
  const drift = total(DISPLACEMENT) / total(ELAPSED);
  const spread = total(at + PRODUCT) - drift * total(at + CROSS) + drift * drift * total(at + SQUARE);
  // Measuring the drift from the same steps takes a little of their variance.
  return spread / (2 * (total(at + DURATION) - total(at + SQUARE) / total(ELAPSED)));
}

/** A control variate: a martingale that shares the noise of the measured walk. */
export interface Control {
  spreading: StepSums;
  squares: number;
}

export function addControlStep(control: Control, step: number, elapsed: number): void {
  addStep(control.spreading, step, elapsed);
  control.squares += step * step;
}

export function controlledTotals({ totals }: StepSums, control: Control): Float64Array {
  const both = new Float64Array(CONTROL_SQUARES + 1);
  both.set(totals);
  both.set(control.spreading.totals, CONTROL);
  both[CONTROL_SQUARES] = control.squares;
  return both;
}

/** A control's slope is the same at every lag, so what it shows at a long lag beyond its single steps is noise. */
function controlledSlopeAt(total: Total, level: number): number {
  const noise = slopeAt((slot) => total(CONTROL + slot), level) - total(CONTROL_SQUARES) / (2 * total(ELAPSED));
  return slopeAt(total, level) - noise;
}

/** A variance that comes out low has an error that is low too. One relative error more restores the coverage. */
function wideningAt(averages: Averages, level: number): number {
  return 1 + Math.sqrt(6 / averages.total(level * SUMS + PAIRS));
}

interface Method {
  slope: typeof slopeAt;
  widening: typeof wideningAt;
  /** The lag, in memory times, over the logarithm of the run's length in them. */
  lagGrowth: number;
}

const PLAIN: Method = { slope: slopeAt, widening: wideningAt, lagGrowth: 1 / 2 };
/** With a control variate the error is independent of the value, and the slow part is only a percent or so of it. */
const CONTROLLED: Method = { slope: controlledSlopeAt, widening: () => 1, lagGrowth: 1 / 4 };

/** What a model's formula says of how long the steps stay correlated. */
export interface Memory {
  time: number;
  /** Whether nothing slower is there. Otherwise the lag also grows with the run, as it does with no formula. */
  isLongest: boolean;
}

/**
 * The diffusion constant, at the shortest lag that is long beside `memory` and past every change of the slope.
 * `controlled` totals are those of `controlledTotals`.
 */
export function diffusionConstant(averages: Averages, memory: Memory, controlled = false): Estimate {
  const method = controlled ? CONTROLLED : PLAIN;
  const { level, estimate } = averages.chooseOnce(() => chooseLevel(averages, method, memory));
  if (!averages.isJackknifeSample) return estimate;
  const deviation = method.slope((slot) => averages.total(slot), level) - estimate.value;
  return { ...estimate, value: estimate.value + deviation * method.widening(averages, level) };
}

/** The highest level that has so many pairs, or else the lowest. */
function highestLevel(averages: Averages, pairs: number): number {
  let level = 0;
  while (level + 1 < LEVELS && averages.total((level + 1) * SUMS + PAIRS) >= pairs) level++;
  return level;
}

function chooseLevel(
  averages: Averages,
  { slope, widening, lagGrowth }: Method,
  { time: memory, isLongest }: Memory,
): { level: number; estimate: Estimate } {
  const widened = (level: number, formula: (total: Total) => number): Estimate => {
    const estimate = averages.estimate(formula);
    return { ...estimate, error: estimate.error && estimate.error * widening(averages, level) };
  };
  const top = highestLevel(averages, ENOUGH_PAIRS.toSee);
  const plateau = findPlateau(
    top,
    (level) => slope((slot) => averages.total(slot), level),
    (shorter, level) => widened(level, (total) => slope(total, level) - slope(total, shorter)).error,
  );

  // A fading memory leaves a bias that no test on the data can see, so the lag grows until that is below the error.
  const { duration } = averages;
  const shortestLag = averages.total(DURATION) / averages.total(PAIRS);
  const levelOf = (lag: number): number => Math.max(0, Math.round(Math.log2(lag / shortestLag)) || 0);
  const byMemory = levelOf(memory && memory * Math.max(1, lagGrowth * Math.log(duration / memory)));
  const byDuration = Math.min(
    Math.max(levelOf(Math.sqrt(shortestLag * duration) / 4), plateau.from + 1),
    highestLevel(averages, ENOUGH_PAIRS.toChoose),
  );
  const wanted = Math.max(byMemory, isLongest ? 0 : byDuration, plateau.from);

  const level = Math.min(wanted, top);
  const at = (chosen: number): Estimate => widened(chosen, (total) => slope(total, chosen));
  // Even the products of normal steps have a kurtosis of 12, which the widening allows for. So tails are judged on many.
  const found = at(level);
  const wellSampled = Math.min(level, highestLevel(averages, ENOUGH_PAIRS.toJudgeTails));
  const isExcused = found.doubt === 'sparse' && found.error && at(wellSampled).doubt !== 'sparse';
  const estimate = isExcused ? withDoubt(found.value, found.error) : found;
  const { reached, exponent } = plateau;
  if (!reached && exponent !== undefined) {
    const doubt = exponent < 1 ? 'subdiffusive' : 'superdiffusive';
    return { level, estimate: { ...estimate, converged: false, doubt, exponent } };
  }
  const enough = reached && wanted <= highestLevel(averages, ENOUGH_PAIRS.toTrust);
  return { level, estimate: enough ? estimate : doubting(estimate, 'too-short') };
}
