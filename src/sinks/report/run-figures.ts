import { isEstimate, isProfile, isRows } from '../../statistics/estimate.js';
import { formatNumber } from '../format.js';
import type { Axis, Figure, Panel, Point, Series } from './figure/types.js';
import { JOINED_THEORY, profileFigures } from './profile-figures.js';
import {
  capitalised,
  evenly,
  groupBy,
  isTheory,
  type Quantity,
  quantitiesOf,
  type Shown,
  sourceOf,
  theoryLabel,
  timeAxis,
  typeset,
} from './reading.js';

const PANELS_PER_FIGURE = 3;
const MOST_CURVES = 12;
/** Estimates from less than this share of a run are so rough that they would flatten the rest. */
const EARLIEST = 1 / 500;

type Row = Record<string, unknown>;

function columnAxis(result: Shown, column: string, along?: string): Axis {
  if (column === 'time') return timeAxis(result, 'time');
  return column === 'lambda'
    ? { label: 'λ, entry rate of the pressure site', unit: 'bath hop rate' }
    : { label: along ?? column };
}

/** Estimates against a column other than x, such as ρ_W against λ: one curve for each x. */
function familyFigure(result: Shown, { name, axis, predicted }: Quantity, rows: Row[], column: string): Figure {
  const curves = (data: Row[], source: Pick<Series, 'role' | 'label'>): Series[] =>
    evenly([...groupBy(data, ({ x }) => x)], MOST_CURVES).map(([x, members]) => ({
      ...source,
      group: typeof x === 'number' ? `x = ${typeset(formatNumber(x))}` : undefined,
      points: members.map((row) => ({ ...row, x: row[column] }) as Point).sort((one, other) => one.x - other.x),
    }));
  const theory = isRows(predicted) ? curves(predicted, { role: 'theory', label: theoryLabel(result, [name]) }) : [];
  return {
    name,
    title: capitalised(axis.label),
    caption: isTheory(result) ? undefined : `Bars are ± one standard error. ${theory.length > 0 ? JOINED_THEORY : ''}`,
    x: columnAxis(result, column),
    panels: [{ y: axis, series: [...curves(rows, sourceOf(result, name)), ...theory] }],
  };
}

/** Rows of plain numbers, such as a path: the later columns against time, or else against the first. */
function rowsFigure(result: Shown, { name, axis, along }: Quantity, rows: Row[], columns: string[]): Figure {
  const first = columns.includes('time') ? 'time' : columns.filter((column) => column !== 'replica')[0];
  const others = columns.filter((column) => column !== first && column !== 'replica');
  const series = [...groupBy(rows, ({ replica }) => replica)].flatMap(([replica, members]) =>
    others.map(
      (column): Series => ({
        ...sourceOf(result, name),
        group:
          [others.length > 1 && column, replica !== undefined && `replica ${replica}`].filter(Boolean).join(', ') ||
          undefined,
        draw: 'line',
        points: members.map((row) => ({ x: row[first] as number, value: row[column] as number })),
      }),
    ),
  );
  const caption =
    series.length > MOST_CURVES ? `The first ${MOST_CURVES} of ${series.length} curves are drawn.` : undefined;
  return {
    name,
    title: capitalised(axis.label),
    caption,
    x: columnAxis(result, first, along),
    panels: [{ y: axis, series: series.slice(0, MOST_CURVES) }],
  };
}

/** The figures of one measurement; none if it is a single number, or has no shape that can be drawn. */
export function figuresOf(result: Shown, quantity: Quantity): Figure[] {
  const { value } = quantity;
  const list = ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  if (Array.isArray(list) && list.length > 1 && typeof list[0] === 'number')
    return [
      rowsFigure(
        result,
        quantity,
        list.map((item, index) => ({ index, item })),
        ['index', 'item'],
      ),
    ];
  if (!isRows(value)) return [];
  const columns = Object.keys(value[0]).filter((column) => typeof value[0][column] === 'number');
  if (!isEstimate(value[0]))
    return columns.filter((column) => column !== 'replica').length > 1
      ? [rowsFigure(result, quantity, value, columns)]
      : [];
  const [against] = columns.filter((column) => !['x', 'y', 'value', 'error'].includes(column));
  if (isProfile(value) && against !== 'lambda') return profileFigures(result, quantity, value);
  return against === undefined ? [] : [familyFigure(result, quantity, value as Row[], against)];
}

function historyPanel(result: Shown, { name, axis, predicted }: Quantity): Panel[] {
  const points = (result.history ?? [])
    .filter(
      ({ time, estimates }) =>
        time - result.warmUp > EARLIEST * (result.time - result.warmUp) && Object.hasOwn(estimates, name),
    )
    .map(({ time, estimates }): Point => ({ ...estimates[name], x: time - result.warmUp }));
  if (points.filter(({ value }) => Number.isFinite(value)).length < 2) return [];
  const series: Series[] = [{ ...sourceOf(result, name), draw: 'band', points }];
  if (isEstimate(predicted)) {
    const ends = [points[0], points[points.length - 1]];
    series.push({
      role: 'theory',
      label: theoryLabel(result, [name]),
      points: ends.map(({ x }) => ({ x, value: predicted.value })),
    });
  }
  return [{ y: axis, series }];
}

/** The scalar estimates against the time measured, a few to a figure. */
export function historyFigures(result: Shown): Figure[] {
  const panels = quantitiesOf(result).flatMap((quantity) => historyPanel(result, quantity));
  const count = Math.ceil(panels.length / PANELS_PER_FIGURE);
  const size = Math.ceil(panels.length / count);
  return Array.from({ length: count }, (_, at) => ({
    name: 'convergence',
    title: `Estimates as the run grows${count > 1 ? ` (${at + 1} of ${count})` : ''}`,
    caption:
      'Bands are ± one standard error. Each estimate uses all the data before it, so neighbours are not independent.',
    x: { ...timeAxis(result, 'time measured'), log: true },
    panels: panels
      .slice(at * size, (at + 1) * size)
      .map((panel) => ({ ...panel, height: panels.length === 1 ? 260 : 160 })),
  }));
}

/** For a result with nothing else to draw: each estimate that has a prediction, beside it. */
export function comparisonFigures(result: Shown): Figure[] {
  const panels = quantitiesOf(result).flatMap(({ name, value, predicted, axis }): Panel[] => {
    if (!isEstimate(value) || !isEstimate(predicted)) return [];
    const series: Series[] = [
      { ...sourceOf(result, name), points: [{ ...value, x: 0 }] },
      { role: 'theory', label: theoryLabel(result, [name]), points: [{ x: 1, value: predicted.value }] },
    ];
    return [{ y: axis, series, height: 170 }];
  });
  const x = { label: '', categories: ['measured', 'predicted'] };
  const caption = 'Bars are ± one standard error.';
  return panels.length > 0 ? [{ name: 'estimates', title: 'Estimates beside theory', caption, x, panels }] : [];
}
