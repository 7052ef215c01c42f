import { drawXLabel, lineHeight, type Tools } from './frame.js';
import { drawLegend } from './legend.js';
import { drawPanel, layOut, marginsOf, SIZES, tilesIn, xScaleOf } from './panel.js';
import { stylist } from './styles.js';
import { escapeText, FONT, INK, svgText, textWidth, wrap } from './text.js';
import type { Figure } from './types.js';

export const FULL_WIDTH = 720;
const MARGIN = 12;
const PANEL_GAP = 16;
const TITLE_SIZE = 16;

/** A figure as a standalone SVG document, with its title and legend inside it. It is `whole` pixels wide. */
export function drawFigure(figure: Figure, tools: Tools, whole = FULL_WIDTH): string {
  const { panels } = figure;
  const all = panels.flatMap(({ series = [], inset }) => [...series, ...(inset?.series ?? [])]);
  const ramp = tools.Plot.scale({ color: { type: 'linear', scheme: 'viridis', domain: [0, 1] } });
  const styleOf = stylist(all, (fraction) => ramp.apply(fraction));

  const tiles = panels.map(tilesIn);
  const x = xScaleOf(figure.x, panels, whole - 160, tiles.flat());
  const usualHeight = [340, 200, 150][Math.min(panels.length, 3) - 1];
  const layouts = panels.map((panel, at) => layOut(panel, tiles[at], x, panel.height ?? usualHeight));
  const margins = layouts.map(marginsOf);
  const overhang = Math.ceil(Math.min(40, textWidth(x.format(x.ticks.at(-1) ?? 0) ?? '', SIZES.tick) / 2));
  const left = MARGIN + Math.max(0, ...margins.map((margin) => margin.left));
  const width = whole - left - MARGIN - Math.max(overhang, ...margins.map((margin) => margin.right));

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
