import { labelOf, type MarkerShape, PALE, type Style } from './styles.js';
import { GREY, INK, shorten, svgText, textWidth } from './text.js';
import type { Panel, Series } from './types.js';

const SIZE = 13;
const ROW = 20;
const GAP = 12;
const KEY_WIDTH = 26;
export const GUIDE_DASHES = '3 3';

const OUTLINES: Record<MarkerShape, string> = {
  circle: 'M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0',
  square: 'M-3.2-3.2h6.4v6.4h-6.4z',
  triangle: 'M0-4.6L4.2 2.8H-4.2z',
  diamond: 'M0-5.5L3.4 0L0 5.5L-3.4 0z',
};

const lineKey = (colour: string, attributes: string): string =>
  `<path d="M-13 0h26" stroke="${colour}" ${attributes}/>`;
const markerKey = (shape: MarkerShape, fill: string, stroke: string): string =>
  `<path d="${OUTLINES[shape]}" fill="${fill}" stroke="${stroke}" stroke-width="1.2"/>`;

function styleKey({ shape, dashes, markers, band }: Style, colour: string): string {
  const behind = band ? `<path d="M-13-6h26v12h-26z" fill="${colour}" fill-opacity="0.2"/>` : '';
  if (markers) return behind + markerKey(shape, colour, colour);
  return behind + lineKey(colour, `stroke-width="1.8" stroke-dasharray="${dashes ?? 'none'}"`);
}

/** Each entry's text, with its key as SVG about the origin. */
function entriesOf(panels: Panel[], all: Series[], styleOf: (series: Series) => Style): [string, string][] {
  const [colours, styles, notes] = [0, 1, 2].map(() => new Map<string, string>());
  const doubts = new Set<string>();
  for (const series of all) {
    const style = styleOf(series);
    const { group, points } = series;
    if (group !== undefined)
      colours.set(group, `<rect x="-6" y="-6" width="16" height="12" rx="2" fill="${style.colour}"/>`);
    if (!styles.has(labelOf(series)))
      styles.set(labelOf(series), styleKey(style, group === undefined ? style.colour : INK));
    if (points.some(({ converged, value }) => converged === false && Number.isFinite(value)))
      doubts.add(style.markers ? 'hollow' : 'pale');
  }
  for (const { guides = [], heatMap } of panels) {
    for (const { label } of guides) if (label) notes.set(label, lineKey(GREY, `stroke-dasharray="${GUIDE_DASHES}"`));
    if (heatMap?.marker) notes.set(heatMap.marker.label, markerKey('circle', INK, INK));
    if (heatMap?.cells.some(({ converged }) => converged === false)) doubts.add('hatched');
  }
  const doubtKeys: Record<string, string> = {
    hollow: markerKey('circle', 'white', INK),
    pale: lineKey(INK, `stroke-width="1.8" stroke-opacity="${PALE}"`),
    hatched: `<path d="M-6-6h12v12h-12zm0 12l12-12" fill="none" stroke="${GREY}"/>`,
  };
  return [
    ...colours,
    ...styles,
    ...notes,
    ...[...doubts].map((look): [string, string] => [`${look}: not converged`, doubtKeys[look]]),
  ];
}

/** The legend, flowed into rows of `width`, with its top left corner at the origin. */
export function drawLegend(
  panels: Panel[],
  all: Series[],
  styleOf: (series: Series) => Style,
  width: number,
): { svg: string; height: number } {
  let [x, y] = [0, ROW / 2];
  const sizeOf = (text: string): number => KEY_WIDTH + 6 + Math.ceil(textWidth(text, SIZE));
  const entries = entriesOf(panels, all, styleOf);
  // Where one row is not enough, the colours get rows of their own.
  const crowded = entries.reduce((sum, [text]) => sum + sizeOf(text) + GAP, -GAP) > width;
  const colours = new Set(all.flatMap(({ group }) => group ?? [])).size;
  const parts = entries.map(([whole, key], at) => {
    const text = shorten(whole, SIZE, width - KEY_WIDTH - 6);
    const size = sizeOf(text);
    if (x > 0 && (x + size > width || (crowded && at === colours))) [x, y] = [0, y + ROW];
    const part = `<g transform="translate(${x + KEY_WIDTH / 2},${y})">${key}</g>${svgText(text, x + KEY_WIDTH + 6, y + 4.5, SIZE)}`;
    x += size + GAP;
    return part;
  });
  return { svg: parts.join(''), height: parts.length > 0 ? y + ROW / 2 : 0 };
}
