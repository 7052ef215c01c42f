import { nearestImage } from '../../../../events/frames.js';
import type { Snapshot } from '../../snapshot.js';
import { type Point, SecondMoments } from './shapes.js';

/** When there are more samples than this, every other one goes. */
const MOST_SAMPLES = 256;
/** A sample holds up to this many of its frame's particles. */
const PARTICLES_SAMPLED = 16;
/** The error of a drift comes from the scatter of up to this many blocks of samples. */
const MOST_BLOCKS = 16;
/** A drift counts from this many standard errors. */
const DRIFT_ERRORS = 6;
/** With fewer samples, a random walk may well look straight, and one free flight like a drift. */
export const SAMPLES_FOR_A_LINE = 30;
/** A drift covers over this share of the range. Samples that are in step with a swing show only round-off. */
const SMALLEST_DRIFT = 0.25;

/** What travel is counted of: the tracer along each axis, and the bath along the channel. */
export const [ALONG, ACROSS, THIRD, BATH] = [0, 1, 2, 3];

interface Sample {
  /** How far the tracer has gone along each axis, and the bath along the channel. */
  travel: number[];
  tracer: Point;
  particles: Point[];
}

/** An even sample of where the tracer has been, and of the particles round it. */
export class TracerPath {
  samples: Sample[] = [];
  private frames = 0;
  private spacing = 1;
  private readonly travel = [0, 0, 0, 0];
  private readonly lowest = [0, 0, 0, 0];
  private readonly highest = [0, 0, 0, 0];
  private readonly last = [NaN, NaN, NaN];

  /** The next frame does not follow from the last. */
  interrupt(): void {
    this.last.fill(NaN);
  }

  add({ positions: { x, y }, setup, bathStep = 0 }: Snapshot, row: number, z: number): void {
    const { travel, last } = this;
    const periods = setup.periodsAcross;
    if (!Number.isNaN(last[ALONG])) {
      travel[ALONG] += x[row] - last[ALONG];
      travel[ACROSS] += nearestImage(y[row] - last[ACROSS], periods?.[0] ?? null) || 0;
      travel[THIRD] += nearestImage(z - last[THIRD], periods?.[1] ?? null) || 0;
      travel[BATH] += bathStep;
      for (let axis = 0; axis < travel.length; axis++) {
        if (travel[axis] < this.lowest[axis]) this.lowest[axis] = travel[axis];
        if (travel[axis] > this.highest[axis]) this.highest[axis] = travel[axis];
      }
    }
    last[ALONG] = x[row];
    last[ACROSS] = y[row];
    last[THIRD] = z;
    if (this.frames++ % this.spacing > 0) return;
    const stride = Math.ceil(x.length / PARTICLES_SAMPLED);
    const particles: Point[] = [];
    for (let at = this.samples.length % stride; at < x.length; at += stride) particles.push([x[at], y[at]]);
    this.samples.push({ travel: [...travel], tracer: [x[row], y[row]], particles });
    if (this.samples.length <= MOST_SAMPLES) return;
    this.samples = this.samples.filter((_, at) => at % 2 === 0);
    this.spacing *= 2;
  }

  /** How far the travel on an axis has gone if it has done so steadily, and else 0. */
  drift(axis: number): number {
    const change = steadyChange(this.samples.map(({ travel }) => travel[axis]));
    return Math.abs(change) > SMALLEST_DRIFT * this.range(axis) ? change : 0;
  }

  range(axis: number): number {
    return this.highest[axis] - this.lowest[axis];
  }

  /** Whether some sample holds this many particles. */
  hasParticles(count: number): boolean {
    return this.samples.some(({ particles }) => particles.length >= count);
  }

  /** Every position that was sampled. */
  points(): Point[] {
    return this.samples.flatMap(({ tracer, particles }) => [tracer, ...particles]);
  }

  /** How the particles of a frame lie about their middle; undefined if the tracer is alone. */
  cloud(): SecondMoments | undefined {
    const moments = new SecondMoments(this.samples.map(({ particles }) => particles));
    return moments.widthAcross(0) + moments.widthAcross(Math.PI / 2) > 0 ? moments : undefined;
  }
}

/** How much a series changes in all if it does so steadily, and else 0. */
export function steadyChange(series: number[]): number {
  const count = Math.min(MOST_BLOCKS, series.length - 1);
  const at = (block: number): number => series[Math.round((block * (series.length - 1)) / count)];
  const mean = (at(count) - at(0)) / count;
  let squares = 0;
  for (let block = 0; block < count; block++) squares += (at(block + 1) - at(block) - mean) ** 2;
  const errors = DRIFT_ERRORS * Math.max(1, SAMPLES_FOR_A_LINE / series.length);
  return Math.abs(mean) > errors * Math.sqrt(squares / (count * (count - 1))) ? mean * count : 0;
}
