import type { Scale } from './axes.js';
import { drawXLabel, lineHeight, type Tools } from './frame.js';
import { drawLegend } from './legend.js';
import { drawPanel, type Layout, layOut, marginsOf, SIZES, tilesIn, xScaleOf } from './panel.js';
import { stylist } from './styles.js';
import { escapeText, FONT, INK, svgText, textWidth, wrap } from './text.js';
import type { Figure } from './types.js';

export const FULL_WIDTH = 720;
const MARGIN = 12;
const PANEL_GAP = 16;
const TITLE_SIZE = 16;

/** In pixels, for a map that is drawn to scale. */
const MAP = { mostHeight: 460, leastHeight: 100, leastWidth: 120 };

interface Arrangement {
  x: Scale;
  layouts: Layout[];
  left: number;
  width: number;
}

/** The scales and the frames' place. `size` is that of a lone panel, where it may not fill the width. */
function arrange(figure: Figure, whole: number, size?: { width: number; height: number }): Arrangement {
  const { panels } = figure;
  const tiles = panels.map(tilesIn);
  const x = xScaleOf(figure.x, panels, size?.width ?? whole - 160, tiles.flat());
  const usualHeight = [340, 200, 150][Math.min(panels.length, 3) - 1];
  const layouts = panels.map((panel, at) => layOut(panel, tiles[at], x, size?.height ?? panel.height ?? usualHeight));
  const margins = layouts.map(marginsOf);
  const overhang = Math.ceil(Math.min(40, textWidth(x.format(x.ticks.at(-1) ?? 0) ?? '', SIZES.tick) / 2));
  const left = MARGIN + Math.max(0, ...margins.map((margin) => margin.left));
  const room = whole - left - MARGIN - Math.max(overhang, ...margins.map((margin) => margin.right));
  return { x, layouts, left, width: Math.min(room, size?.width ?? room) };
}

/** A map of lengths is drawn to scale. Where it would then be too thin to read, its label says by how much it is stretched. */
function fitted(figure: Figure, whole: number): Arrangement {
  const filled = arrange(figure, whole);
  const [first] = filled.layouts;
  if (!first?.panel.heatMap?.toScale) return filled;
  const [along, across] = [filled.x, first.y].map(({ domain: [low, high] }) => high - low);
  const height = Math.round(Math.min(MAP.mostHeight, (filled.width * across) / along));
  if (height >= MAP.leastHeight)
    return arrange(figure, whole, { height, width: Math.max(MAP.leastWidth, Math.round((height * along) / across)) });
  const stretch = Number(((first.height * along) / (filled.width * across)).toPrecision(1));
  const y = { ...first.panel.y, label: `${first.panel.y.label}, stretched ×${stretch}` };
  return stretch > 1 ? arrange({ ...figure, panels: figure.panels.with(0, { ...first.panel, y }) }, whole) : filled;
}

/** A figure as a standalone SVG document, with its title and legend inside it. It is `whole` pixels wide. */
export function drawFigure(figure: Figure, tools: Tools, whole = FULL_WIDTH): string {
  const { panels } = figure;
  const all = panels.flatMap(({ series = [], inset }) => [...series, ...(inset?.series ?? [])]);
  const ramp = tools.Plot.scale({ color: { type: 'linear', scheme: 'viridis', domain: [0, 1] } });
  const styleOf = stylist(all, (fraction) => ramp.apply(fraction));

  const { x, layouts, left, width } = fitted(figure, whole);

  // Bold type is about a tenth wider.
  const title = wrap(figure.title, TITLE_SIZE * 1.1, whole - left - MARGIN, 2);
  const parts = title.map((line, at) =>
    svgText(line, left, MARGIN + 13 + at * lineHeight(TITLE_SIZE), TITLE_SIZE, 'font-weight="bold"'),
  );
  let top = MARGIN + title.length * lineHeight(TITLE_SIZE) + 4;
  const legend = drawLegend(panels, all, styleOf, whole - left - MARGIN);
  parts.push(`<g aria-label="legend" transform="translate(${left},${top})">${legend.svg}</g>`);
  top += legend.height + 8;
  let box = { left, top, width, height: 0 };
  for (const layout of layouts) {
    box = { left, top, width, height: layout.height };
    parts.push(drawPanel(tools, layout, { x, box, margin: MARGIN, last: layout === layouts.at(-1) }, styleOf));
    top += layout.height + PANEL_GAP;
  }
  const label = drawXLabel(figure.x, box, SIZES.label);
  const height = Math.ceil(label.bottom + MARGIN / 2);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${whole}" height="${height}" viewBox="0 0 ${whole} ${height}"`,
    ` font-family="${FONT}" color="${INK}" fill="currentColor" aria-label="${escapeText(figure.title)}">`,
    figure.caption ? `<desc>${escapeText(figure.caption)}</desc>` : '',
    `<rect width="${whole}" height="${height}" fill="white"/>`,
    ...parts,
    label.svg,
    '</svg>',
  ].join('');
}
