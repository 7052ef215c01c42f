import type { Markish } from '@observablehq/plot';
import { type Extent, extentOf, type Scale, scaleOf } from './axes.js';
import { type Box, drawFrame, drawXLabel, drawYLabel, type Tools, tickRoom, yLabelRoom } from './frame.js';
import { colouring, guideMarks, heatMarks, type Scales, seriesMarks, valueRange } from './marks.js';
import type { Style } from './styles.js';
import { textWidth } from './text.js';
import { type Tile, thinPoints, tilesOf } from './thin.js';
import type { Axis, Inset, Panel, Series } from './types.js';

export const SIZES = { tick: 13, label: 14, inset: 11 };
const BAR = { gap: 12, width: 14, steps: 64 };

type Curves = Pick<Panel, 'y' | 'series' | 'guides'>;

/** A panel with its scales settled. */
export interface Layout {
  panel: Panel;
  height: number;
  y: Scale;
  tiles: Tile[];
  colours?: Scale;
}

/** The x axis shared by some panels, with as many ticks as fit in about `width` pixels. */
export function xScaleOf(axis: Axis, panels: Pick<Panel, 'series'>[], width: number, tiles: Tile[] = []): Scale {
  const ends = panels
    .flatMap(({ series = [] }) => series)
    .flatMap(({ points }) => extentOf(points, ({ x }) => x, axis.log));
  const extent = extentOf([...ends, ...tiles.flatMap(({ x1, x2 }) => [x1, x2])], Number, axis.log);
  for (let count = Math.max(3.5, width / 80); ; count *= 0.8) {
    const scale = scaleOf(axis, extent, count, tiles.length > 0 ? 0 : 0.025);
    const widest = Math.max(...scale.ticks.map((tick) => textWidth(scale.format(tick), SIZES.tick)));
    if (count < 2.5 || (widest + 8) * scale.ticks.length <= width) return scale;
  }
}

function valueExtent({ y, series = [], guides = [] }: Curves, x: Scale): Extent {
  const [from, to] = x.domain;
  const ends = series.flatMap(({ points }) =>
    [-1, 0, 1].flatMap((side) =>
      extentOf(
        points,
        ({ x, value, error }) => (x < from || x > to ? NaN : value + (side && side * (error ?? 0))),
        y.log,
      ),
    ),
  );
  return extentOf([...ends, ...guides.map(({ value = NaN }) => value)], Number, y.log);
}

export function tilesIn({ heatMap }: Panel): Tile[] {
  return heatMap ? tilesOf(heatMap) : [];
}

export function layOut(panel: Panel, tiles: Tile[], x: Scale, height: number): Layout {
  const ticks = Math.max(4, height / 45);
  if (!panel.heatMap) return { panel, height, tiles, y: scaleOf(panel.y, valueExtent(panel, x), ticks, 0.06) };
  const rows = extentOf(
    tiles.flatMap(({ y1, y2 }) => [y1, y2]),
    Number,
  );
  const colours = scaleOf(panel.heatMap.scale, valueRange(tiles), ticks + 1, 0);
  return { panel, height, tiles, colours, y: scaleOf(panel.y, rows, height / 35, 0) };
}

/** The room that a panel needs on either side of its frame. */
export function marginsOf({ panel, height, y, colours }: Layout): { left: number; right: number } {
  const room = (axis: Axis, scale: Scale): number =>
    tickRoom(scale, SIZES.tick) + yLabelRoom(axis, height, SIZES.label);
  const right = panel.heatMap && colours ? BAR.gap + BAR.width + room(panel.heatMap.scale, colours) + 4 : 0;
  return { left: room(panel.y, y), right };
}

function curveMarks(
  { Plot }: Tools,
  { series = [], guides = [] }: Curves,
  scales: Scales,
  styleOf: (series: Series) => Style,
): Markish[] {
  // Theory goes on top, where dense data cannot hide it.
  const layers = [...series]
    .sort((one, other) => Number(one.role === 'theory') - Number(other.role === 'theory'))
    .map((one) => seriesMarks(Plot, { ...one, points: thinPoints(one.points, scales.x) }, styleOf(one), scales));
  return [guideMarks(Plot, guides, scales), layers.map(({ under }) => under), layers.map(({ over }) => over)];
}

