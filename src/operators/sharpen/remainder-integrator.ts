import type { LatticeBatch } from '../../events/batch.js';
import { countUpTo } from '../../events/slice.js';
import type { LatticeStart } from '../../events/types.js';
import type { Expansion } from '../../theory/frame/expansion.js';
import type { Keep } from '../fold/fold.js';
import { keepSums } from '../fold/kernel-state.js';
import { joined, keepIn } from '../fold/nest.js';
import { Correlations } from './correlations.js';

/** Reads the running correlations at regular times. */
export interface Sampler {
  nextTime(): number;
  take(time: number): void;
}

/** The one pass over a run's events that all its sharpened measurements read. */
export class RemainderIntegrator {
  readonly samplers: Sampler[] = [];
  private readonly axes: Correlations[];
  private readonly latest: Float64Array;
  private latestTime = NaN;
  private events: number;

  constructor(
    readonly expansion: Expansion,
    start: LatticeStart,
    keep: Keep,
  ) {
    const { frame, clocks } = expansion;
    const { length, width, sites, tracer } = frame;
    const { x, y } = start.configuration;
    const bath = x.subarray(1).map((column, index) => {
      const row = (y[index + 1] - y[0] + tracer / length + width) % width;
      return y[index + 1] > width ? sites : row * length + ((column - x[0] + length) % length);
    });
    const across = clocks.slice(2).filter(({ direction }) => direction.hop !== direction.swap);
    this.axes = [clocks.slice(0, 2), ...(across.length > 0 ? [across] : [])].map(
      (axis) => new Correlations(expansion, axis, bath, start.time),
    );
    const parts = keep({});
    for (const [index, { sums, counts }] of this.axes.entries()) {
      keepSums(keepIn(parts, 'xy'[index]), { sums });
      keepSums(keepIn(parts, `${'xy'[index]}Counts`), { sums: counts });
    }
    this.latest = new Float64Array(sites + 1);
    this.events = start.index;
  }

  /** Each sharpened measurement calls this with the same batch, which is taken in only once. */
  readonly step = (batch: LatticeBatch): void => {
    if (batch.first < this.events) return;
    this.events = batch.first + batch.count;
    for (let from = 0; from < batch.count; ) {
      this.sampleBefore(batch.time[from]);
      const to = countUpTo(batch.time, Math.min(...this.samplers.map((sampler) => sampler.nextTime())));
      for (const axis of this.axes) axis.add(batch, from, to);
      this.latestTime = NaN;
      from = to;
    }
  };

  /** The events that carry the remainder's noise, one axis after the other. */
  readonly counts = (): Float64Array => joined(...this.axes.map(({ counts }) => counts));

  /** Takes the samples that are due before `time`, which is no earlier than the last event. */
  sampleBefore(time: number): void {
    for (const sampler of this.samplers) while (sampler.nextTime() < time) sampler.take(sampler.nextTime());
  }

  /** The integral of the remainder Q up to `time`. The array is used again. */
  remainder(time: number): Float64Array {
    const { latest, axes } = this;
    if (time === this.latestTime) return latest;
    this.latestTime = time;
    latest.fill(0);
    for (const axis of axes) axis.addRemainder(latest, time);
    axes[0].addProbeRemainder(latest, time);
    return latest;
  }

  /** What the remainder up to `time` adds to the integral of the quantity that has this potential. */
  correction(potential: Float64Array, time: number): number {
    const remainder = this.remainder(time);
    let sum = 0;
    for (let site = 0; site < remainder.length; site++) sum += potential[site] * remainder[site];
    return sum;
  }

  position(potential: Float64Array): number {
    return this.axes[0].position(potential);
  }
}
