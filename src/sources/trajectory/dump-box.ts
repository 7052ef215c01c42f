import type { TrajectoryParams } from '../../models/trajectory.js';
import { type Bounds, plainNumber } from './dump-atoms.js';
import { quoted, type Reading, rounded } from './reading.js';

/** Lengths that differ by less than this share are the same length, printed differently. */
const PRINTING_ERROR = 1e-5;

export interface Box {
  bounds: Bounds;
  /** The boundary along the channel, such as pp or ff; undefined in dumps too old to say. */
  boundary?: string;
  /** The line of the channel's bounds. */
  line: number;
}

export interface NumberedLine {
  text: string;
  line: number;
}

/** `words` follow "ITEM: BOX BOUNDS", and `rows` are the three lines below it. */
export function parseBox(words: string[], rows: NumberedLine[], reading: Reading): Box {
  const [x, y, z] = rows.map(({ text, line }): [number, number] => {
    const [low, high, ...tilt] = text.split(/\s+/).map(plainNumber);
    if (words.includes('abc') || (words.includes('xy') && tilt.some(Boolean)))
      throw reading.fault(line, 'the box is tilted (triclinic), and only an orthogonal box can be read');
    if (!(low <= high) || tilt.length !== (words.includes('xy') ? 1 : 0) || tilt.some(Number.isNaN))
      throw reading.fault(line, `the box's bounds must be two numbers, the lower one first; got ${quoted(text)}`);
    return [low, high];
  });
  const along = 'xyz'.indexOf(reading.settings.axis);
  const boundary = words.filter((word) => /^[pfsm]{2}$/.test(word))[along];
  return { bounds: { x, y, z }, boundary, line: rows[along].line };
}

/** The period or the window that a box gives. Both are null if it is shrink-wrapped, and so has no fixed ends. */
export function channelOf(box: Box, reading: Reading): Pick<TrajectoryParams, 'length' | 'window'> {
  const { axis, scale, length, window } = reading.settings;
  const [low, high] = box.bounds[axis];
  const size = scale * (high - low);
  if (box.boundary !== 'pp' && (length || window)) return { length: length ?? null, window: window ?? null };
  if (/[sm]/.test(box.boundary ?? '')) return { length: null, window: null };
  if (size === 0) throw reading.fault(box.line, `the box has no length along ${axis}`);
  if (box.boundary === 'ff') return { length: null, window: [scale * low, scale * high] };
  if (window || (length && Math.abs(length - size) > PRINTING_ERROR * size))
    throw reading.fault(
      box.line,
      `the box has the period ${rounded(size)} along ${axis}: leave out --${window ? 'window' : 'length'}`,
    );
  if (box.boundary === undefined)
    reading.remark('boundary', () => `the dump does not name its boundaries, so ${axis} is taken to be periodic`);
  return { length: size, window: null };
}

/** Refuses a box that no longer gives the channel of the first frame. */
export function checkSameChannel(first: TrajectoryParams, box: Box, reading: Reading): void {
  const edges = ({ length, window }: Pick<TrajectoryParams, 'length' | 'window'>): number[] =>
    window ?? [0, length ?? 0];
  const [before, now] = [edges(first), edges(channelOf(box, reading))];
  if (before.every((edge, side) => Math.abs(edge - now[side]) <= PRINTING_ERROR * (before[1] - before[0]))) return;
  const [was, is] = [before, now].map(([low, high]) => rounded(high - low));
  throw reading.fault(
    box.line,
    `the box changes along ${first.axis} (its length goes from ${was} to ${is}), but the channel must stay the same`,
  );
}
