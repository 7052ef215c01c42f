import type { Bin, Profile } from '../../../statistics/estimate.js';
import { joinParts, typesetNumber } from '../../format.js';
import { letterKeys } from '../../letter-keys.js';
import { profileOf } from '../../quantities/profile.js';
import type { ProfileQuantity } from '../../quantities/quantity.js';
import { isTheory, type ReportInput } from '../../quantities/report-input.js';
import type { Figure, Point, Series } from '../figure/types.js';
import { capitalised, errorNote, evenSubset, JOINED_THEORY, seriesOf, sortedByX } from './curves.js';

/** A lattice longer than `from` sites also gets a close view, which reaches this far from the tracer. */
const CLOSE_VIEW = { from: 200, reach: 40 };
/** A profile of so few bins is drawn as points with bars. */
const FEW_BINS = 12;
/** Past this many bins a figure shows extremes and averages, and its caption says so. */
const MANY = { bins: 1200, cells: 5000 };

const MOST_ROWS = 5;
/** The most by which the two sides of a profile may differ, in errors, to count as mirror images. */
const MIRROR = { meanSquare: 2.5, worst: 5 };

/** One row of a profile. Its line is broken at the tracer, where the density jumps. */
function rowPoints(profile: Profile, y: number): Point[] {
  // Columns that a user lists may come in any order.
  const row = sortedByX<Point>(profile.filter((bin) => (bin.y ?? 0) === y));
  const at = row.findIndex(({ x }) => x === 1);
  const skipsTracer = row.length > FEW_BINS && at > 0 && row[at - 1].x === -1 && row[at + 1]?.x === 2;
  return skipsTracer ? row.toSpliced(at, 0, { x: 0, value: NaN }) : row;
}

/** A row and the theory for it. */
export function rowSeries(result: ReportInput, quantity: ProfileQuantity, y: number, group?: string): Series[] {
  const { name, rows, theory = [] } = quantity;
  const curve = { group, points: rowPoints(rows, y), theory: rowPoints(theory, y) };
  return seriesOf(result, name, [curve], { mostBars: FEW_BINS });
}

/** Whether y counts rows from the tracer's. Between walls it may be the row itself, from 1. */
function isFromTracer({ shape, onSites, rows }: ProfileQuantity): boolean {
  return shape === 'map' && onSites && (rows[0].y ?? 0) <= 0;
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
function rowsToShow(quantity: ProfileQuantity): { rows: number[]; mirrored: boolean } {
  const all = [...new Set(quantity.rows.map(({ y = 0 }) => y))];
  if (!isFromTracer(quantity)) return { rows: evenSubset(all, MOST_ROWS), mirrored: false };
  const mirrored = isMirrored(quantity.rows);
  const wanted = mirrored ? [0, 1, 2, all[all.length - 1]] : [0, 1, -1, all[all.length - 1], all[0]];
  return { rows: [...new Set(wanted)].filter((y) => all.includes(y)), mirrored };
}

export function meanOf(profile: Profile): number {
  return profile.reduce((sum, { value }) => sum + value, 0) / profile.length;
}

function curvesFigure(result: ReportInput, quantity: ProfileQuantity, mean: number): Figure {
  const { name, axis, x, theory, isDensity, logSpaced } = quantity;
  const isMap = quantity.shape === 'map';
  const { rows, mirrored } = rowsToShow(quantity);
  const key = result.table && letterKeys(result.table).find(({ letter }) => letter === quantity.letter);
  const series = isMap
    ? rows.flatMap((y) => rowSeries(result, quantity, y, `y = ${typesetNumber(y, 3)}`))
    : rowSeries(result, quantity, rows[0], key?.letter).map((curve) => ({ ...curve, colour: key?.colour }));
  const count = series[0]?.points.length ?? 0;
  const log = logSpaced && quantity.rows.every(({ value }) => !(value < 0));
  return {
    name: isMap ? `${name}-rows` : name,
    title: capitalised(axis.label) + (isMap ? ', row by row' : ''),
    caption: joinParts([
      isFromTracer(quantity) &&
        `Rows are counted from the tracer's${mirrored ? `; those below it mirror those above${isTheory(result) ? '' : ', within their errors'}` : ''}.`,
      isMap && quantity.onSites && !isFromTracer(quantity) && 'Here y is the row of the channel.',
      errorNote(result, count <= FEW_BINS ? 'Bars' : 'Bands'),
      count <= FEW_BINS && theory && JOINED_THEORY,
      count > MANY.bins && "Of the bins in each pixel's column, the lowest and the highest are drawn.",
    ]),
    x,
    panels: [{ y: { ...axis, log }, series, guides: isDensity ? [{ value: mean, label: 'mean' }] : [] }],
  };
}

/** A heat map. `mean` is that of the whole map, of which this may be a part. */
export function mapFigure(quantity: ProfileQuantity, mean: number): Figure {
  const { name, axis, x, rows: cells, onSites } = quantity;
  const centre = onSites && Number.isFinite(mean) ? mean : undefined;
  const byRow = onSites && (cells[0]?.y ?? 0) > 0;
  const frame = byRow ? ', by row and by distance from the tracer' : " in the tracer's frame";
  return {
    name: `${name}-map`,
    title: `${capitalised(axis.label)}${onSites ? frame : ''}`,
    caption: joinParts([
      centre !== undefined && 'Red is above the mean, and blue below it.',
      cells.length > MANY.cells && 'Neighbouring cells are averaged.',
    ]),
    x,
    panels: [
      {
        y: onSites
          ? { ...(byRow ? { label: 'row of the channel' } : { label: 'y', unit: 'rows' }), whole: true }
          : { label: 'y', unit: x.unit },
        height: Math.max(130, Math.min(320, 16 * new Set(cells.map(({ y }) => y)).size)),
        heatMap: {
          cells: cells as (Point & { y: number })[],
          scale: axis,
          centre,
          toScale: x.unit !== undefined,
          marker: isFromTracer(quantity) ? { x: 0, y: 0, label: 'tracer' } : undefined,
        },
      },
    ],
  };
}

/** A profile's figures: its curves, a heat map if it has two dimensions, and close views if it is long. */
export function profileFigures(result: ReportInput, quantity: ProfileQuantity): Figure[] {
  const mean = meanOf(quantity.rows);
  const viewsOf = (part: ProfileQuantity): Figure[] => [
    ...(quantity.shape === 'map' ? [mapFigure(part, mean)] : []),
    curvesFigure(result, part, mean),
  ];
  const whole = viewsOf(quantity);
  const length = whole[whole.length - 1].panels[0].series?.[0]?.points.length ?? 0;
  if (!quantity.onSites || length <= CLOSE_VIEW.from) return whole;

  const isNear = ({ x, y = 0 }: Bin): boolean => Math.abs(x) <= CLOSE_VIEW.reach && Math.abs(y) < CLOSE_VIEW.reach / 2;
  const near = profileOf(quantity, quantity.rows.filter(isNear), quantity.theory?.filter(isNear));
  const close = near.rows.length > 0 ? viewsOf(near) : [];
  return [
    ...whole,
    ...close.map((view) => ({ ...view, name: `${view.name}-near`, title: `${view.title}, near the tracer` })),
  ];
}
