import * as z from 'zod';
import type { Declaration } from './declaration.js';
import { numberAbove, oneOf, wholeNumber } from './parameters.js';

export type Axis = 'x' | 'y' | 'z';

/** What measurements need to know of imported data, and how it was read. Lengths and times are already scaled. */
export interface TrajectoryParams {
  format: 'lammps' | 'table';
  tracer: number;
  /** The file's axis that became x. */
  axis: Axis;
  /** The period along the channel, or null for a camera's finite window. */
  length: number | null;
  /** The stretch of the channel that is in view, where there is no period. */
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

export const MAX_ID = 2 ** 31 - 1;

export const COLUMN_ROLES = ['id', 'frame', 'time', 'x', 'y', 'z'] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** The settings that are one number or one word. */
export const trajectoryFields = {
  tracer: wholeNumber(-MAX_ID, MAX_ID, "the driven particle's id in the file"),
  dt: numberAbove(0, 1e30, 'the time per step or frame number, unless the file holds times (default: 1)').optional(),
  axis: oneOf(['x', 'y', 'z'], "the file's axis along the channel").default('x'),
  scale: numberAbove(0, 1e30, "multiplies the file's lengths, as micrometres per pixel").default(1),
  length: numberAbove(0, 1e30, 'the period along the channel, after scaling, if the file has none').optional(),
  decimal: oneOf(['point', 'comma'], "a table's decimal mark, if the file leaves it open").optional(),
};

const isWindow = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] < value[1];

const isColumn = ([role, column]: [string, unknown]): boolean =>
  COLUMN_ROLES.includes(role as ColumnRole) &&
  (typeof column === 'string' ? column.trim() !== '' : Number.isInteger(column) && (column as number) > 0);

export const trajectorySchema = z.object({
  ...trajectoryFields,
  window: z.custom<[number, number]>(isWindow, 'two numbers, the lower one first').optional(),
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

/** Nothing is known beforehand of its time scales: its error bars rest on the data alone. */
export const importedTrajectory: Declaration<TrajectoryParams> = {
  title: 'A tracer in an imported trajectory',
  units: { length: 'length', cell: 'length', time: 'time', clock: "the data's time unit" },
  imported: true,
  // Only tracking loses particles: what a simulation leaves out of a frame is not there.
  continuum: ({ length, window, format }) => ({ period: length, window, losesTracks: format === 'table' }),
  usualMeasurements: () => ['velocity', 'diffusion', 'density', 'overtakeRate'],
};
