import * as z from 'zod';
import { InputError } from '../../errors.js';
import { continuumOf, unitsOf } from '../../events/geometry.js';
import type { ContinuumStart, StartEvent } from '../../events/types.js';
import type { Continuum } from '../../models/declaration.js';
import { parseFields } from '../../models/parameters.js';
import { DEFAULT_BINS, runFields } from '../../models/run.js';
import { type Estimate, exactly, fixedAt, type Profile } from '../../statistics/estimate.js';

/** Options of a profile in the continuum. */
export interface BinOptions {
  /** How many bins tile the channel: 100 by default. A lattice has one for each site. */
  bins?: number;
}

export function binCount(owner: string, options: BinOptions): number {
  return parseFields(owner, z.object({ bins: runFields.bins }), options).bins ?? DEFAULT_BINS;
}

/** The caption of x in a profile about the tracer. */
export function distanceAxis(start: StartEvent): string {
  return `x, ${unitsOf(start).length} ahead of the tracer`;
}

/**
 * Equal bins over the distances ahead of the tracer: one period, or a camera's window on either side. Each of the `rows`
 * has a cell for each bin.
 */
export class Bins {
  readonly span: number;
  readonly width: number;
  readonly axis: string;
  readonly cells: number;
  /** A cell's length, or with rows its area. */
  readonly cellSize: number;
  private readonly continuum: Continuum;

  constructor(
    start: ContinuumStart,
    readonly count: number,
    readonly rows?: RowBins,
  ) {
    this.continuum = continuumOf(start);
    const { period, window } = this.continuum;
    const [from, to] = window ?? [0, 0];
    this.span = period ?? 2 * (to - from);
    this.width = this.span / count;
    this.axis = distanceAxis(start);
    this.cells = count * (rows?.count ?? 1);
    this.cellSize = this.width * (rows?.height ?? 1);
  }

  /** The bin of a distance ahead of the tracer, which need not be reduced to one period. */
  of(distance: number): number {
    const turns = distance / this.span + 0.5;
    return Math.min(this.count - 1, ((turns - Math.floor(turns)) * this.count) | 0);
  }

  /** Estimates for each cell, with exactly 0 where the first tracer's hard core keeps out the bath, or another `tracer`. */
  outsideCore(estimates: Estimate[], tracer?: number): Estimate[] {
    const { rows } = this;
    const { walls, diameter = 0, tracerDiameters = [] } = this.continuum;
    if (!walls) return estimates;
    const [own = diameter, other = diameter] = [tracerDiameters[0], tracer && tracerDiameters[tracer]];
    const [middle, width] = [(walls[0] + walls[1]) / 2, walls[1] - walls[0]];
    return estimates.map((estimate, cell) => {
      const along = (Math.abs((cell % this.count) + 0.5 - this.count / 2) + 0.5) * this.width;
      // The cell's farthest corner from the tracer, which may be anywhere across the channel.
      const edge = rows ? Math.abs(rows.centre(Math.floor(cell / this.count)) - middle) + rows.height / 2 : Infinity;
      const across = Math.min(edge, (width - other) / 2) + (width - own) / 2;
      return Math.hypot(along, across) <= (own + other) / 2 ? fixedAt(0, estimate) : estimate;
    });
  }

  /** A profile of something that only the bath gives rise to, so that it is exactly 0 where no bath can be. */
  bathProfile(estimates: Estimate[]): Profile {
    return this.profile(this.continuum.alone ? estimates.map(() => exactly(0)) : this.outsideCore(estimates));
  }

  profile(estimates: Estimate[]): Profile {
    const { count, span, rows } = this;
    return estimates.map((estimate, cell) => {
      const x = ((2 * (cell % count) + 1 - count) * span) / (2 * count);
      return rows ? { x, y: rows.centre(Math.floor(cell / count)), ...estimate } : { x, ...estimate };
    });
  }
}

/** Equal rows over a stretch `across` the channel; by default, all that a centre can reach. */
export class RowBins {
  readonly height: number;
  private readonly edges: readonly [number, number];

  constructor(
    start: ContinuumStart,
    readonly count: number,
    across?: readonly [number, number],
  ) {
    const { walls, diameter = 0 } = continuumOf(start);
    const edges = across ?? (walls && ([walls[0] + diameter / 2, walls[1] - diameter / 2] as const));
    if (!edges)
      throw new InputError('a file does not say where its walls are: give rows their range, as across: [0, 5]');
    this.edges = edges;
    this.height = (edges[1] - edges[0]) / count;
  }

  /** The row of a y, or −1. Round-off may put a centre just beyond an edge. */
  of(y: number): number {
    const place = (y - this.edges[0]) / this.height;
    return place > -1e-9 && place < this.count + 1e-9 ? Math.min(this.count - 1, Math.trunc(place)) : -1;
  }

  centre(row: number): number {
    const [low, high] = this.edges;
    return (low + high) / 2 + (row - (this.count - 1) / 2) * this.height;
  }
}
