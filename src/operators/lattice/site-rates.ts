import { type LatticeBatch, MOVE_BITS } from '../../events/batch.js';
import { Grid, stepperOf } from '../../events/lattice/grid.js';
import { profileSites } from '../../events/lattice/profile-sites.js';
import type { LatticeStart } from '../../events/types.js';
import { type Averages, TIME } from '../../statistics/averages.js';
import type { Profile } from '../../statistics/estimate.js';
import type { Keep } from '../fold/fold.js';

/** Sums of what happens at each site of the tracer's frame, in one or more layers of `grid.cells` each. */
export class SiteRates {
  readonly grid: Grid;
  readonly sums: Float64Array;
  private readonly state: { sums: Float64Array; tracer: number };
  private readonly sites: { label: { x: number; y?: number }; cell: number }[];

  /** The density's sites are listed, and also the tracer's own, and with `probe` the pressure site. */
  constructor(start: LatticeStart, keep: Keep, { layers = 1, probe = false }) {
    const grid = new Grid(start);
    const [tracer] = grid.cellsOf(start.configuration);
    this.grid = grid;
    this.state = keep({ sums: new Float64Array(layers * grid.cells), tracer });
    this.sums = this.state.sums;
    const { count, labelOf, cellOf } = profileSites(start);
    const sites = Array.from({ length: count }, (_, bin) => ({ label: labelOf(bin), cell: cellOf(bin) }));
    const { length, width, probeColumn } = grid.lattice;
    const own = { label: 'y' in labelOf(0) ? { x: 0, y: 0 } : { x: 0 }, cell: grid.frameCell(tracer, tracer) };
    const before = sites.filter(({ label: { x, y = 0 } }) => y < 0 || (y === 0 && x < 0)).length;
    if (count < length * width) sites.splice(before, 0, own);
    if (probe && probeColumn !== undefined) {
      const cell = grid.frameCell(grid.probe(tracer), tracer);
      const beneath = sites.find((site) => site.cell === cell - 1) ?? own;
      sites.push({ label: { x: beneath.label.x, y: (beneath.label.y ?? 0) + 1 }, cell });
    }
    this.sites = sites;
  }

  /** Visits each stretch of rows in which the first tracer stays at one cell. Its own move ends a stretch. */
  follow(batch: LatticeBatch, visit: (from: number, to: number, tracer: number) => void): void {
    const { state, grid } = this;
    let from = 0;
    for (const row of batch.special) {
      if (stepperOf(batch, row) !== 0) continue;
      visit(from, row + 1, batch.move[row] >> MOVE_BITS);
      state.tracer = grid.destination(batch.move[row]);
      from = row + 1;
    }
    visit(from, batch.count, state.tracer);
  }

  /** The same for one row. Returns the first tracer's cell before it. */
  followRow(batch: LatticeBatch, row: number): number {
    const { tracer } = this.state;
    if (stepperOf(batch, row) === 0) this.state.tracer = this.grid.destination(batch.move[row]);
    return tracer;
  }

  /** A layer's sums per unit time. */
  profile(averages: Averages, layer = 0): Profile {
    const { sites, grid } = this;
    const estimates = averages.ratios(
      sites.length,
      (bin) => layer * grid.cells + sites[bin].cell,
      () => TIME,
    );
    return estimates.map((estimate, bin) => ({ ...sites[bin].label, ...estimate }));
  }
}
