import type * as ObservablePlot from '@observablehq/plot';
import { extentOf, type Scale } from './axes.js';
import { GUIDE_DASHES } from './legend.js';
import { PALE, type Style } from './styles.js';
import { GREY, INK } from './text.js';
import type { Tile } from './thin.js';
import type { Arrow, Guide, HeatMap, Point, Series } from './types.js';

export type PlotModule = typeof ObservablePlot;
type Marks = ObservablePlot.Markish[];

const ARROW_PIXELS = 30;

export interface Scales {
  x: Scale;
  y: Scale;
}

const inView = (scale: Scale, value: number): boolean => Math.abs(scale.place(value) - 0.5) <= 0.5 + 1e-9;

/** A series as two layers, so that no band hides another series. */
export function seriesMarks(
  Plot: PlotModule,
  series: Series,
  style: Style,
  { x, y }: Scales,
): { under: Marks; over: Marks } {
  const { colour, shape, dashes } = style;
  const points = series.points.filter((point) => !x.log || point.x > 0);
  const value = (point: Point): number =>
    Number.isFinite(point.value) && (!y.log || point.value > 0) ? point.value : NaN;
  const edge =
    (sign: number) =>
    (point: Point): number =>
      Math.max(value(point) + sign * (point.error ?? (sign && NaN)), y.log ? y.domain[0] / 2 : -Infinity);
  const spread = { x: 'x', y1: edge(-1), y2: edge(1), clip: true };
  const under: Marks = style.band ? [Plot.areaY(points, { ...spread, fill: colour, fillOpacity: 0.2 })] : [];
  if (style.line) {
    const options = {
      x: 'x',
      stroke: colour,
      strokeWidth: series.role === 'simulation' ? 1.3 : 1.7,
      strokeDasharray: dashes,
      strokeLinecap: 'butt',
      curve: series.draw === 'steps' ? 'step-after' : 'linear',
      clip: true,
    } as const;
    const trusted = (point: Point): number => (point.converged === false ? NaN : value(point));
    const doubted = points.some(({ converged }) => converged === false);
    const pale = doubted ? Plot.line(points, { ...options, y: value, strokeOpacity: PALE }) : null;
    return { under, over: [pale, Plot.line(points, { ...options, y: trusted })] };
  }
  const shown = points.filter((point) => inView(x, point.x) && inView(y, value(point)));
  const radius = (shown.length > 40 ? 2.1 : 3.2) * (series.role === 'printed' ? 1.2 : 1);
  const dots = (hollow: boolean): ObservablePlot.Markish =>
    Plot.dot(
      shown.filter(({ converged }) => (converged === false) === hollow),
      {
        x: 'x',
        y: 'value',
        r: radius,
        symbol: shape,
        stroke: colour,
        strokeWidth: 1.1,
        fill: hollow ? 'white' : colour,
      },
    );

  const bars = style.band
    ? null
    : Plot.ruleX(
        shown.filter(({ error }) => error),
        { ...spread, stroke: colour, strokeWidth: 1.2 },
      );
  return { under, over: [bars, dots(true), dots(false)] };
}

export function guideMarks(Plot: PlotModule, guides: Guide[], scales: Scales): Marks {
  const style = { stroke: GREY, strokeDasharray: GUIDE_DASHES };
  return guides.map(({ x = NaN, value = NaN }) => [
    inView(scales.x, x) ? Plot.ruleX([x], style) : null,
    inView(scales.y, value) ? Plot.ruleY([value], style) : null,
  ]);
}

/** The range of a heat map's values. */
export function valueRange(tiles: Tile[]): [number, number] {
  return extentOf(tiles, ({ value }) => value);
}

/** Colours over a range. On either side of a centre, equal steps of value are equal steps of colour. */
export function colouring(Plot: PlotModule, [low, high]: [number, number], centre?: number): (value: number) => string {
  const reach = centre === undefined ? 0 : Math.max(high - centre, centre - low);
  const color: ObservablePlot.ScaleOptions =
    centre === undefined
      ? { type: 'linear', scheme: 'viridis', domain: [low, high], clamp: true }
      : { type: 'linear', scheme: 'burd', domain: [centre - reach, centre + reach], clamp: true };
  const scale = Plot.scale({ color });
  return (value) => scale.apply(value);
}

/** Of a colour as the schemes give it: `#rrggbb` or `rgb(r, g, b)`. */
function isDark(colour: string): boolean {
  const parts = colour.startsWith('#') ? colour.match(/\w\w/g)?.map((hex) => `0x${hex}`) : colour.match(/\d+/g);
  const [red, green, blue] = (parts ?? []).map(Number);
  return 0.3 * red + 0.59 * green + 0.11 * blue < 140;
}

export function heatMarks(
  Plot: PlotModule,
  tiles: Tile[],
  colourOf: (value: number) => string,
  { marker, arrows = [] }: Pick<HeatMap, 'marker' | 'arrows'> = {},
): Marks {
  const hatching = (onDark: boolean): number[][] =>
    tiles
      .filter(({ converged, value }) => !converged && isDark(colourOf(value)) === onDark)
      .flatMap(({ x1, x2, y1, y2 }) => [
        [x1, y1],
        [x2, y2],
        [NaN, NaN],
      ]);
  const sizeOf = ({ dx, dy }: Arrow): number => Math.hypot(dx, dy);
  const longest = Math.max(...arrows.map(sizeOf));
  // Rectangles overlap by a hair, or rounding would leave white seams.
  const fill = { value: ({ value }: Tile): string => colourOf(value), scale: null };
  return [
    Plot.rect(tiles, {
      x1: 'x1',
      x2: 'x2',
      y1: 'y1',
      y2: 'y2',
      fill,
      inset: -0.05,
      shapeRendering: 'crispEdges',
      clip: true,
    }),
    Plot.line(hatching(false), { stroke: INK, strokeOpacity: 0.3, strokeWidth: 0.6, clip: true }),
    Plot.line(hatching(true), { stroke: 'white', strokeOpacity: 0.7, strokeWidth: 0.8, clip: true }),
    Plot.vector(arrows, {
      x: 'x',
      y: 'y',
      length: { value: (arrow: Arrow) => (ARROW_PIXELS * sizeOf(arrow)) / longest, scale: null },
      rotate: ({ dx, dy }: Arrow) => (Math.atan2(dx, dy) * 180) / Math.PI,
      stroke: INK,
      strokeWidth: 1.2,
    }),
    marker && Plot.dot([marker], { x: 'x', y: 'y', r: 4, fill: INK, stroke: 'white', strokeWidth: 1 }),
  ];
}
