import { type ColumnTable, table } from 'arquero';
import { columnsOf } from './columns.js';

/**
 * An Arquero table of a profile, a trajectory or any other rows; of an estimate, as one row; or of a result or a
 * sweep, with one row for each estimate.
 *
 * @example toTable(result.measurements.density).filter((row) => row.y === 0).print()
 */
export function toTable(data: object): ColumnTable {
  return table(columnsOf(data));
}
