import { unitsOf } from '../../events/geometry.js';
import { isLatticeStart, type StartEvent } from '../../events/types.js';
import { numberAbove, refuse } from '../../models/parameters.js';
import { addSample, type LagSums, startLagSums } from '../../statistics/lags.js';
import type { Fold } from '../fold/fold.js';
import { shortestBlock } from '../fold/time-scales.js';

/** The range of lags, which rise from `min` by factors of about √2. */
export interface LagOptions {
  /** The time between two samples. In the continuum the default is that between the first two frames. */
  min?: number;
  /** Default: a 32nd of the time measured, which is also the most. */
  max?: number;
}

export const lagFields = {
  min: numberAbove(0, 1e15, 'the shortest lag').optional(),
  max: numberAbove(0, 1e300, 'the longest lag').optional(),
};

/** Samples closer than this share of a hop's time would only repeat each other, and could take for ever. */
const FINEST = 1e-3;
/** A frame that comes sooner than this share of the spacing after the last sample is passed over. */
const EARLIEST = 0.75;

export interface Sampling {
  sums: LagSums;
  spacing: number;
  tick: number;
  /** On a lattice, when sampling began; in the continuum, the time of the last sample. */
  since: number;
  /** The spacing has yet to be fitted to the first two frames. */
  tentative?: boolean;
}

/** `perHop` is how many samples a lattice takes by default in the time of one hop. */
export function startSampling(start: StartEvent, { min, max }: LagOptions, perHop: number): Sampling {
  const sums = startLagSums();
  if (min && max && max < min) refuse('max', `at least min, ${min}`, max);
  if (!isLatticeStart(start)) {
    const { piece } = start;
    return { sums, spacing: Math.max(min ?? 0, piece?.interval ?? 0), tick: 0, since: NaN, tentative: !piece };
  }
  const hop = shortestBlock(start);
  if (min !== undefined && min < FINEST * hop) refuse('min', `at least ${FINEST * hop} for this lattice`, min);
  return { sums, spacing: min ?? hop / perHop, tick: 0, since: start.time };
}

/** On a lattice: samples a `value` that has held until `time`. */
export function sampleUntil(sampling: Sampling, time: number, value: number, differences: boolean): void {
  const { sums, spacing, since } = sampling;
  for (; since + sampling.tick * spacing < time; sampling.tick++)
    addSample(sums, sampling.tick, value, sampling.tick * spacing, differences);
}

/** A spacing finer than the frames must go into their `gap` a power of two times, or no pair of them is at any lag. */
function fitted(spacing: number, gap: number): number {
  return gap > spacing ? gap / 2 ** Math.floor(Math.log2(gap / spacing) + 0.1) : spacing;
}

/** In the continuum: samples a frame's `value`, if it has one. Frames may be missing, and need not be evenly spaced. */
export function sampleFrame(sampling: Sampling, time: number, value: number, differences: boolean): void {
  const gap = time - sampling.since;
  if (Number.isNaN(value) || gap === 0 || gap < EARLIEST * sampling.spacing) return;
  if (sampling.tentative && gap > 0) {
    sampling.spacing = fitted(sampling.spacing || gap, gap);
    sampling.tentative = false;
  }
  sampling.tick += Math.round(gap / sampling.spacing) || 0;
  sampling.since = time;
  addSample(sampling.sums, sampling.tick, value, time, differences);
}

export function lagCaption(start: StartEvent): Fold<unknown>['caption'] {
  const { clock } = unitsOf(start);
  return { axis: clock ? `lag (${clock})` : 'lag', scale: 'log' };
}
