import * as z from 'zod';
import { continuumOf, unitsOf } from '../../events/geometry.js';
import type { ContinuumStart } from '../../events/types.js';
import { parseFields } from '../../models/parameters.js';
import { DEFAULT_BINS, runFields } from '../../models/run.js';
import type { Estimate, Profile } from '../../statistics/estimate.js';

/** Options of a profile in the continuum. */
export interface BinOptions {
  /** How many bins tile the channel: 100 by default. A lattice has one for each site. */
  bins?: number;
}

export function binCount(owner: string, options: BinOptions): number {
  return parseFields(owner, z.object({ bins: runFields.bins }), options).bins ?? DEFAULT_BINS;
}

/** Equal bins over the distances ahead of the tracer: one period, or a camera's window on either side. */
export class Bins {
  readonly span: number;
  readonly width: number;
  readonly axis: string;

  constructor(
    start: ContinuumStart,
    readonly count: number,
  ) {
    const { period, window } = continuumOf(start);
    const [from, to] = window ?? [0, 0];
    this.span = period ?? 2 * (to - from);
    this.width = this.span / count;
    this.axis = `x, ${unitsOf(start).length} ahead of the tracer`;
  }

  /** The bin of a distance ahead of the tracer, which need not be reduced to one period. */
  of(distance: number): number {
    const turns = distance / this.span + 0.5;
    return Math.min(this.count - 1, ((turns - Math.floor(turns)) * this.count) | 0);
  }

  profile(estimates: Estimate[]): Profile {
    return estimates.map((estimate, bin) => ({
      x: ((2 * bin + 1 - this.count) * this.span) / (2 * this.count),
      ...estimate,
    }));
  }
}
