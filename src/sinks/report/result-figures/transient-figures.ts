// The figures of an ensemble, or of theory at finite times.

import { group, pairs } from 'd3-array';
import type { Bin, Profile } from '../../../statistics/estimate.js';
import { joinParts, typesetNumber } from '../../format.js';
import { timeAxis } from '../../quantities/axes.js';
import { mainRow, profileOf } from '../../quantities/profile.js';
import type { EstimateRow, EstimateSeries, ProfileQuantity, ProfilesByTime } from '../../quantities/quantity.js';
import { isTheory, type ReportInput } from '../../quantities/report-input.js';
import type { Figure, Point } from '../figure/types.js';
import {
  capitalised,
  errorNote,
  evenChunks,
  evenSubset,
  groupCurves,
  JOINED_THEORY,
  seriesOf,
  theoryLast,
} from './curves.js';
import { profileFigures, rowSeries } from './profile-figures.js';

/** The size of a cumulant, for a log axis, and its sign. */
type SignedPoint = Point & { sign: number };

/** A cumulant is drawn where it is this many errors from 0, and gives an exponent where it is that many. */
const RESOLVED = { value: 2, exponent: 4 };
const TIMES = { perFigure: 6, most: 24 };
/** A wake reaches a few √t sites from the tracer. */
const REACH = { least: 12, perRoot: 5 };

const isResolved = ({ value, error }: Point, errors: number): boolean => value > errors * (error ?? Infinity);

/** The slopes between neighbouring times, on log axes. */
function localExponents(points: SignedPoint[]): Point[] {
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

function resolvedSizes(rows: EstimateRow[]): SignedPoint[] {
  const points = rows.map((row) => ({
    ...row,
    x: row.time as number,
    value: Math.abs(row.value),
    sign: Math.sign(row.value),
  }));
  // An exact zero comes out of a solver as round-off.
  return points.filter((point) => point.x > 0 && point.value > 1e-10 && isResolved(point, RESOLVED.value));
}

/** The cumulants against time on log axes, over their local exponents. Undefined if none differs from zero. */
export function cumulantFigure(result: ReportInput, quantity: EstimateSeries): Figure | undefined {
  const { name, axis, theory } = quantity;
  const { curves } = groupCurves(quantity, { groupOf: ({ order }) => `κ_{${order}}`, pointsOf: resolvedSizes });
  const series = theoryLast(seriesOf(result, name, curves));
  if (series.length === 0) return undefined;
  const slopes = series
    .map((curve) => ({ ...curve, points: localExponents(curve.points as SignedPoint[]) }))
    .filter(({ points }) => points.length > 0);
  const notes = [
    series.some(({ points }) => (points as SignedPoint[]).some(({ sign }) => sign < 0)) &&
      'Some are negative: the table has their signs.',
    !isTheory(result) &&
      `Bars are ± one standard error, and a cumulant within ${RESOLVED.value} of them of zero is left out.`,
    slopes.length > 0 && 'The exponent is the slope between neighbouring times.',
    slopes.length > 0 && !isTheory(result) && 'Its bars take those as independent, which tends to widen them.',
    theory && JOINED_THEORY,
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
    caption: joinParts(notes),
    x: { ...timeAxis(result, 'time'), log: true },
    panels: [
      { y: { label: '|κ_{n}|', unit: axis.unit, log: true }, series },
      ...(slopes.length > 0 ? [exponents] : []),
    ],
  };
}

/** Curves along the tracer's row, a few times to a figure and as far out as the wake reaches; then all of the last time. */
export function profilesByTimeFigures(result: ReportInput, quantity: ProfilesByTime): Figure[] {
  const [measured, predicted] = [quantity.rows, quantity.theory ?? []].map((rows) =>
    group(rows, ({ time }) => time as number),
  );
  const profileAt = (time: number, reach = Infinity): ProfileQuantity => {
    const binsIn = (rows?: EstimateRow[]): Profile | undefined =>
      rows?.map(({ time, ...bin }) => bin as unknown as Bin).filter(({ x }) => Math.abs(x) <= reach);
    return profileOf(quantity, binsIn(measured.get(time)) ?? [], binsIn(predicted.get(time)));
  };
  const reachAt = (time: number): number =>
    quantity.onSites ? Math.max(REACH.least, REACH.perRoot * Math.sqrt(time)) : Infinity;
  const times = evenSubset([...measured.keys()], TIMES.most);
  const lastTime = times[times.length - 1];
  const last = profileAt(lastTime);
  const { y } = mainRow(last.rows);
  const caption = joinParts([
    errorNote(result, 'Bands and bars'),
    last.shape === 'map' && `This is the row y = ${typesetNumber(y, 3)}.`,
    times.length < measured.size && `${times.length} of the ${measured.size} times are drawn.`,
  ]);
  const overlaid = evenChunks(times.length > 1 ? times : [], TIMES.perFigure).map(({ items, suffix }): Figure => {
    const reach = reachAt(items[items.length - 1]);
    const series = items.flatMap((time) => rowSeries(result, profileAt(time, reach), y, `t = ${typesetNumber(time)}`));
    return {
      name: `${quantity.name}-times`,
      title: `${capitalised(quantity.axis.label)} at each time${suffix}`,
      caption,
      x: quantity.x,
      panels: [{ y: quantity.axis, series }],
    };
  });
  const whole = profileFigures(result, last)
    .filter(({ name }) => overlaid.length === 0 || last.shape === 'map' || !name.endsWith('-near'))
    .map((figure) => ({ ...figure, title: `${figure.title}, at time ${typesetNumber(lastTime)}` }));
  return [...overlaid, ...whole];
}
