// Replicas, pieces and the replicas of a window all pool in one way: their totals are added up in blocks, and each
// estimate is made once, from the sum. A ratio or a formula then has no more bias than in one run of the whole length.

import { Averages, type BlockBoundary } from './averages.js';
import type { Sampling } from './diagnosis.js';

/** What has been added between two boundaries. */
export type Growth = BlockBoundary & { totals: Float64Array };

export function growthBetween(from: BlockBoundary, to: BlockBoundary): Growth {
  const totals = new Float64Array(to.totals.length);
  for (let slot = 0; slot < totals.length; slot++) totals[slot] = to.totals[slot] - from.totals[slot];
  const counts = to.counts?.map((count, kind) => count - (from.counts?.[kind] ?? 0));
  return { time: to.time - from.time, totals, counts };
}

function addTo(sum: BlockBoundary, { time, totals, counts }: BlockBoundary): BlockBoundary {
  sum.time += time;
  for (let slot = 0; slot < totals.length; slot++) sum.totals[slot] += totals[slot];
  if (counts) sum.counts = counts.map((count, kind) => count + (sum.counts?.[kind] ?? 0));
  return sum;
}

export class PooledBlocks {
  private readonly blocks: (BlockBoundary & { group: number })[] = [];

  /** `size` is the number of totals. */
  constructor(private readonly size: number) {}

  /** Adds to a block, which belongs to one independent `group`. */
  add(block: number, group: number, growth: BlockBoundary): void {
    this.blocks[block] ??= { time: 0, totals: new Float64Array(this.size), group };
    addTo(this.blocks[block], growth);
  }

  /** The clock is the pooled time. `unfinished` is what has been added since the last block. */
  averages(sampling: Partial<Sampling> = {}, unfinished?: BlockBoundary): Averages {
    const blocks = this.blocks.filter(Boolean);
    const boundaries: BlockBoundary[] = [{ time: 0, totals: new Float64Array(this.size) }];
    const after = (growth: BlockBoundary): BlockBoundary => {
      const last = boundaries[boundaries.length - 1];
      return addTo({ ...last, totals: last.totals.slice() }, growth);
    };
    for (const block of blocks) boundaries.push(after(block));
    const now = unfinished ? after(unfinished) : boundaries[boundaries.length - 1];
    const groups = blocks.map(({ group }) => group);
    return new Averages(boundaries, now, sampling.relaxationTime ?? 0, { ...sampling, groups });
  }
}
