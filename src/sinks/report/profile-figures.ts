import { isProfile, type Profile } from '../../statistics/estimate.js';
import { formatNumber } from '../format.js';
import type { Axis, Figure, Guide, Point, Series } from './figure/types.js';
import {
  capitalised,
  evenly,
  isLattice,
  isTheory,
  type Quantity,
  type Shown,
  sourceOf,
  theoryLabel,
  typeset,
} from './reading.js';

/** A lattice longer than `from` sites also gets a close view, which reaches this far from the tracer. */
const CLOSE_VIEW = { from: 200, reach: 40 };
/** A profile of so few bins is drawn as points with bars. */
const FEW_BINS = 12;
/** Past this many bins a figure shows extremes and averages, and its caption says so. */
const MANY = { bins: 1200, cells: 5000 };

const MOST_ROWS = 5;
/** The most by which the two sides of a profile may differ, in errors, to count as mirror images. */
const MIRROR = { meanSquare: 2.5, worst: 5 };

export const JOINED_THEORY = 'Theory is computed at the same points, and joined by straight lines.';

const isTwoDimensional = (profile: Profile): boolean => profile.some(({ y }) => y !== undefined && y !== profile[0].y);

/** Whether x counts lattice sites from the tracer, as it does not in a histogram. */
function isOnSites(result: Shown, { name, along }: Quantity): boolean {
  return (
    isLattice(result) &&
    (along ? along.includes('ahead of the tracer') : ['density', 'pressure', 'columnSum'].includes(name))
  );
}

export function positionAxis(result: Shown, quantity: Quantity): Axis {
  if (isOnSites(result, quantity)) return { label: 'x, distance ahead of the tracer', unit: 'sites', whole: true };
  const unit = quantity.along?.match(/^x, (\w+) ahead of the tracer$/)?.[1];
  return unit
    ? { label: 'x, distance ahead of the tracer', unit }
    : { label: quantity.along ?? 'x', log: quantity.log };
}

/** One row of a profile. Its line is broken at the tracer, where the density jumps. */
export function rowOf(profile: unknown, y = 0): Point[] {
  const row: Point[] = isProfile(profile) ? profile.filter((bin) => (bin.y ?? 0) === y) : [];
  // Columns that a user lists may come in any order.
  row.sort((one, other) => one.x - other.x);
  const at = row.findIndex(({ x }) => x === 1);
  const skipsTracer = row.length > FEW_BINS && at > 0 && row[at - 1].x === -1 && row[at + 1]?.x === 2;
  return skipsTracer ? row.toSpliced(at, 0, { x: 0, value: NaN }) : row;
}

/** A row and the theory for it. */
export function rowSeries(result: Shown, { name, value, predicted }: Quantity, y: number, group?: string): Series[] {
  const points = rowOf(value, y);
  const draw = isTheory(result) ? 'line' : points.length <= FEW_BINS ? 'points' : 'band';
  const theory: Series = { role: 'theory', label: theoryLabel(result, [name]), group, points: rowOf(predicted, y) };
  return [{ ...sourceOf(result, name), group, draw, points } as const, theory].filter(
    (series) => series.points.length > 0,
  );
}

/** Whether y counts rows from the tracer's. Between walls it may be the row itself, from 1. */
function isFromTracer(result: Shown, quantity: Quantity, profile: Profile): boolean {
  return isTwoDimensional(profile) && isOnSites(result, quantity) && (profile[0].y ?? 0) <= 0;
}

function isMirrored(profile: Profile): boolean {
  const below = new Map(profile.filter(({ y = 0 }) => y < 0).map((bin) => [`${bin.x} ${-(bin.y ?? 0)}`, bin]));
  const above = profile.filter(({ y = 0 }) => y > 0);
  const deviates = above.map(({ x, y, value, error }) => {
    const other = below.get(`${x} ${y}`);
    const difference = Math.abs(value - (other?.value ?? NaN));
    return difference <= 1e-9 * Math.abs(value) ? 0 : difference / Math.hypot(error ?? NaN, other?.error ?? NaN);
  });
  const meanSquare = deviates.reduce((sum, deviate) => sum + deviate ** 2, 0) / deviates.length;
  return (
    above.length === below.size && meanSquare < MIRROR.meanSquare && deviates.every((deviate) => deviate < MIRROR.worst)
  );
}

