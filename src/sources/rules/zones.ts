import { range } from 'd3-array';
import { type Geometry, type Offset, siteAt } from '../../models/rules/table.js';

/** The places along one axis within `reach` of an end are each a zone, and those between them are one more. */
class AxisZones {
  /** One place of each zone. */
  readonly places: number[];

  constructor(
    private readonly size: number,
    private readonly reach: number,
  ) {
    this.places = size > 2 * reach + 1 ? [...range(reach + 1), ...range(size - reach, size)] : range(size);
  }

  zoneOf(place: number): number {
    const { size, reach, places } = this;
    return place >= size - reach ? places.length - (size - place) : Math.min(place, reach);
  }
}

/** Groups the cells from which each of some offsets leads the same number of cells away. */
export class Zones {
  /** One site of each zone. */
  readonly samples: { x: number; y: number }[];
  private readonly columns: AxisZones;
  private readonly rows: AxisZones;

  constructor(
    private readonly geometry: Geometry,
    offsets: Offset[],
  ) {
    const reach = (axis: keyof Offset): number =>
      offsets.reduce((most, each) => Math.max(most, Math.abs(each[axis])), 0);
    this.columns = new AxisZones(geometry.length, reach('dx'));
    this.rows = new AxisZones(geometry.width, reach('dy'));
    this.samples = this.columns.places.flatMap((x) => this.rows.places.map((below) => ({ x, y: below + 1 })));
  }

  zoneOf(x: number, y: number): number {
    return this.columns.zoneOf(x) * this.rows.places.length + this.rows.zoneOf(y - 1);
  }

  /** The change of cell. Beyond a wall it leads to the column's spare cell. */
  way({ x, y }: { x: number; y: number }, { dx, dy }: Offset): number {
    const { width } = this.geometry;
    const site = siteAt(this.geometry, x + dx, y + dy);
    return site < 0 ? width + 1 - y : site + Math.floor(site / width) - (x * (width + 1) + y - 1);
  }
}
