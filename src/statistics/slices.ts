// What a job keeps of a measurement for pooling: its totals in a few successive slices of time. They show a drift that all
// replicas share, and give an error bar to as few as two. Each slice is its time, its totals and its counts.

import type { BlockBoundary } from './averages.js';
import { type Growth, growthBetween } from './pooled-blocks.js';

export const SLICES = 8;

const widthOf = ({ totals, counts }: BlockBoundary): number => 1 + totals.length + (counts?.length ?? 0);

export function slicesOf(boundaries: readonly BlockBoundary[]): Float64Array {
  const blocks = boundaries.length - 1;
  const width = widthOf(boundaries[blocks]);
  const slices = new Float64Array(SLICES * width);
  const edge = (slice: number): BlockBoundary => boundaries[Math.round((slice * blocks) / SLICES)];
  for (let slice = 0; slice < SLICES; slice++) {
    const { time, totals, counts = [] } = growthBetween(edge(slice), edge(slice + 1));
    slices[slice * width] = time;
    slices.set(totals, slice * width + 1);
    slices.set(counts, slice * width + 1 + totals.length);
  }
  return slices;
}

/** Views of the slices, which have the shape of `like`; undefined if they have another. */
export function growthsIn(slices: Float64Array, like: BlockBoundary): Growth[] | undefined {
  const width = widthOf(like);
  if (slices.length !== SLICES * width) return undefined;
  return Array.from({ length: SLICES }, (_, slice) => {
    const row = slices.subarray(slice * width, (slice + 1) * width);
    const end = 1 + like.totals.length;
    return { time: row[0], totals: row.subarray(1, end), counts: like.counts && row.subarray(end) };
  });
}
