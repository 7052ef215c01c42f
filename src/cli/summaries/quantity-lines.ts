import { sort } from 'd3-array';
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
const LARGEST_BINS = 3;

/** The bins on either side of the tracer, outside its hard core. */
function binsBesideTracer({ rows, hardCore }: ProfileQuantity): Bin[] {
  const row = mainRow(rows).bins.filter(({ x }) => Math.abs(x) >= hardCore);
  if (row.length === 0) return rows.slice(0, 1);
  const ahead = row.findIndex(({ x }) => x > 0);
  return ahead > 0 ? [row[ahead], row[ahead - 1]] : [row[0], row[row.length - 1]];
}

const isLongHistogram = ({ aboutTracer, rows }: ProfileQuantity): boolean => !aboutTracer && rows.length > FEW_ROWS;

function largestBins({ rows }: ProfileQuantity): Bin[] {
  const largest = sort(rows, ({ value }) => -Math.abs(value)).slice(0, LARGEST_BINS);
  return rows.filter((bin) => largest.includes(bin));
}

const TERMINAL: ListStyle = {
  nameOf: ({ name }) => name,
  rowsOf(quantity) {
    const { rows } = quantity;
    if (rows.length <= FEW_ROWS) return rows;
    if (!isProfileOrMap(quantity)) return [rows[0], rows[rows.length - 1]];
    return quantity.aboutTracer ? binsBesideTracer(quantity) : largestBins(quantity);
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
  const notes = quantities
    .filter(isProfileOrMap)
    .filter(isLongHistogram)
    .map(({ name, rows }) => [`${name}: the ${LARGEST_BINS} largest of ${rows.length} bins; see --json or --out`]);
  return [formatColumns([...rows, ...notes]), ...(picture ? ['', picture] : [])];
}
