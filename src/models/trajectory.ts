import * as z from 'zod';
import type { Estimate } from '../statistics/estimate.js';
import type { Declaration } from './declaration.js';
import { numberAbove, numberFrom, oneOf } from './parameters.js';

export type Axis = 'x' | 'y' | 'z';

/** What measurements need to know of imported data, and how it was read. Lengths and times are already scaled. */
export interface TrajectoryParams {
  format: 'lammps' | 'table' | 'xyz';
  /** The tracer's id in the stream. */
  tracer: number;
  /** The tracers as `--tracer` takes them, where they are several or have names. */
  tracers?: string;
  tracerType?: string;
  bathType?: string;
  passes?: boolean;
  /** False where densities count only the spots that were seen. */
  fillGaps?: boolean;
  /** The file's axis that became x. */
  axis: Axis;
  angle?: number;
  ring?: [number, number];
  /** The period along the channel, or null if it has none. */
  length: number | null;
  /** The stretch of the channel that is in view, or null for the whole period. */
  window: [number, number] | null;
  /** What the file's lengths were multiplied by. */
  scale: number;
  /** The time per step or frame number, or null where the file's own times were used. */
  dt: number | null;
  /** A dump's UNITS item. */
  units?: string;
  /** A table's columns that were read, as `--columns` takes them. */
  columns?: string;
  /** A table's decimal mark, if it was given. */
  decimal?: 'point' | 'comma';
}

/** One of the pieces that a result pools, on its own file's clock and after its warm-up. */
export interface PieceResult {
  /** Its number, from 1. */
  piece: number;
  recording: string;
  tracer: number | string;
  from: number;
  duration: number;
  velocity: Estimate;
  /** A sample of the tracer's positions. */
  track: { time: number[]; x: number[] };
}

export function timeInView(pieces: PieceResult[]): number {
  return pieces.reduce((sum, { duration }) => sum + duration, 0);
}

export const MAX_ID = 2 ** 31 - 1;

export const COLUMN_ROLES = ['id', 'frame', 'time', 'x', 'y', 'z', 'type', 'movie', 'offset', 'image'] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** The settings that are one number or one word. */
export const trajectoryFields = {
  dt: numberAbove(0, 1e30, 'the time per step or frame number, unless the file holds times (default: 1)').optional(),
  axis: oneOf(['x', 'y', 'z'], "the file's axis along the channel").default('x'),
  angle: numberFrom(-360, 360, "the channel's direction, in degrees from x towards y").optional(),
  scale: numberAbove(0, 1e30, "multiplies the file's lengths, as micrometres per pixel").default(1),
  length: numberAbove(0, 1e30, 'the period along the channel, after scaling, if the file has none').optional(),
  decimal: oneOf(['point', 'comma'], "a table's decimal mark, if the file leaves it open").optional(),
};

const isPair = (value: unknown): value is [number, number] =>
  Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);

/** An id or a type: a whole number, or a name. */
export type Label = number | string;

const isLabel = (value: unknown): boolean =>
  typeof value === 'string' ? value.trim() !== '' : Number.isInteger(value) && Math.abs(value as number) <= MAX_ID;

const labels = z
  .custom<Label | Label[]>(
    (value) => (Array.isArray(value) ? value.length > 0 && value.every(isLabel) : isLabel(value)),
    `a whole number up to ${MAX_ID}, a name, or a list of those`,
  )
  .transform((value) => [...new Set([value].flat())])
  .optional();

const isColumn = ([role, column]: [string, unknown]): boolean =>
  COLUMN_ROLES.includes(role as ColumnRole) &&
  (typeof column === 'string' ? column.trim() !== '' : Number.isInteger(column) && (column as number) > 0);

export const trajectorySchema = z.object({
  tracer: labels,
  tracerType: labels,
  bathType: labels,
  passes: z.boolean('true or false').optional(),
  fillGaps: z.boolean('true or false').optional(),
  ...trajectoryFields,
  ring: z.custom<[number, number]>(isPair, "two numbers, the centre's x and y").optional(),
  window: z
    .custom<[number, number]>((value) => isPair(value) && value[0] < value[1], 'two numbers, the lower one first')
    .optional(),
  columns: z
    .custom<Partial<Record<ColumnRole, string | number>>>(
      (value) => typeof value === 'object' && value !== null && Object.entries(value).every(isColumn),
      `column names, or numbers from 1, for some of ${COLUMN_ROLES.join(', ')}`,
    )
    .optional(),
});

export type TrajectorySettings = z.output<typeof trajectorySchema>;

/** The file's axis that becomes y. */
export function axisAcross(axis: Axis): Axis {
  return axis === 'x' ? 'y' : 'x';
}

/** The file's axis that is neither along the channel nor becomes y. */
export function thirdAxis(axis: Axis): Axis {
  return axis === 'z' ? 'y' : 'z';
}

/** Nothing is known beforehand of its time scales: its error bars rest on the data alone. */
export const importedTrajectory: Declaration<TrajectoryParams> = {
  title: 'A tracer in an imported trajectory',
  units: { length: 'length', cell: 'length', time: 'time', clock: "the data's time unit" },
  imported: true,
  // Only tracking loses particles: what a simulation leaves out of a frame is not there.
  continuum: ({ length, window, format, tracers, tracerType, fillGaps = true }) => ({
    period: length,
    window,
    losesTracks: format === 'table' && fillGaps,
    mixesTracers: tracerType !== undefined || tracers?.includes(','),
  }),
  usualMeasurements: () => ['velocity', 'diffusion', 'density', 'overtakeRate'],
};
