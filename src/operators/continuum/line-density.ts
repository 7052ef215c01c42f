import type { ContinuumBatch } from '../../events/batch.js';
import { forEachFrame, nearestImage, rowOf } from '../../events/frames.js';
import { continuumOf } from '../../events/geometry.js';
import type { ContinuumStart, Positions } from '../../events/types.js';
import type { Profile } from '../../statistics/estimate.js';
import type { Fold, Keep, Scope } from '../fold/fold.js';
import type { Bins } from './bins.js';
import { fillGaps, startTrackGaps } from './track-gaps.js';

/** A bin that shows less than this share of itself is in view through round-off alone. */
const SLIVER = 1e-9;
const NO_BIN = -1;
/** Filling the gaps in tracks draws a notice if it raises the density by this much. */
const NOTICE_FROM_PERCENT = 0.1;

/**
 * Bath centres per length, or with rows per area. Each frame stands for half of the time to each of its neighbours, and
 * one without the tracer counts for nothing. In a camera's window, each bin is divided by the time for which it was in view.
 */
export function lineDensity(
  start: ContinuumStart,
  keep: Keep,
  bins: Bins,
  { conditional }: Scope,
): Fold<Profile, ContinuumBatch> {
  const { count: binCount, cells, rows } = bins;
  const { period, losesTracks = false, window: widest = null } = continuumOf(start);
  const window = start.piece?.window ?? widest;
  const middle = window ? (window[0] + window[1]) / 2 : 0;
  /** A row's place in the window, which may move, or show part of a loop. */
  const placeInWindow = ({ x, stage }: Positions, row: number): number => {
    const place = stage ? x[row] - stage[row] : x[row];
    return period === null ? place : middle + nearestImage(place - middle, period);
  };
  // The sums are each cell's count × time, and then each bin's time in view: one for all, unless there is a window.
  const inView = (cell: number): number => cells + (window ? cell % binCount : 0);
  // Where tracks get lost, a last sum is the part of the cells' that was filled in.
  const filled = inView(binCount - 1) + 1;
  const state = keep({
    sums: new Float64Array(filled + Number(losesTracks)),
    /** The last frame, whose weight is not known until the next one comes. */
    last: { time: NaN, weight: 0, tracerX: NaN, count: 0, bins: new Int32Array(0) },
    tracking: losesTracks && { weight: 0, gaps: startTrackGaps() },
  });
  const { last, tracking } = state;

  const addLast = (sums: Float64Array, weight: number): void => {
    const { tracerX, count, bins: occupied } = last;
    if (Number.isNaN(tracerX)) return;
    for (let entry = 0; entry < count; entry++) if (occupied[entry] !== NO_BIN) sums[occupied[entry]] += weight;
    if (!window) {
      sums[cells] += weight;
      return;
    }
    const [low, high] = window.map((edge) => (edge - tracerX + bins.span / 2) / bins.width);
    const beyond = period === null ? 0 : binCount;
    for (let bin = Math.max(-beyond, Math.floor(low)); bin < Math.min(binCount + beyond, high); bin++) {
      const share = Math.min(bin + 1, high) - Math.max(bin, low);
      if (share > SLIVER) sums[inView(bin + beyond)] += weight * share;
    }
  };

  const binInWindow = (x: number, tracerX: number, [from, to]: readonly number[]): number => {
    // A particle on the window's very edge is moved inside, so that it falls in a bin that is in view.
    const margin = 2 * SLIVER * bins.width;
    const offset = Math.min(Math.max(x, from + margin), to - margin) - tracerX;
    const isFar = period === null && Math.abs(offset) > bins.span / 2;
    return x < from - margin || x > to + margin || isFar ? NO_BIN : bins.of(offset);
  };

  const takeFrame = (positions: Positions, time: number, from: number, to: number): void => {
    const interval = time - last.time || 0;
    const share = conditional ? 0 : interval / 2;
    const weight = last.weight + (interval - share);
    addLast(state.sums, weight);
    if (tracking && !Number.isNaN(last.tracerX)) tracking.weight += weight;
    const { ids, x, y } = positions;
    const tracer = rowOf(ids, start.tracers[0], from, to);
    const tracerX = tracer < 0 ? NaN : window ? placeInWindow(positions, tracer) : x[tracer];
    last.time = time;
    last.weight = share;
    last.tracerX = tracerX;
    last.count = to - from;
    if (tracer < 0) return;
    if (last.bins.length < to - from) last.bins = new Int32Array(to - from);
    const occupied = last.bins;
    if (window)
      for (let row = from; row < to; row++)
        occupied[row - from] = binInWindow(placeInWindow(positions, row), tracerX, window);
    else for (let row = from; row < to; row++) occupied[row - from] = bins.of(x[row] - tracerX);
    for (const id of start.tracers) {
      const row = rowOf(ids, id, from, to);
      if (row >= 0) occupied[row - from] = NO_BIN;
    }
    for (let entry = 0; rows && entry < to - from; entry++) {
      const row = rows.of(y[from + entry]);
      if (occupied[entry] !== NO_BIN) occupied[entry] = row < 0 ? NO_BIN : row * binCount + occupied[entry];
    }
    if (!tracking) return;
    const frame = { positions, from, bins: occupied.subarray(0, to - from), weightBefore: tracking.weight };
    state.sums[filled] += fillGaps(tracking.gaps, frame, window && { window, period, placeInWindow }, state.sums);
  };
  if (Number.isNaN(last.time)) takeFrame(start.configuration, start.time, 0, start.configuration.ids.length);

  return {
    needs: 'all',
    step: (batch) => forEachFrame(batch, (time, from, to) => takeFrame(batch.frames, time, from, to)),
    totals() {
      const totals = state.sums.slice();
      addLast(totals, last.weight);
      return totals;
    },
    noticeOf(averages) {
      if (!tracking) return undefined;
      let seen = -averages.total(filled);
      for (let cell = 0; cell < cells; cell++) seen += averages.total(cell);
      const percent = Number(((100 * averages.total(filled)) / seen).toPrecision(2));
      return percent >= NOTICE_FROM_PERCENT
        ? `counting particles while their tracks have gaps raised the density by ${percent}% in all. To count only the spots that were seen, give --no-fill-gaps`
        : undefined;
    },
    result(averages) {
      const profile = bins.bathProfile(averages.ratios(cells, (cell) => cell, inView, 1 / bins.cellSize));
      if (!window) return profile;
      // The few frames that show a far bin may agree by chance, and give it an error bar of nearly nothing.
      return profile
        .filter((_, bin) => averages.total(inView(bin)) > 0)
        .map((bin) => (bin.doubt === 'sparse' ? { ...bin, error: null } : bin));
    },
  };
}
