// How measured rows and their theory become the series of a figure.

import { group, range, sort } from 'd3-array';
import { declarationOf } from '../../../models/index.js';
import { isTheory, type ReportInput, theoryLabel } from '../../quantities/report-input.js';
import type { Point, Series } from '../figure/types.js';

export const MOST_CURVES = 12;
export const MOST_PROFILES = 6;
export const JOINED_THEORY = 'Theory is computed at the same points, and joined by straight lines.';

/** Measured points and the theory for them, which share a colour. */
export interface Curve {
  group?: string;
  points: Point[];
  theory?: Point[];
}

interface Grouping<Row> {
  /** The legend's name for a row's curve; empty if there is only one. */
  groupOf(row: Row): string;
  pointsOf(rows: Row[]): Point[];
  most?: number;
}

interface CurveStyle {
  /** A curve of more points than this is a band, and one of fewer has error bars. */
  mostBars?: number;
  /** In place of the result's own name for its theory. */
  theoryName?: string;
}

/** At most `most` of the items, evenly spread, with the first and the last. */
export function evenSubset<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  return range(most).map((at) => items[Math.round((at * (items.length - 1)) / (most - 1))]);
}

/** The items in as few equal parts as hold at most `most` each, with a suffix for each part's title. */
export function evenChunks<Item>(items: Item[], most: number): { items: Item[]; suffix: string }[] {
  const count = Math.ceil(items.length / most);
  const size = Math.ceil(items.length / count);
  return range(count).map((at) => ({
    items: items.slice(at * size, (at + 1) * size),
    suffix: count > 1 ? ` (${at + 1} of ${count})` : '',
  }));
}

/** Parts rows and their theory into curves. Of too many it keeps an even subset, and `note` says so. */
export function groupCurves<Row>(
  { rows, theory = [] }: { rows: Row[]; theory?: Row[] },
  { groupOf, pointsOf, most = Infinity }: Grouping<Row>,
): { curves: Curve[]; note?: string } {
  const [measured, predicted] = [group(rows, groupOf), group(theory, groupOf)];
  const onlyPredicted = [...predicted.keys()].filter((name) => !measured.has(name));
  const curves = [...evenSubset([...measured.keys()], most), ...evenSubset(onlyPredicted, most)].map((name) => ({
    group: name || undefined,
    points: pointsOf(measured.get(name) ?? []),
    theory: pointsOf(predicted.get(name) ?? []),
  }));
  return { curves, note: measured.size > most ? `${most} of the ${measured.size} curves are drawn.` : undefined };
}

/** How a result's own numbers for a measurement appear in a legend. */
export function sourceOf(result: ReportInput, name: string): Pick<Series, 'role' | 'label'> {
  if (isTheory(result)) return { role: 'theory', label: theoryLabel(result, [name]) };
  return { role: 'simulation', label: declarationOf(result.model).imported ? 'measured' : 'simulation' };
}

/** The curves of the measurement `name`, each followed by its theory. What has no points is left out. */
export function seriesOf(result: ReportInput, name: string, curves: Curve[], style: CurveStyle = {}): Series[] {
  const { mostBars = Infinity, theoryName = theoryLabel(result, [name]) } = style;
  const source = sourceOf(result, name);
  return curves
    .flatMap(({ group, points, theory = [] }): Series[] => [
      { ...source, group, draw: isTheory(result) ? 'line' : points.length > mostBars ? 'band' : 'points', points },
      { role: 'theory', label: theoryName, group, draw: 'line', points: theory },
    ])
    .filter(({ points }) => points.length > 0);
}

/** Puts all measured series first, so that they decide the order of the legend and its colours. */
export function theoryLast(series: Series[]): Series[] {
  return sort(series, ({ role }) => role === 'theory');
}

export function sortedByX<Item extends Point>(points: Item[]): Item[] {
  return points.toSorted((one, other) => one.x - other.x);
}

/** What a caption says of the errors, which theory has none of. */
export function errorNote(result: ReportInput, marks: string): string | false {
  return !isTheory(result) && `${marks} are ± one standard error.`;
}

/** An axis's label as a title. A symbol such as ρ or p keeps its case. */
export function capitalised(label: string): string {
  return label.replace(/^[a-z](?=[a-z]{2,}(\s|,|$))/, (letter) => letter.toUpperCase());
}
