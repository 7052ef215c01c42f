import { quantitiesOf } from './quantities-of.js';
import type { Quantity } from './quantity.js';
import type { ReportInput } from './report-input.js';

/** One measurement at one point of a sweep, or at one time of an ensemble. */
export type Sample<Shape extends Quantity = Quantity> = Shape & { point: ReportInput };

/** For each measurement, its samples at all the points that have it. */
export function samplesOf(points: ReportInput[]): Sample[][] {
  const byName = new Map<string, Sample[]>();
  for (const point of points) {
    for (const quantity of quantitiesOf(point)) {
      if (!byName.has(quantity.name)) byName.set(quantity.name, []);
      byName.get(quantity.name)?.push({ ...quantity, point });
    }
  }
  return [...byName.values()];
}
