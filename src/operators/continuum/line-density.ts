import type { ContinuumBatch } from '../../events/batch.js';
import { forEachFrame, rowOf } from '../../events/frames.js';
import type { ContinuumStart, Positions } from '../../events/types.js';
import { exactly, type Profile } from '../../statistics/estimate.js';
import type { Fold, Keep } from '../fold/fold.js';
import { unitsOf } from '../fold/units.js';
import { Bins } from './bins.js';

/** Bath centres per length. Each frame stands for half of the time to each of its neighbours. */
export function lineDensity(start: ContinuumStart, keep: Keep, binCount: number): Fold<Profile, ContinuumBatch> {
  const bins = new Bins(start, binCount);
  const window = start.model === 'trajectory' && start.params.length === null ? start.params.window : null;
  // The sums are each bin's count × time, and then its time in view: one number for all, unless there is a window.
  const inView = (bin: number): number => binCount + (window ? bin : 0);
  const state = keep({
    sums: new Float64Array(inView(binCount - 1) + 1),
    /** The last frame, whose weight is not known until the next one comes. */
    last: { time: NaN, weight: 0, tracerX: NaN, count: 0, bins: new Int32Array(0) },
  });
  const { last } = state;

  const addLast = (sums: Float64Array, weight: number): void => {
    if (Number.isNaN(last.tracerX)) return;
    for (let entry = 0; entry < last.count; entry++) sums[last.bins[entry]] += weight;
    if (!window) {
      sums[binCount] += weight;
      return;
    }
    const [low, high] = window.map((edge) => (edge - last.tracerX + bins.span / 2) / bins.width);
    for (let bin = Math.max(0, Math.floor(low)); bin < Math.min(binCount, high); bin++) {
      sums[inView(bin)] += weight * (Math.min(bin + 1, high) - Math.max(bin, low));
    }
  };

  const takeFrame = ({ ids, x }: Positions, time: number, from: number, to: number): void => {
    const halfInterval = (time - last.time) / 2 || 0;
    addLast(state.sums, last.weight + halfInterval);
    const tracer = rowOf(ids, start.tracers[0], from, to);
    const tracerX = tracer < 0 ? NaN : x[tracer];
    if (last.bins.length < to - from) last.bins = new Int32Array(to - from);
    let count = 0;
    for (let row = from; row < to; row++) {
      if (
        row === tracer ||
        (window && !(x[row] >= window[0] && x[row] <= window[1] && Math.abs(x[row] - tracerX) < bins.span / 2))
      )
        continue;
      last.bins[count++] = bins.of(x[row] - tracerX);
    }
    Object.assign(last, { time, weight: halfInterval, tracerX, count });
  };
  if (Number.isNaN(last.time)) takeFrame(start.configuration, start.time, 0, start.configuration.ids.length);

  const alone = start.model === 'disks' && start.params.particles === 0;
  return {
    needs: 'all',
    caption: {
      label: 'density',
      unit: `particles / ${start.model === 'disks' ? 'diameter' : unitsOf(start).length}`,
      axis: bins.axis,
    },
    step: (batch) => forEachFrame(batch, (time, from, to) => takeFrame(batch.frames, time, from, to)),
    totals() {
      const totals = state.sums.slice();
      addLast(totals, last.weight);
      return totals;
    },
    result(averages) {
      const estimates = averages.ratios(binCount, (bin) => bin, inView, 1 / bins.width);
      const profile = bins.profile(alone ? estimates.map(() => exactly(0)) : estimates);
      return window ? profile.filter((_, bin) => averages.total(inView(bin)) > 0) : profile;
    },
  };
}
