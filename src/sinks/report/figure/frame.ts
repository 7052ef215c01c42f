import type { Markish, PlotOptions } from '@observablehq/plot';
import { labelLines, type Scale } from './axes.js';
import type { PlotModule, Scales } from './marks.js';
import { INK, shorten, svgScripts, svgText, textWidth } from './text.js';
import type { Axis } from './types.js';

/** Plot and a DOM for it to draw in: linkedom's under Node, and the real one in the live page. */
export interface Tools {
  Plot: PlotModule;
  document: PlotOptions['document'];
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

const TICK = 5;

/** The room that a vertical axis's ticks take. */
export function tickRoom({ ticks, format }: Scale, size: number): number {
  return TICK + 4 + Math.ceil(Math.max(0, ...ticks.map((tick) => textWidth(format(tick), size))));
}

interface FrameOptions extends Scales {
  marks: Markish[];
  size: number;
  /** `bare` has ticks without numbers, for a panel that stands on another. */
  xAxis: 'numbered' | 'bare' | 'none';
  ySide?: 'left' | 'right';
}

/** Marks in a frame that fills `box`, with the ticks outside it. */
export function drawFrame(
  { Plot, document }: Tools,
  box: Box,
  { x, y, marks, size, xAxis, ySide = 'left' }: FrameOptions,
): string {
  const ticks = { label: null, tickSize: TICK, tickPadding: 3, fontSize: size, fontVariant: 'normal' };
  const minor = { label: null, tickSize: TICK / 2, text: null };
  const room = box.width / Math.max(1, x.ticks.length);
  const xText = (tick: number): string => (x.categories ? shorten(x.format(tick), size, room) : x.format(tick));
  const plot = Plot.plot({
    document,
    width: box.width,
    height: box.height,
    margin: 0,
    x: { type: x.log ? 'log' : 'linear', domain: x.domain, axis: null },
    y: { type: y.log ? 'log' : 'linear', domain: y.domain, axis: null },
    marks: [
      marks,
      xAxis === 'none' ? null : Plot.axisX(x.ticks, { ...ticks, text: xAxis === 'bare' ? null : xText }),
      xAxis === 'none' ? null : Plot.axisX(x.minor, minor),
      Plot.axisY(y.ticks, { ...ticks, anchor: ySide, text: y.format }),
      Plot.axisY(y.minor, { ...minor, anchor: ySide }),
      Plot.frame({ stroke: INK }),
    ],
  });
  plot.querySelector('style')?.remove();
  // Two decimals are a hundredth of a pixel, and a third of the bytes.
  const inner = (plot.innerHTML as string).replace(/="[^"]*"/g, (attribute) =>
    attribute.replace(/(\.\d\d)\d+(?![\de])/g, '$1'),
  );
  return `<g transform="translate(${box.left},${box.top})" text-anchor="middle">${svgScripts(inner)}</g>`;
}

export const lineHeight = (size: number): number => Math.round(1.2 * size);

/** A label that reads upwards, beside `box`, starting at `left`. */
export function drawYLabel(axis: Axis, box: Box, left: number, size: number): string {
  const lines = labelLines(axis, size, box.height + 8).map((line, at) =>
    svgText(line, -(box.top + box.height / 2), left + size * 0.8 + at * lineHeight(size), size),
  );
  return `<g transform="rotate(-90)" text-anchor="middle">${lines.join('')}</g>`;
}

export function yLabelRoom(axis: Axis, height: number, size: number): number {
  return labelLines(axis, size, height + 8).length * lineHeight(size) + 4;
}

/** The label under `box`, and where it ends. */
export function drawXLabel(axis: Axis, box: Box, size: number): { svg: string; bottom: number } {
  const first = box.top + box.height + TICK + Math.round(2.4 * size);
  const lines = labelLines(axis, size, box.width).map((line, at) =>
    svgText(line, box.left + box.width / 2, first + at * lineHeight(size), size, 'text-anchor="middle"'),
  );
  return { svg: lines.join(''), bottom: first + (lines.length - 1) * lineHeight(size) + size / 2 };
}