/** The tracer's row, its neighbours and the walls; on one side only, if the other is its mirror image. */
function rowsToShow(result: Shown, quantity: Quantity, profile: Profile): { rows: number[]; mirrored: boolean } {
  const all = [...new Set(profile.map(({ y = 0 }) => y))];
  if (!isFromTracer(result, quantity, profile)) return { rows: evenly(all, MOST_ROWS), mirrored: false };
  const mirrored = isMirrored(profile);
  const wanted = mirrored ? [0, 1, 2, all[all.length - 1]] : [0, 1, -1, all[all.length - 1], all[0]];
  return { rows: [...new Set(wanted)].filter((y) => all.includes(y)), mirrored };
}

export function meanOf(profile: Profile): number {
  return profile.reduce((sum, { value }) => sum + value, 0) / profile.length;
}

function curvesFigure(result: Shown, quantity: Quantity, profile: Profile): Figure {
  const { name, axis } = quantity;
  const flat = !isTwoDimensional(profile);
  const { rows, mirrored } = rowsToShow(result, quantity, profile);
  const series = rows.flatMap((y) =>
    rowSeries(result, quantity, y, flat ? undefined : `y = ${typeset(formatNumber(y, 3))}`),
  );
  const guides: Guide[] = name === 'density' ? [{ value: meanOf(profile), label: 'mean' }] : [];
  const count = series[0]?.points.length ?? 0;
  const notes = [
    isFromTracer(result, quantity, profile) &&
      `Rows are counted from the tracer's${mirrored ? `; those below it mirror those above${isTheory(result) ? '' : ', within their errors'}` : ''}.`,
    !isTheory(result) && `${count <= FEW_BINS ? 'Bars' : 'Bands'} are ± one standard error.`,
    count <= FEW_BINS && quantity.predicted !== undefined && JOINED_THEORY,
    count > MANY.bins && "Of the bins in each pixel's column, the lowest and the highest are drawn.",
  ];
  return {
    name: flat ? name : `${name}-rows`,
    title: capitalised(axis.label) + (flat ? '' : ', row by row'),
    caption: notes.filter(Boolean).join(' '),
    x: positionAxis(result, quantity),
    panels: [{ y: { ...axis, log: quantity.log && profile.every(({ value }) => !(value < 0)) }, series, guides }],
  };
}

export function mapFigure(result: Shown, quantity: Quantity, profile: Profile, mean: number): Figure {
  const onSites = isOnSites(result, quantity);
  const rows = new Set(profile.map(({ y }) => y)).size;
  const centre = onSites && Number.isFinite(mean) ? mean : undefined;
  const notes = [
    centre !== undefined && 'Red is above the mean, and blue below it.',
    profile.length > MANY.cells && 'Neighbouring cells are averaged.',
  ];
  return {
    name: `${quantity.name}-map`,
    title: `${capitalised(quantity.axis.label)}${onSites ? " in the tracer's frame" : ''}`,
    caption: notes.filter(Boolean).join(' '),
    x: positionAxis(result, quantity),
    panels: [
      {
        y: onSites
          ? { label: 'y', unit: 'rows', whole: true }
          : { label: 'y', unit: positionAxis(result, quantity).unit },
        height: Math.max(130, Math.min(320, 16 * rows)),
        heatMap: {
          cells: profile as (Point & { y: number })[],
          scale: quantity.axis,
          centre,
          marker: isFromTracer(result, quantity, profile) ? { x: 0, y: 0, label: 'tracer' } : undefined,
        },
      },
    ],
  };
}

/** A profile's figures: its curves, a heat map if it has two dimensions, and close views if it is long. */
export function profileFigures(result: Shown, quantity: Quantity, profile: Profile): Figure[] {
  const mean = meanOf(profile);
  const curves = curvesFigure(result, quantity, profile);
  const flat = !isTwoDimensional(profile);
  const whole = flat ? [curves] : [mapFigure(result, quantity, profile, mean), curves];
  if (!isOnSites(result, quantity) || (curves.panels[0].series?.[0]?.points.length ?? 0) <= CLOSE_VIEW.from)
    return whole;

  const near = (bins: unknown): Profile =>
    isProfile(bins)
      ? bins.filter(({ x, y = 0 }) => Math.abs(x) <= CLOSE_VIEW.reach && Math.abs(y) < CLOSE_VIEW.reach / 2)
      : [];
  const part = near(profile);
  if (part.length === 0) return whole;
  const close = { ...quantity, value: part, predicted: near(quantity.predicted) };
  const closeCurves = curvesFigure(result, close, part);
  closeCurves.panels[0].guides = curves.panels[0].guides;
  const views = flat ? [closeCurves] : [mapFigure(result, close, part, mean), closeCurves];
  return [
    ...whole,
    ...views.map((view) => ({ ...view, name: `${view.name}-near`, title: `${view.title}, near the tracer` })),
  ];
}
