import { extent, range } from 'd3-array';
import { scaleLinear, scaleLog } from 'd3-scale';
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
  /** Where a value lies along it, from 0 to 1. */
  place(value: number): number;
}

type Ticks = Pick<Scale, 'ticks' | 'minor' | 'format'>;

/** Anything smaller counts as zero, so that the ratio of an axis's ends stays finite. */
const LEAST_ON_LOG = 1e-100;

/** The least and greatest of the finite values; only of the positive ones if `log`. */
export function extentOf<Item>(items: Item[], valueIn: (item: Item) => number, log = false): Extent {
  const [low = Infinity, high = -Infinity] = extent(items, (item) => {
    const value = valueIn(item);
    return Number.isFinite(value) && !(log && value < LEAST_ON_LOG) ? value : undefined;
  });
  return [low, high];
}

/** As physicists write it, where d3 would give 2e-5 or 20µ. */
function scientific(value: number): string {
  const [factor, exponent] = Number(value.toPrecision(12)).toExponential().split('e').map(Number);
  return `${factor === 1 ? '' : `${factor}×`}10^{${exponent}}`.replaceAll('-', '−');
}

function linearTicks(domain: Extent, wanted: number, whole = false): Ticks {
  const scale = scaleLinear().domain(domain);
  // d3 may give 1.6 times as many as it is asked for, which would crowd a short axis.
  const count = Math.max(0.5, Math.min(0.88 * wanted, whole ? domain[1] - domain[0] : Infinity));
  const ticks = scale.ticks(count);
  if (ticks.length < 3 && wanted < 20) return linearTicks(domain, wanted * 1.5, whole);
  const largest = Math.max(...ticks.map(Math.abs));
  const format = largest >= 1e6 || largest < 1e-4 ? scientific : scale.tickFormat(count, 'f');
  return { ticks, minor: [], format: (tick) => (tick === 0 ? '0' : format(tick)) };
}

/** d3 offers every digit of a decade or none. Over few decades, 1, 2 and 5 are numbered and the rest are minor. */
function logTicks(domain: Extent, count: number): Ticks {
  const [from, to] = domain.map(Math.log10);
  if (to - from < 0.8) return linearTicks(domain, count * 0.7);
  const scale = scaleLog().domain(domain);
  const all = scale.ticks(to - from < 9 ? to - from + 1 : count + 2);
  const every = to - from < 9 ? Math.ceil((to - from) / (count + 2)) : 1;
  const isNumbered = (tick: number): boolean => {
    const [digit, decade] = tick.toExponential(0).split('e').map(Number);
    return to - from < 2 ? [1, 2, 5].includes(digit) : digit === 1 && decade % every === 0;
  };
  return {
    ticks: all.filter(isNumbered),
    minor: all.filter((tick) => !isNumbered(tick)),
    format: from > -3.3 && to < 4 ? String : scientific,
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

/** Settles an axis for the extent of its `data`, with about `count` ticks. */
export function scaleOf(axis: Axis, data: Extent, count: number, margin: number): Scale {
  const { categories, log = false } = axis;
  if (categories) {
    const domain: Extent = [-0.5, categories.length - 0.5];
    const ticks = { ticks: range(categories.length), minor: [], format: (tick: number) => categories[tick] };
    return { log: false, categories: true, domain, place: scaleLinear().domain(domain), ...ticks };
  }
  const domain = axis.domain ? widen(axis.domain, log, 0) : widen(data, log, margin);
  const ticks = log ? logTicks(domain, count) : linearTicks(domain, count, axis.whole);
  return { log, domain, place: (log ? scaleLog() : scaleLinear()).domain(domain), ...ticks };
}

/** An axis's label and unit, on one line if that fits. */
export function labelLines({ label, unit }: Axis, size: number, width: number): string[] {
  const lines = wrap(unit ? `${label} (${unit})` : label, size, width, 3);
  return lines.length > 1 && unit ? [...wrap(label, size, width, 2), ...wrap(`(${unit})`, size, width, 2)] : lines;
}
