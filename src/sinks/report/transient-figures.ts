// The figures of an ensemble, or of theory at finite times.

import { pairs } from 'd3-array';
import { type Bin, type Estimate, isEstimateRows, type Profile } from '../../statistics/estimate.js';
import { formatNumber } from '../format.js';
import type { Figure, Point, Series } from './figure/types.js';
import { JOINED_THEORY, positionAxis, profileFigures, rowSeries } from './profile-figures.js';
import {
  capitalised,
  evenly,
  groupBy,
  isLattice,
  isTheory,
  type Quantity,
  type Shown,
  sourceOf,
  theoryLabel,
  timeAxis,
  typeset,
} from './reading.js';
import { figuresOf } from './run-figures.js';
import { mainRow } from './terminal.js';

type Row = Estimate & Record<string, unknown>;

/** A cumulant is drawn where it is this many errors from 0, and gives an exponent where it is that many. */
const RESOLVED = { value: 2, exponent: 4 };
const TIMES = { perFigure: 6, most: 24 };
/** A wake reaches a few √t sites from the tracer. */
const REACH = { least: 12, perRoot: 5 };

const rowsIn = (value: unknown): Row[] => (isEstimateRows(value) ? value : []);
const isResolved = ({ value, error }: Point, errors: number): boolean => value > errors * (error ?? Infinity);

/** The slopes between neighbouring times, on log axes. */
function localExponents(points: (Point & { sign: number })[]): Point[] {
  return pairs(points)
    .filter(
      ([one, next]) => one.sign === next.sign && [one, next].every((point) => isResolved(point, RESOLVED.exponent)),
    )
    .map(([one, next]) => {
      const step = Math.log(next.x / one.x);
      return {
        x: Math.sqrt(one.x * next.x),
        value: Math.log(next.value / one.value) / step,
        error: Math.hypot(...[one, next].map(({ value, error }) => (error ?? 0) / value)) / step,
        converged: one.converged && next.converged,
      };
    });
}

function cumulantFigure(result: Shown, { name, axis, value, predicted }: Quantity): Figure | undefined {
  const curves = (rows: unknown, source: Pick<Series, 'role' | 'label'>) =>
    [...groupBy(rowsIn(rows), ({ order }) => order)].map(([order, members]) => ({
      ...source,
      group: `κ_{${order}}`,
      points: members
        .map((row) => ({ ...row, x: row.time as number, value: Math.abs(row.value), sign: Math.sign(row.value) }))
        // An exact zero comes out of a solver as round-off.
        .filter((point) => point.x > 0 && point.value > 1e-10 && isResolved(point, RESOLVED.value)),
    }));
  const all = [
    ...curves(value, sourceOf(result, name)),
    ...curves(predicted, { role: 'theory', label: theoryLabel(result, [name]) }),
  ];
  const series = all.filter(({ points }) => points.length > 0);
  if (series.length === 0) return undefined;
  const slopes = series
    .map((curve) => ({ ...curve, points: localExponents(curve.points) }))
    .filter(({ points }) => points.length > 0);
  const notes = [
    series.some(({ points }) => points.some(({ sign }) => sign < 0)) && 'Some are negative: the table has their signs.',
    !isTheory(result) &&
      `Bars are ± one standard error, and a cumulant within ${RESOLVED.value} of them of zero is left out.`,
    slopes.length > 0 && 'The exponent is the slope between neighbouring times.',
    slopes.length > 0 && !isTheory(result) && 'Its bars take those as independent, which tends to widen them.',
    predicted !== undefined && JOINED_THEORY,
  ];
  const exponents = {
    y: { label: 'local exponent' },
    series: slopes,
    guides: [0.5, 1].map((level) => ({ value: level })),
    height: 190,
  };
  return {
    name,
    title: capitalised(axis.label),
    caption: notes.filter(Boolean).join(' '),
    x: { ...timeAxis(result, 'time'), log: true },
    panels: [
      { y: { label: '|κ_{n}|', unit: axis.unit, log: true }, series },
      ...(slopes.length > 0 ? [exponents] : []),
    ],
  };
}

/** Curves along the tracer's row, a few times to a figure and as far out as the wake reaches; then all of the last time. */
function profileFamilies(result: Shown, quantity: Quantity): Figure[] {
  const [measured, predicted] = [quantity.value, quantity.predicted].map((rows) =>
    groupBy(rowsIn(rows), ({ time }) => time as number),
  );
  const at = (time: number, reach = Infinity): Quantity => {
    const bins = (rows: Row[] = []): Profile =>
      rows.map(({ time, ...bin }) => bin as unknown as Bin).filter(({ x }) => Math.abs(x) <= reach);
    return {
      ...quantity,
      value: bins(measured.get(time)),
      predicted: predicted.has(time) ? bins(predicted.get(time)) : undefined,
    };
  };
  const times = evenly([...measured.keys()], TIMES.most);
  const last = at(times[times.length - 1]);
  const rows = [...new Set((last.value as Profile).map(({ y = 0 }) => y))];
  const row = mainRow(last.value as Profile).y;
  const count = times.length > 1 ? Math.ceil(times.length / TIMES.perFigure) : 0;
  const families = Array.from({ length: count }, (_, index): Figure => {
    const size = Math.ceil(times.length / count);
    const some = times.slice(index * size, (index + 1) * size);
    const reach = isLattice(result)
      ? Math.max(REACH.least, REACH.perRoot * Math.sqrt(some[some.length - 1]))
      : Infinity;
    const notes = [
      !isTheory(result) && 'Bands and bars are ± one standard error.',
      rows.length > 1 && `This is the row y = ${typeset(formatNumber(row, 3))}.`,
      times.length < measured.size && `${times.length} of the ${measured.size} times are drawn.`,
    ];
    const series = some.flatMap((time) =>
      rowSeries(result, at(time, reach), row, `t = ${typeset(formatNumber(time))}`),
    );
    return {
      name: `${quantity.name}-times`,
      title: `${capitalised(quantity.axis.label)} at each time${count > 1 ? ` (${index + 1} of ${count})` : ''}`,
      caption: notes.filter(Boolean).join(' '),
      x: positionAxis(result, quantity),
      panels: [{ y: quantity.axis, series }],
    };
  });
  const when = `, at time ${typeset(formatNumber(times[times.length - 1]))}`;
  const whole = profileFigures(result, last, last.value as Profile).filter(
    ({ name }) => count === 0 || rows.length > 1 || !name.endsWith('-near'),
  );
  return [...families, ...whole.map((figure) => ({ ...figure, title: figure.title + when }))];
}

/** The figures of one measurement whose rows have a time. */
export function transientFigures(result: Shown, quantity: Quantity): Figure[] {
  const [first = {}] = rowsIn(quantity.value);
  if ('x' in first) return profileFamilies(result, quantity);
  const cumulants = 'order' in first && quantity.kind !== 'derive' && cumulantFigure(result, quantity);
  if (cumulants) return [cumulants];
  const times = (result.times ?? []).filter((time) => time > 0);
  const log = times.length === result.times?.length && times[times.length - 1] >= 30 * times[0];
  return figuresOf(result, quantity).map((figure) => ({ ...figure, x: { ...figure.x, log } }));
}
