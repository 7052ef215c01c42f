import { unitsOf } from '../../events/geometry.js';
import { isLatticeStart, type StartEvent } from '../../events/types.js';
import { numberAbove, refuse } from '../../models/parameters.js';
import { addSample, type LagSums, startLagSums } from '../../statistics/lags.js';
import type { Fold } from '../fold/fold.js';
import { shortestBlock } from '../fold/time-scales.js';

/** The range of lags, which rise from `min` by factors of about √2. */
export interface LagOptions {
  /** The time between two samples. In the continuum the default is the usual time between frames. */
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
/** The usual gap is the median of this many, so that a few odd frames at the start do not set the lags. */
const GAPS_FOR_USUAL = 31;
/** Spacings this close, as from round-off or a camera's jitter, give the same pairs. */
const SAME_SPACING = 0.05;

export interface LagSampling {
  sums: LagSums;
  spacing: number;
  tick: number;
  /** On a lattice, when sampling began; in the continuum, the time of the last sample. */
  since: number;
  /** The first frames, while the spacing is still being fitted to their usual gap, and the spacing that was asked for. */
  early?: { times: number[]; values: number[]; min: number };
}

/** `perHop` is how many samples a lattice takes by default in the time of one hop. */
export function startSampling(start: StartEvent, { min, max }: LagOptions, perHop: number): LagSampling {
  const sums = startLagSums();
  if (min && max && max < min) refuse('max', `at least min, ${min}`, max);
  if (!isLatticeStart(start)) {
    const { piece } = start;
    return {
      sums,
      spacing: Math.max(min ?? 0, piece?.interval ?? 0),
      tick: 0,
      since: NaN,
      early: piece ? undefined : { times: [], values: [], min: min ?? 0 },
    };
  }
  const hop = shortestBlock(start);
  if (min !== undefined && min < FINEST * hop) refuse('min', `at least ${FINEST * hop} for this lattice`, min);
  return { sums, spacing: min ?? hop / perHop, tick: 0, since: start.time };
}

/** On a lattice: samples a `value` that has held until `time`. */
export function sampleUntil(sampling: LagSampling, time: number, value: number, differences: boolean): void {
  const { sums, spacing, since } = sampling;
  for (; since + sampling.tick * spacing < time; sampling.tick++)
    addSample(sums, sampling.tick, value, sampling.tick * spacing, differences);
}

/** A spacing finer than the frames must go into their `gap` a power of two times, or no pair of them is at any lag. */
function fitted(spacing: number, gap: number): number {
  return gap > spacing ? gap / 2 ** Math.floor(Math.log2(gap / spacing) + 0.1) : spacing;
}

function addFrame(sampling: LagSampling, time: number, value: number, differences: boolean): void {
  const gap = time - sampling.since;
  if (gap === 0 || gap < EARLIEST * sampling.spacing) return;
  sampling.spacing ||= gap || 0;
  sampling.tick += Math.round(gap / sampling.spacing) || 0;
  sampling.since = time;
  addSample(sampling.sums, sampling.tick, value, time, differences);
}

/** Fits the spacing to the frames so far. If that changes it, their sums are taken again. */
function refit(
  sampling: LagSampling,
  { times, values, min }: NonNullable<LagSampling['early']>,
  differences: boolean,
): void {
  const gaps = times.slice(1).map((time, frame) => time - times[frame]);
  const usual = gaps.sort((one, other) => one - other)[(gaps.length - 1) >> 1];
  const spacing = usual > 0 ? fitted(min || usual, usual) : sampling.spacing;
  if (Math.abs(spacing - sampling.spacing) <= SAME_SPACING * spacing) return;
  Object.assign(sampling, { sums: startLagSums(), spacing, tick: 0, since: NaN });
  for (const [frame, time] of times.slice(0, -1).entries()) addFrame(sampling, time, values[frame], differences);
}

/** In the continuum: samples a frame's `value`, if it has one. Frames may be missing, and need not be evenly spaced. */
export function sampleFrame(sampling: LagSampling, time: number, value: number, differences: boolean): void {
  if (Number.isNaN(value) || time === sampling.early?.times.at(-1)) return;
  const { early } = sampling;
  if (early) {
    early.times.push(time);
    early.values.push(value);
    refit(sampling, early, differences);
    if (early.times.length > GAPS_FOR_USUAL) sampling.early = undefined;
  }
  addFrame(sampling, time, value, differences);
}

export function lagCaption(start: StartEvent): Fold<unknown>['caption'] {
  const { clock } = unitsOf(start);
  return { axis: clock ? `lag (${clock})` : 'lag', scale: 'log' };
}
