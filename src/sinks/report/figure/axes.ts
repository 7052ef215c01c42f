import { wrap } from './text.js';
import type { Axis } from './types.js';

export type Extent = [number, number];

/** An axis with its range and ticks settled. */
export interface Scale {
  log: boolean;
  domain: Extent;
  ticks: number[];
  /** Ticks without a label. */
  minor: number[];
  categories?: boolean;
  format(tick: number): string;
}

/** Anything smaller counts as zero, so that the ratio of an axis's ends stays finite. */
const LEAST_ON_LOG = 1e-100;

/** The least and greatest of the finite numbers that `visit` offers; only of the positive ones if `log`. */
export function extentOf(visit: (offer: (value: number) => void) => void, log = false): Extent {
  let [low, high] = [Infinity, -Infinity];
  visit((value) => {
    if (!Number.isFinite(value) || (log && value < LEAST_ON_LOG)) return;
    if (value < low) low = value;
    if (value > high) high = value;
  });
  return [low, high];
}

/** Where a value lies along a scale, from 0 to 1. */
export function fractionOf({ log, domain: [low, high] }: Scale, value: number): number {
  return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

const withMinus = (text: string): string => text.replace(/-/g, '−');

function scientific(value: number): string {
  const [factor, exponent] = Number(value.toPrecision(12)).toExponential().split('e').map(Number);
  return withMinus(`${factor === 1 ? '' : `${factor}×`}10^{${exponent}}`);
}

function linearTicks([low, high]: Extent, count: number, whole = false): Pick<Scale, 'ticks' | 'minor' | 'format'> {
  const rough = Math.max((high - low) / count, whole ? 1 : 0);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit * 1.4 >= rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const ticks = Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, at) => (first + at) * step + 0);
  if (ticks.length < 3 && count < 20) return linearTicks([low, high], count * 1.5, whole);
  const lastDigit = Math.floor(Math.log10(step) + 1e-9);
  const exponent = Math.floor(Math.log10(Math.max(...ticks.map(Math.abs), step)) + 1e-9);
  const format = (tick: number): string => {
    if (tick === 0) return '0';
    return exponent > 5 || exponent < -4 ? scientific(tick) : withMinus(tick.toFixed(Math.max(0, -lastDigit)));
  };
  return { ticks, minor: [], format };
}

function logTicks(domain: Extent, count: number): Pick<Scale, 'ticks' | 'minor' | 'format'> {
  const [from, to] = domain.map(Math.log10);
  if (to - from < 0.8) return linearTicks(domain, count * 0.7);
  const decades = Array.from({ length: Math.ceil(to) - Math.floor(from) + 1 }, (_, at) => Math.floor(from) + at);
  const at = (factors: number[], every = 1): number[] =>
    decades
      .filter((decade) => decade % every === 0)
      .flatMap((decade) => factors.map((factor) => Number(`${factor}e${decade}`)))
      .filter((tick) => tick >= domain[0] && tick <= domain[1]);
  const plain = from > -3.3 && to < 4;

  return {
    ticks: to - from < 2 ? at([1, 2, 5]) : at([1], Math.ceil((to - from) / (count + 2))),
    minor: to - from < 9 ? at([2, 3, 4, 5, 6, 7, 8, 9]) : [],
    format: plain ? String : scientific,
  };
}

/** Leaves a margin around the data, and opens up a range that is empty or lost in round-off. */
function widen([low, high]: Extent, log: boolean, margin: number): Extent {
  if (low > high) return log ? [1, 10] : [0, 1];
  if (log) {
    const factor = high / low < 1 + 1e-9 ? 2 : (high / low) ** margin;
    return [low / factor, high * factor];
  }
  const size = Math.max(Math.abs(low), Math.abs(high));
  const room = high - low > Math.max(1e-9 * size, 1e-300) ? (high - low) * margin : size > 1e-300 ? size / 10 : 1;
  return [low - room, high + room];
}

/** Settles an axis for data that span `extent`, with about `count` ticks. */
export function scaleOf(axis: Axis, extent: Extent, count: number, margin: number): Scale {
  const { categories, log = false } = axis;
  if (categories) {
    const ticks = categories.map((_, at) => at);
    return {
      log: false,
      categories: true,
      domain: [-0.5, ticks.length - 0.5],
      ticks,
      minor: [],
      format: (tick) => categories[tick],
    };
  }
  const domain = axis.domain ? widen(axis.domain, log, 0) : widen(extent, log, margin);
  return { log, domain, ...(log ? logTicks(domain, count) : linearTicks(domain, count, axis.whole)) };
}

/** An axis's label and unit, on one line if that fits. */
export function labelLines({ label, unit }: Axis, size: number, width: number): string[] {
  const lines = wrap(unit ? `${label} (${unit})` : label, size, width, 3);
  return lines.length > 1 && unit ? [...wrap(label, size, width, 2), ...wrap(`(${unit})`, size, width, 2)] : lines;
}