const INSET = { width: 0.48, height: 0.52, gap: 8 };

function emptiestCorner({ series = [] }: Panel, { x, y }: Scales): NonNullable<Inset['corner']> {
  const corners = ['top-right', 'top-left', 'bottom-right', 'bottom-left'] as const;
  const places = series
    .flatMap(({ points }) => thinPoints(points, x))
    .map((point) => [x.place(point.x), y.place(point.value)]);
  const hidden = corners.map(
    (corner) =>
      places.filter(
        ([along, up]) =>
          (corner.endsWith('left') ? along : 1 - along) < INSET.width + 0.02 &&
          (corner.startsWith('bottom') ? up : 1 - up) < INSET.height + 0.03,
      ).length,
  );
  return corners[hidden.indexOf(Math.min(...hidden))];
}

function drawInset(tools: Tools, inset: Inset, corner: string, host: Box, styleOf: (series: Series) => Style): string {
  const size = SIZES.inset;
  const [width, height] = [Math.round(host.width * INSET.width), Math.round(host.height * INSET.height)];
  const left = corner.endsWith('left') ? host.left + INSET.gap : host.left + host.width - width - INSET.gap;
  const top = corner.startsWith('top') ? host.top + INSET.gap : host.top + host.height - height - INSET.gap;
  const x = xScaleOf(inset.x, [inset], width - 60);
  const y = scaleOf(inset.y, valueExtent(inset, x), 3.5, 0.06);
  const inner = height - 42;
  const margin = tickRoom(y, size) + yLabelRoom(inset.y, inner, size);
  const box = { left: left + margin, top: top + 4, width: width - margin - 12, height: inner };
  return [
    `<rect x="${box.left}" y="${box.top}" width="${box.width}" height="${box.height}" fill="white"/>`,
    drawFrame(tools, box, { x, y, size, xAxis: 'numbered', marks: curveMarks(tools, inset, { x, y }, styleOf) }),
    drawYLabel(inset.y, box, left, size),
    drawXLabel(inset.x, box, size).svg,
  ].join('');
}

function drawColourBar(tools: Tools, axis: Axis, y: Scale, colourOf: (value: number) => string, beside: Box): string {
  const box = { ...beside, left: beside.left + beside.width + BAR.gap, width: BAR.width };
  const [low, high] = y.domain;
  const level = (step: number): number => low + ((high - low) * step) / BAR.steps;
  const tiles = Array.from({ length: BAR.steps }, (_, step) => ({
    x1: 0,
    x2: 1,
    y1: level(step),
    y2: level(step + 1),
    value: level(step + 0.5),
    converged: true,
  }));
  const x = scaleOf({ label: '' }, [0, 1], 1, 0);
  const marks = heatMarks(tools.Plot, tiles, colourOf);
  return (
    drawFrame(tools, box, { x, y, marks, size: SIZES.tick, xAxis: 'none', ySide: 'right' }) +
    drawYLabel(axis, box, box.left + BAR.width + tickRoom(y, SIZES.tick) + 4, SIZES.label)
  );
}

/** One panel, with its y axis, colour scale and inset. `margin` is where its label starts. */
export function drawPanel(
  tools: Tools,
  { panel, y, tiles, colours }: Layout,
  { x, box, margin, last }: { x: Scale; box: Box; margin: number; last: boolean },
  styleOf: (series: Series) => Style,
): string {
  const { heatMap, inset } = panel;
  const marks = curveMarks(tools, panel, { x, y }, styleOf);
  const parts = [drawYLabel(panel.y, box, margin, SIZES.label)];
  if (heatMap && colours) {
    const colourOf = colouring(tools.Plot, colours.domain, heatMap.centre);
    marks.unshift(heatMarks(tools.Plot, tiles, colourOf, heatMap));
    parts.push(drawColourBar(tools, heatMap.scale, colours, colourOf, box));
  }
  parts.push(drawFrame(tools, box, { x, y, marks, size: SIZES.tick, xAxis: last ? 'numbered' : 'bare' }));
  if (inset) parts.push(drawInset(tools, inset, inset.corner ?? emptiestCorner(panel, { x, y }), box, styleOf));
  return parts.join('');
}
