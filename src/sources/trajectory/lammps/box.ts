import { type Axis, axisAcross, thirdAxis } from '../../../models/trajectory.js';
import { type Channel, isCurvedOrTurned } from '../channel.js';
import { quoted, rounded } from '../messages.js';
import type { Reading } from '../reading.js';
import { plainNumber } from '../text/plain-number.js';

/** Lengths that differ by less than this share are the same length, printed differently. */
export const PRINTING_ERROR = 1e-5;
/** A periodic box may breathe by this share of its length, as under a barostat. */
const BREATHING = 0.05;

/** A box, along the channel, along y and along the third axis. */
export interface Box {
  bounds: [low: number, high: number][];
  /** Such as pp or ff; undefined in dumps too old to say. */
  boundaries: (string | undefined)[];
  /** How far y moves over the box's height along the third axis. */
  lean: number;
  /** The line of the channel's bounds. */
  line: number;
}

export interface NumberedLine {
  text: string;
  line: number;
}

/** A box as files give it, in the order x, y, z: its corner and its three edges, with the line of each. */
export interface Cell {
  origin: number[];
  edges: number[][];
  boundaries: (string | undefined)[];
  lines: number[];
}

const indexOfAxis = (axis: Axis): number => 'xyz'.indexOf(axis);

/** Refuses a tilt that involves the channel's axis: positions along it would then depend on those across it. */
export function boxOf({ origin, edges, boundaries, lines }: Cell, reading: Reading): Box {
  const { axis } = reading.settings;
  const [along, across, third] = [axis, axisAcross(axis), thirdAxis(axis)].map(indexOfAxis);
  const isTilt = (size: number): boolean => Math.abs(size) > 1e-9 * Math.abs(edges[along][along]);
  const tilted = [across, third].find((other) => isTilt(edges[along][other]) || isTilt(edges[other][along]));
  if (tilted !== undefined)
    throw reading.fault(
      lines[along + tilted - 1],
      `the box is tilted (triclinic) between ${'xyz'[tilted]} and the channel's axis ${axis}, and only a tilt across ` +
        'the channel can be read: check --axis',
    );
  return {
    bounds: [along, across, third].map((at) => [origin[at], origin[at] + edges[at][at]]),
    boundaries: [along, across, third].map((at) => boundaries[at]),
    lean: edges[third][across],
    line: lines[along],
  };
}

/** `words` follow "ITEM: BOX BOUNDS", and `rows` are the three lines below it. */
export function parseBox(words: string[], rows: NumberedLine[], reading: Reading): Box {
  const isGeneral = words.includes('abc');
  const numbers = rows.map(({ text, line }) => {
    const values = text.split(/\s+/).map(plainNumber);
    const wanted = isGeneral ? 4 : words.includes('xy') ? 3 : 2;
    if (values.length === wanted && !values.some(Number.isNaN) && (isGeneral || values[0] <= values[1])) return values;
    const shape = isGeneral ? 'four numbers' : 'two numbers, the lower one first';
    throw reading.fault(line, `the box's bounds must be ${shape}; got ${quoted(text)}`);
  });
  const shared = { boundaries: words.filter((word) => /^[pfsm]{2}$/.test(word)), lines: rows.map(({ line }) => line) };
  if (isGeneral) return boxOf({ ...shared, origin: numbers.map((row) => row[3]), edges: numbers }, reading);
  // The bounds of a tilted box are those of the upright one round it.
  const [xy, xz, yz] = numbers.map((row) => row[2] ?? 0);
  const overhangs = [[0, xy, xz, xy + xz], [0, yz], [0]];
  const origin = numbers.map(([low], at) => low - Math.min(...overhangs[at]));
  const [x, y, z] = numbers.map(([, high], at) => high - Math.max(...overhangs[at]) - origin[at]);
  const edges = [
    [x, 0, 0],
    [xy, y, 0],
    [xz, yz, z],
  ];
  return boxOf({ ...shared, origin, edges }, reading);
}

/** Whether a box is the channel's period. */
export function isPeriodic(box: Box | undefined, { settings }: Reading): box is Box {
  const boundary = box?.boundaries[0];
  if (!box || isCurvedOrTurned(settings)) return false;
  return boundary === 'pp' || (boundary === undefined && !settings.length && !settings.window);
}

/** The period or the window that a box gives; undefined if the positions must, as when it is shrink-wrapped. */
export function channelOf(box: Box | undefined, reading: Reading): Channel | undefined {
  const { settings } = reading;
  const { axis, scale, length, window = null } = settings;
  if (!isPeriodic(box, reading)) {
    if (length || (window && !settings.ring)) return { length: length ?? null, window };
    if (isCurvedOrTurned(settings) || (box as Box | undefined)?.boundaries[0] !== 'ff') return undefined;
  }
  const { bounds, boundaries, line } = box as Box;
  const [low, high] = bounds[0];
  const size = scale * (high - low);
  if (!(size > 0)) throw reading.fault(line, `the box has no length along ${axis}`);
  if (boundaries[0] === 'ff') return { length: null, window: [scale * low, scale * high] };
  if (boundaries[0] === undefined)
    reading.warn('boundary', () => `the dump does not name its boundaries, so ${axis} is taken to be periodic`);
  return { length: size, window };
}

/** Refuses a box that no longer gives the channel of the first frame. */
export function checkSameChannel(first: Channel | undefined, box: Box | undefined, reading: Reading): void {
  const edges = (channel: Channel | undefined): number[] =>
    channel?.length ? [0, channel.length] : (channel?.window ?? [0, 0]);
  const [before, now] = [edges(first), edges(channelOf(box, reading))];
  const allowed = (first?.length ? BREATHING : PRINTING_ERROR) * (before[1] - before[0]);
  if (before.every((edge, side) => Math.abs(edge - now[side]) <= allowed)) return;
  const [was, is] = [before, now].map(([low, high]) => rounded(high - low));
  throw reading.fault(
    box?.line,
    `the box changes along ${reading.settings.axis} (its length goes from ${was} to ${is}), but the channel must stay ` +
      `the same${first?.length ? `, to within ${100 * BREATHING}%` : ''}`,
  );
}
