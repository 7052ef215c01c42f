import { least } from 'd3-array';
import { COORDINATES, isEstimate, isProfile, isRows } from '../../statistics/estimate.js';
import { formatNumber } from '../format.js';
import type { Axis, Figure, Panel, Point, Series } from './figure/types.js';
import { JOINED_THEORY, positionAxis, profileFigures } from './profile-figures.js';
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
const MOST_PROFILES = 6;
/** Estimates from less than this share of a run are so rough that they would flatten the rest. */
const EARLIEST = 1 / 500;

/** The columns that say which of several runs or recordings a row is from. */
const PARTS = ['replica', 'piece'];
const isMeasured = (column: string): boolean => !PARTS.includes(column);

type Row = Record<string, unknown>;

function columnAxis(result: Shown, column: string, along?: string): Axis {
  if (column === 'time') return timeAxis(result, 'time');
  return column === 'lambda'
    ? { label: 'λ, entry rate of the pressure site', unit: 'bath hop rate' }
    : { label: along ?? column };
}

/** Of the columns that place a row, the first of these is its axis, and the others tell the curves apart. */
const AXES = ['lambda', 'lag', 'x', 'y', 'particle', 'time'];
/** More points than this are drawn as a band. */
const FEW_POINTS = 40;

/** Estimates against a lag, a time or any other column. Of a map, it shows the row nearest to y = 0. */
function familyFigure(result: Shown, quantity: Quantity, rows: Row[], columns: string[]): Figure {
  const { name, axis, predicted, along, log } = quantity;
  const column = AXES.find((candidate) => columns.includes(candidate)) ?? columns[0];
  const others = columns.filter((other) => other !== column && (COORDINATES.includes(other) || other === 'piece'));
  const slice = column === 'x' && others.includes('y') ? least(rows, ({ y }) => Math.abs(y as number))?.y : undefined;
  const groupOf = (row: Row): string =>
    others
      .flatMap((other) =>
        other === 'y' && slice !== undefined ? [] : `${other} = ${typeset(formatNumber(row[other] as number))}`,
      )
      .join(', ');
  const groupsIn = (data: Row[]): [string, Row[]][] => [
    ...groupBy(
      data.filter(({ y }) => slice === undefined || y === slice),
      groupOf,
    ),
  ];
  const curves = (data: Row[], source: Pick<Series, 'role' | 'label'>): Series[] =>
    evenly(groupsIn(data), column === 'x' ? MOST_PROFILES : MOST_CURVES).map(([group, members]) => ({
      ...source,
      group: group || undefined,
      draw: source.role === 'theory' ? 'line' : members.length > FEW_POINTS ? 'band' : 'points',
      points: members
        .map((row, index) => ({ ...row, x: row[column] ?? index }) as Point)
        .sort((one, other) => one.x - other.x),
    }));
  const measured = curves(rows, sourceOf(result, name));
  const theory = isRows(predicted) ? curves(predicted, { role: 'theory', label: theoryLabel(result, [name]) }) : [];
  const whole =
    ['particle', 'y', undefined].includes(column) && rows.every((row) => Number.isInteger(row[column] ?? 0));
  const notes = [
    !isTheory(result) && `${measured[0].draw === 'band' ? 'Bands' : 'Bars'} are ± one standard error.`,
    theory.length > 0 && JOINED_THEORY,
    slice !== undefined && `This is the row y = ${typeset(formatNumber(slice as number))}.`,
    measured.length < groupsIn(rows).length && `${measured.length} of the ${groupsIn(rows).length} curves are drawn.`,
  ];
  return {
    name,
    title: capitalised(axis.label),
    caption: notes.filter(Boolean).join(' '),
    x:
      column === 'x'
        ? positionAxis(result, quantity)
        : { ...columnAxis(result, column ?? 'index', along), log: column === 'lag', whole },
    panels: [
      {
        y: { ...axis, log: log && rows.every(({ value }) => (value as number) > 0) },
        series: [...measured, ...theory],
      },
    ],
  };
}

/** Rows of plain numbers, such as a path: the later columns against time, or else against the first. */
function rowsFigure(result: Shown, { name, axis, along }: Quantity, rows: Row[], columns: string[]): Figure {
  const first = columns.includes('time') ? 'time' : columns.filter(isMeasured)[0];
  const others = columns.filter((column) => column !== first && isMeasured(column));
  const part = PARTS.find((column) => columns.includes(column)) ?? '';
  const series = [...groupBy(rows, (row) => row[part])].flatMap(([number, members]) =>
    others.map(
      (column): Series => ({
        ...sourceOf(result, name),
        group:
          [others.length > 1 && column, number !== undefined && `${part} ${number}`].filter(Boolean).join(', ') ||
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
    return columns.filter(isMeasured).length > 1 ? [rowsFigure(result, quantity, value, columns)] : [];
  if (isProfile(value) && !columns.includes('lambda')) return profileFigures(result, quantity, value);
  const places = columns.filter((column) => column !== 'value' && column !== 'error');
  return [familyFigure(result, quantity, value as Row[], places)];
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
