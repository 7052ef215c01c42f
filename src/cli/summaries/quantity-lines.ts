import { formatColumns, joinParts } from '../../sinks/format.js';
import { toJson } from '../../sinks/json.js';
import { mainRow } from '../../sinks/quantities/profile.js';
import { isProfileOrMap, type ProfileQuantity, type Quantity } from '../../sinks/quantities/quantity.js';
import { estimateLines, FEW_ROWS, type ListStyle } from '../../sinks/tables/estimate-lines.js';
import { estimateIn } from '../../sinks/tables/table.js';
import { cellText } from '../../sinks/tables/table-text.js';
import type { Bin } from '../../statistics/estimate.js';
import { profilePicture } from './profile-picture.js';

const LONGEST_TEXT = 80;

/** The bins on either side of the tracer, outside its hard core. */
function binsBesideTracer({ rows, hardCore }: ProfileQuantity): Bin[] {
  const row = mainRow(rows).bins.filter(({ x }) => Math.abs(x) >= hardCore);
  if (row.length === 0) return rows.slice(0, 1);
  const ahead = row.findIndex(({ x }) => x > 0);
  return ahead > 0 ? [row[ahead], row[ahead - 1]] : [row[0], row[row.length - 1]];
}

const TERMINAL: ListStyle = {
  nameOf: ({ name }) => name,
  rowsOf(quantity) {
    const { rows } = quantity;
    if (rows.length <= FEW_ROWS) return rows;
    return isProfileOrMap(quantity) ? binsBesideTracer(quantity) : [rows[0], rows[rows.length - 1]];
  },
  textOf({ value }) {
    if (Array.isArray(value) && value.length === 0) return 'no rows yet';
    if (Array.isArray(value) && value.length > FEW_ROWS) return `${value.length} rows: see --json or --out`;
    const text = toJson(value) ?? 'nothing';
    return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text;
  },
};

/** One aligned line for each estimate, with its unit and the theory's value; then a picture of the density. */
export function quantityLines(quantities: Quantity[]): string[] {
  const rows = estimateLines(quantities, TERMINAL).map(([name, value, unit, theory]) => {
    const estimate = estimateIn(value);
    if (!estimate) return [name, value].map(cellText);
    const notes = joinParts([theory && `theory ${cellText(theory)}`, !estimate.converged && 'not converged'], '   ');
    return [name, value, unit, notes].map(cellText);
  });
  const density = quantities.filter(isProfileOrMap).find(({ isDensity }) => isDensity);
  const picture = density && profilePicture(density.name, density.rows);
  return [formatColumns(rows), ...(picture ? ['', picture] : [])];
}
