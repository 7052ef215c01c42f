import { joinParts } from '../format.js';
import { toJson } from '../json.js';
import { byTime } from '../quantities/by-time.js';
import { quantitiesOf } from '../quantities/quantities-of.js';
import { isTheory, type ReportInput, theoryLabel } from '../quantities/report-input.js';
import { estimateLines, FEW_ROWS, type ListStyle } from '../tables/estimate-lines.js';
import { pointsTable } from '../tables/points-table.js';
import type { Table } from '../tables/table.js';

const LONGEST_TEXT = 300;
const MOST_POINTS = 200;
const ERROR_NOTE = '± is one standard error.';

/** What a figure shows is listed only if it is short. */
const PAGE: ListStyle = {
  nameOf: ({ axis }) => axis.label,
  rowsOf(quantity) {
    const isWallDensity = quantity.shape === 'series' && quantity.against === 'lambda';
    return quantity.rows.length <= FEW_ROWS && !isWallDensity ? quantity.rows : [];
  },
  textOf({ shape, value }) {
    if (shape !== 'plain') return undefined;
    const text = toJson(value) ?? 'nothing';
    return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
  },
};

/** The single numbers at the first points of a sweep, or the first times of an ensemble. */
export function firstPointsTable(points: ReportInput[], varied: string[]): Table {
  const { columns, rows } = pointsTable(points, varied, 'page');
  const cut = rows.length > MOST_POINTS ? ` These are the first ${MOST_POINTS} of ${rows.length} points.` : '';
  return { columns, rows: rows.slice(0, MOST_POINTS), caption: `${isTheory(points[0]) ? '' : ERROR_NOTE}${cut}` };
}

/** Every single number of a result, beside its theory. */
export function estimatesTable(result: ReportInput): Table {
  if (result.times) return firstPointsTable(byTime(result), ['time']);
  const lines = estimateLines(quantitiesOf(result), PAGE);
  const hasTheory = lines.some(([, , , theory]) => theory);
  const columns = ['Quantity', 'Value', 'Unit', ...(hasTheory ? ['Theory'] : [])];
  return {
    columns,
    rows: lines.map((line) => line.slice(0, columns.length)),
    caption: joinParts([!isTheory(result) && ERROR_NOTE, hasTheory && `The last column is ${theoryLabel(result)}.`]),
  };
}
