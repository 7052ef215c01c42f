import { group, least } from 'd3-array';
import { joinParts, typesetNumber } from '../../format.js';
import type { EstimateRow, EstimateSeries, NumberColumns, Quantity } from '../../quantities/quantity.js';
import type { ReportInput } from '../../quantities/report-input.js';
import type { Figure, Series } from '../figure/types.js';
import {
  capitalised,
  errorNote,
  groupCurves,
  JOINED_THEORY,
  MOST_CURVES,
  MOST_PROFILES,
  seriesOf,
  sortedByX,
  sourceOf,
  theoryLast,
} from './curves.js';
import { profileFigures } from './profile-figures.js';
import { cumulantFigure, profilesByTimeFigures } from './transient-figures.js';

const MOST_BARS = 40;

/** Estimates against a lag, a time or any other column. Of maps, it shows the row nearest to y = 0. */
function seriesFigure(result: ReportInput, quantity: EstimateSeries): Figure {
  const { name, axis, rows, theory, against, groupedBy, logSpaced } = quantity;
  const isMaps = against === 'x' && groupedBy.includes('y');
  const shownY = isMaps ? (least(rows, ({ y }) => Math.abs(y as number))?.y as number) : undefined;
  const isShown = ({ y }: EstimateRow): boolean => !isMaps || y === shownY;
  const columns = groupedBy.filter((column) => !isMaps || column !== 'y');
  const { curves, note } = groupCurves(
    { rows: rows.filter(isShown), theory: theory?.filter(isShown) },
    {
      groupOf: (row) => columns.map((column) => `${column} = ${typesetNumber(row[column] as number)}`).join(', '),
      pointsOf: (members) =>
        sortedByX(members.map((row, index) => ({ ...row, x: ((against && row[against]) ?? index) as number }))),
      most: against === 'x' ? MOST_PROFILES : MOST_CURVES,
    },
  );
  const series = theoryLast(seriesOf(result, name, curves, { mostBars: MOST_BARS }));
  return {
    name,
    title: capitalised(axis.label),
    caption: joinParts([
      errorNote(result, series[0].draw === 'band' ? 'Bands' : 'Bars'),
      curves.some((curve) => curve.theory?.length) && JOINED_THEORY,
      shownY !== undefined && `This is the row y = ${typesetNumber(shownY)}.`,
      note,
    ]),
    x: quantity.x,
    panels: [{ y: { ...axis, log: logSpaced && rows.every(({ value }) => value > 0) }, series }],
  };
}

function columnsFigure(result: ReportInput, { name, axis, value, against, columns, part, x }: NumberColumns): Figure {
  const series = [...group(value, (row) => part && row[part])].flatMap(([number, rows]) =>
    columns.map(
      (column): Series => ({
        ...sourceOf(result, name),
        group:
          joinParts([columns.length > 1 && column, number !== undefined && `${part} ${number}`], ', ') || undefined,
        draw: 'line',
        points: rows.map((row) => ({ x: row[against] as number, value: row[column] as number })),
      }),
    ),
  );
  return {
    name,
    title: capitalised(axis.label),
    caption: series.length > MOST_CURVES ? `The first ${MOST_CURVES} of ${series.length} curves are drawn.` : undefined,
    x,
    panels: [{ y: axis, series: series.slice(0, MOST_CURVES) }],
  };
}

/** The figures of one quantity; none if it is a single number or plain data. */
export function quantityFigures(result: ReportInput, quantity: Quantity): Figure[] {
  switch (quantity.shape) {
    case 'profile':
    case 'map':
      return profileFigures(result, quantity);
    case 'profilesByTime':
      return profilesByTimeFigures(result, quantity);
    case 'cumulants':
    case 'series': {
      const resolved = quantity.shape === 'cumulants' && cumulantFigure(result, quantity);
      return [resolved || seriesFigure(result, quantity)];
    }
    case 'columns':
      return [columnsFigure(result, quantity)];
    case 'list': {
      const value = Array.from(quantity.value, (item, index) => ({ index, item }));
      return [columnsFigure(result, { ...quantity, shape: 'columns', value, against: 'index', columns: ['item'] })];
    }
    default:
      return [];
  }
}
