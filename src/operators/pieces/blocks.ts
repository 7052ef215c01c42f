import type { Piece } from '../../events/types.js';
import { MAX_BLOCKS } from '../../statistics/spectrum.js';

/** The time range of a group of pieces, on its recording's clock, and the blocks that tile it. */
interface Stretch {
  from: number;
  to: number;
  duration: number;
  frames: number;
  first: number;
  count: number;
}

/**
 * Lays the blocks for the error bars over the pieces. No block holds part of a group and something else, and tracers
 * that were filmed together add to the same blocks, so their correlation counts.
 */
export class BlockLayout {
  private readonly stretches = new Map<number, Stretch>();

  constructor(pieces: readonly Piece[]) {
    let whole = 0;
    for (const { group, begin, end, delay, frames } of pieces) {
      if (begin >= end) continue;
      const stretch = this.stretches.get(group) ?? {
        from: Infinity,
        to: -Infinity,
        duration: 0,
        frames: 0,
        first: 0,
        count: 1,
      };
      this.stretches.set(group, stretch);
      stretch.from = Math.min(stretch.from, begin - delay);
      stretch.to = Math.max(stretch.to, end - delay);
      stretch.duration += end - begin;
      stretch.frames += frames - 1;
      whole += end - begin;
    }
    const spare = MAX_BLOCKS - this.stretches.size;
    let next = 0;
    for (const [at, stretch] of [...this.stretches.values()].entries()) {
      stretch.first = spare < 0 ? Math.floor((at * MAX_BLOCKS) / this.stretches.size) : next;
      if (spare > 0) stretch.count = Math.min(stretch.frames, 1 + Math.floor((spare * stretch.duration) / whole));
      next += stretch.count;
    }
  }

  /** The block in which a piece is just after `time`, and when that ends. */
  at({ group, delay }: Piece, time: number): { block: number; until: number } {
    const { from, to, first, count } = this.stretches.get(group) as Stretch;
    const width = (to - from) / count;
    const within = Math.max(0, Math.min(count - 1, Math.floor((time - delay - from) / width + 1e-6)));
    return {
      block: first + within,
      until: within === count - 1 ? Infinity : from + delay + (within + 1 - 1e-6) * width,
    };
  }
}
