import type { RuleTable } from '../../models/rules/table.js';

/** The sites in the first tracer's frame. They are numbered across the shorter side first, so neighbours stay close. */
export class FrameSites {
  readonly count: number;
  /** With periodic sides all rows are alike to a lone tracer, so the frame follows it across the channel too. */
  readonly followsRows: boolean;
  /** Each site's column and row, from 0. */
  readonly columns: Int32Array;
  readonly rows: Int32Array;
  private readonly length: number;
  private readonly width: number;
  private readonly periodic: boolean;
  private readonly columnStride: number;
  private readonly rowStride: number;

  constructor(private readonly table: RuleTable) {
    const { length, width, sides, start } = table;
    [this.length, this.width, this.periodic] = [length, width, sides === 'periodic'];
    this.count = length * width;
    this.followsRows = this.periodic && start.tracers.length === 1;
    [this.columnStride, this.rowStride] = length < width ? [1, length] : [width, 1];
    this.columns = new Int32Array(this.count).map((_, site) => Math.floor(site / this.columnStride) % length);
    this.rows = new Int32Array(this.count).map((_, site) => Math.floor(site / this.rowStride) % width);
  }

  /** The site that is `dx` columns and `dy` rows from another, or −1 beyond a wall. Neither may exceed the period. */
  from(site: number, dx: number, dy: number): number {
    const { length, width } = this;
    let column = this.columns[site] + dx;
    let row = this.rows[site] + dy;
    if (row < 0 || row >= width) {
      if (!this.periodic) return -1;
      row += row < 0 ? width : -width;
    }
    if (column < 0 || column >= length) column += column < 0 ? length : -length;
    return column * this.columnStride + row * this.rowStride;
  }

  /** The site that is at the table's x and y at the start. */
  at(x: number, y: number): number {
    return this.from(0, x - this.table.start.tracers[0].x, y - 1);
  }

  fromTable(site: number): number {
    return this.at(Math.floor(site / this.width), (site % this.width) + 1);
  }

  /** A site's place in a solution's density. With periodic sides, that keeps the first tracer in its first row. */
  inSolution(site: number, tracer: number): number {
    if (site === this.count) return site;
    const back = this.periodic ? this.table.start.tracers[0].y - 1 - this.rows[tracer] : 0;
    return ((this.rows[site] + back + this.width) % this.width) * this.length + this.columns[site];
  }
}
