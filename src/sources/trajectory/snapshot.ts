import type { Positions } from '../../events/types.js';
import type { TrajectoryParams } from '../../models/trajectory.js';
import { rounded } from './messages.js';
import type { Reading } from './reading.js';

/** What holds for all of a recording's frames. */
export interface RecordingSetup {
  params: Omit<TrajectoryParams, 'tracer'>;
  /** The distance between the lowest and highest x, where no box gives the channel. */
  extent?: number;
  /** A table's column of ids. */
  idColumn?: string;
  /** Whether the period is a simulation box's, and so needs no check. */
  boxed?: boolean;
  /** The periods along y and the third axis, where a box has them. */
  periodsAcross?: (number | null)[];
}

/** A tracer in a frame, with its place along the third axis or NaN. */
export interface TracerSighting {
  id: number;
  z: number;
}

/** One frame's particles, scaled and in order of id. Its arrays are never reused. */
export interface FrameParticles {
  positions: Positions;
  tracers: TracerSighting[];
  /** Each row's line, in a table, whose frames may be scattered. */
  lines?: Float64Array;
}

/** One frame as the file has it. */
export interface Snapshot extends FrameParticles {
  time: number;
  /** Its file, and where it begins there. */
  reading: Reading;
  line: number;
  /** The file's own step or frame number. */
  number: number;
  /** Whether x may jump at the period. */
  wrapped: boolean;
  /** Set on the frame whose positions first show by their spread that they are unwrapped. */
  spreadsOut?: boolean;
  setup: RecordingSetup;
  /** In the empty frame that opens a gap in the frame numbers: the last frame number before it. */
  gapFrom?: number;
  /** Whether a restart has gone back, and written this time again. */
  repeated?: boolean;
  /** After a restart that diverged: the restarted run's positions at the time of the frame before. */
  resumedFrom?: Positions;
  /** The bath's mean step since the frame before. */
  bathStep?: number;
  /** The particles that left the window at one end, and are now back at the other. */
  returned?: number[];
}

/** Frames on one clock, whose ids mean the same throughout. */
export interface Recording {
  /** Its file, or its entry in a table's movie column. */
  name: string;
  movieColumn?: string;
  /** A few frames at a time. A second call reads them again, and gives no warnings. */
  read(): AsyncIterable<Snapshot[]>;
}

/** A row's place in a message. */
export function placeOf({ setup, time, number, line, lines }: Snapshot, row: number): string {
  const { format, dt } = setup.params;
  if (format !== 'table') return `at step ${number}, in the frame on line ${line}`;
  return `at ${dt === null ? 'time' : 'frame'} ${dt === null ? rounded(time) : number}, on line ${lines?.[row] ?? line}`;
}
