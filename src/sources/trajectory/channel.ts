// The channel's geometry in a file: its extent, and its direction if it is tilted or a ring.

import type { Positions } from '../../events/types.js';
import { COLUMN_ROLES, type TrajectoryParams, type TrajectorySettings } from '../../models/trajectory.js';

/** The period, and the stretch that is in view. */
export type Channel = Pick<TrajectoryParams, 'length' | 'window'>;

const RADIANS = Math.PI / 180;

export function isCurvedOrTurned({ angle, ring }: TrajectorySettings): boolean {
  return angle !== undefined || ring !== undefined;
}

/** `value` reduced to [0, period). */
export function wrap(value: number, period: number): number {
  return value - period * Math.floor(value / period);
}

/**
 * The one rule for all formats: positions are wrapped unless a column says otherwise, or their `spread` does. Wrapped
 * ones may stray outside the period, as in a whole molecule, but not so far as to spread over two.
 */
export function isWrapped(
  declaredUnwrapped: boolean,
  spread: number,
  { length, ring }: Pick<TrajectoryParams, 'length' | 'ring'>,
): boolean {
  return ring !== undefined || (!declaredUnwrapped && spread <= 2 * (length ?? Infinity));
}

/** Whether a step passes through the part of a loop that is out of view. */
export function goesRound(from: number, to: number, { length, window }: Channel): boolean {
  if (!length || !window) return false;
  const lapOf = (x: number): number => Math.round((x - (window[0] + window[1]) / 2) / length);
  return lapOf(from) !== lapOf(to);
}

/** How far the positions of a file go along the channel, for files that have no box. */
export class Extent {
  lowest = Infinity;
  highest = -Infinity;
  private radii = 0;
  private count = 0;
  private readonly cos: number;
  private readonly sin: number;

  constructor(private readonly settings: TrajectorySettings) {
    this.cos = Math.cos((settings.angle ?? 0) * RADIANS);
    this.sin = Math.sin((settings.angle ?? 0) * RADIANS);
  }

  /** A position along a straight channel. */
  along(x: number, y: number): number {
    return this.settings.angle === undefined ? x : x * this.cos + y * this.sin;
  }

  add(x: number, y: number): void {
    const { ring } = this.settings;
    const along = this.along(x, y);
    if (along < this.lowest) this.lowest = along;
    if (along > this.highest) this.highest = along;
    if (ring) this.radii += Math.hypot(x - ring[0], y - ring[1]);
    this.count++;
  }

  /** The period and the window. A ring's period is by default its circumference at the mean radius. */
  channel(): Channel {
    const { ring, length, window = null } = this.settings;
    const tidy = (value: number): number => Number(value.toPrecision(15));
    if (length || ring) return { length: length ?? tidy((2 * Math.PI * this.radii) / this.count), window };
    return { length: null, window: window ?? [tidy(this.lowest), tidy(this.highest)] };
  }

  /** The distance from the lowest position to the highest. Round a ring, they stay within one period. */
  size(): number {
    return this.settings.ring ? (this.channel().length as number) : this.highest - this.lowest;
  }
}

/** Turns a frame in place, so that x is along the channel. Round a ring, x is the arc and y the distance outwards. */
export function straighten(
  { x, y, vx, vy, stage }: Positions,
  { angle, ring, length }: Pick<TrajectoryParams, 'angle' | 'ring' | 'length'>,
): void {
  if (angle === undefined && !ring) return;
  const [cos, sin] = [Math.cos((angle ?? 0) * RADIANS), Math.sin((angle ?? 0) * RADIANS)];
  const radius = (length ?? 0) / (2 * Math.PI);
  for (let row = 0; row < x.length; row++) {
    if (ring) {
      const bearing = Math.atan2(y[row] - ring[1], x[row] - ring[0]);
      y[row] = Math.hypot(x[row] - ring[0], y[row] - ring[1]) - radius;
      x[row] = wrap(bearing, 2 * Math.PI) * radius;
      if (vx && vy) [vy[row], vx[row]] = turned(vx[row], vy[row], Math.cos(bearing), Math.sin(bearing));
    } else {
      [x[row], y[row]] = turned(x[row], y[row], cos, sin);
      if (vx && vy) [vx[row], vy[row]] = turned(vx[row], vy[row], cos, sin);
      if (stage) stage[row] *= cos;
    }
  }
}

function turned(x: number, y: number, cos: number, sin: number): [number, number] {
  return [x * cos + y * sin, y * cos - x * sin];
}

/** The parameters that say how the file was read. */
export function readingParams({
  axis,
  angle,
  ring,
  columns = {},
  decimal,
}: TrajectorySettings): Pick<TrajectoryParams, 'axis' | 'angle' | 'ring' | 'columns' | 'decimal'> {
  const named = COLUMN_ROLES.flatMap((role) => (columns[role] === undefined ? [] : `${role}=${columns[role]}`)).join();
  return {
    axis,
    ...(angle !== undefined && { angle }),
    ...(ring && { ring }),
    ...(named && { columns: named }),
    ...(decimal && { decimal }),
  };
}
