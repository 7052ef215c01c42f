import { type Extent, extentOf, type Scale } from './axes.js';
import type { HeatMap, Point } from './types.js';

/** The most columns and cells that a figure tells apart, which bounds its size whatever the data's. */
const COLUMNS = 600;
const CELLS = { across: 40, all: 5000 };

/**
 * Keeps the lowest and the highest of the points in each pixel's column, so that a spike one site wide survives, and
 * each point that is kept has its own error bar. Of the points out of view, only those that a line needs are kept.
 */
export function thinPoints(points: Point[], x: Scale): Point[] {
  if (points.length <= 2 * COLUMNS && points.every((point) => Math.abs(x.place(point.x) - 0.5) <= 0.5)) return points;
  const columnOf = (at: number): number =>
    Math.max(-1, Math.min(COLUMNS + 1, Math.floor(x.place(points[at].x) * COLUMNS)));
  const kept: Point[] = [];
  for (let from = 0, to = 0; from < points.length; from = to) {
    const column = columnOf(from);
    let [lowest, highest, gap] = [-1, -1, -1];
    do {
      const { value } = points[to];
      if (!Number.isFinite(value)) gap = to;
      else if (lowest < 0) lowest = highest = to;
      else if (value < points[lowest].value) lowest = to;
      else if (value > points[highest].value) highest = to;
    } while (++to < points.length && columnOf(to) === column);
    const chosen = column < 0 ? [to - 1] : column > COLUMNS ? [from] : [lowest, highest, gap];
    for (const at of [...new Set(chosen)].sort((one, other) => one - other)) if (at >= 0) kept.push(points[at]);
  }
  return kept;
}

/** A rectangle of a heat map: one cell, or the mean of several. */
export interface Tile {
  x1: number;
  x2: number;
  y1: number;
  y2: number;
  value: number;
  converged: boolean;
}

/** The outer edges of a grid along one axis, and how many cells lie between. */
function gridOf(cells: HeatMap['cells'], axis: 'x' | 'y'): { edges: Extent; count: number } {
  const [low, high] = extentOf(cells, (cell) => cell[axis]);
  const [next] = extentOf(cells, (cell) => (cell[axis] > low ? cell[axis] : NaN));
  const step = Number.isFinite(next) ? next - low : 1;
  return { edges: [low - step / 2, high + step / 2], count: Math.round((high - low) / step) + 1 };
}

/** The cells as rectangles, averaged over neighbours where there are more than can be seen. */
export function tilesOf({ cells }: HeatMap): Tile[] {
  if (cells.length === 0) return [];
  const [columns, rows] = [gridOf(cells, 'x'), gridOf(cells, 'y')];
  const across = rows.count * columns.count <= CELLS.all ? rows.count : Math.min(rows.count, CELLS.across);
  const cutter = (
    { edges: [low, high], count }: typeof rows,
    most: number,
  ): ((place: number) => [number, number, number]) => {
    const size = (Math.ceil(count / most) * (high - low)) / count;
    return (place) => {
      const index = Math.floor((place - low) / size);
      return [index, low + index * size, Math.min(high, low + (index + 1) * size)];
    };
  };
  const [cutX, cutY] = [cutter(columns, Math.min(COLUMNS, Math.floor(CELLS.all / across))), cutter(rows, across)];
  const sums = new Map<number, Tile & { count: number; doubts: number }>();
  for (const { x, y, value, converged } of cells) {
    if (!Number.isFinite(value)) continue;
    const [[column, x1, x2], [row, y1, y2]] = [cutX(x), cutY(y)];
    const key = row * COLUMNS + column;
    const sum = sums.get(key) ?? { x1, x2, y1, y2, value: 0, converged: true, count: 0, doubts: 0 };
    if (sum.count++ === 0) sums.set(key, sum);
    sum.value += value;
    if (converged === false) sum.doubts++;
  }
  return [...sums.values()].map(({ count, doubts, ...sum }) => ({
    ...sum,
    value: sum.value / count,
    converged: 2 * doubts < count,
  }));
}
