// What a run tells its page, from a server or from a worker.

import type { LetterKey } from '../letter-keys.js';
import type { Figure } from '../report/figure/types.js';

/** The particles at one moment, with x counted from the tracer. */
export interface Still {
  time: number;
  /** The tracer's own x, by which the walls slide past. */
  origin: number;
  tracerY: number;
  /** A particle that is created during the clip has an id that no other has had. */
  ids: number[];
  x: number[];
  y: number[];
  /** On a user's lattice: the tracer's letter, and then each particle's. */
  letters?: string;
}

/** A short, unbroken stretch of the run, to be played slowly. */
export interface Clip {
  lattice: boolean;
  /** The unit of length. */
  unit: string;
  /** The periods along x and y, where there are any. */
  period: number | null;
  periodAcross: number | null;
  /** How far the close view reaches on either side of the tracer. */
  reach: number;
  /** The lower and upper edge of the view, and whether each is a wall. */
  edges: { y: number; wall: boolean }[];
  /** The x of the pressure site, if there is one in the upper wall. */
  probe?: number;
  /** Whether the stills hold the whole channel, or the close view alone. */
  whole: boolean;
  /** False where the stream has no bath events. */
  bath: boolean;
  /** The ids of the tracers other than the one that the view follows. */
  companions: number[];
  /** The tracers' diameters, in their order, where they have any. */
  diameters?: number[];
  /** The letters of a user's lattice. */
  keys?: LetterKey[];
  stills: Still[];
}

/** The estimates so far. */
export interface LiveState {
  title: string;
  params: string;
  status: string;
  /** From 0 to 1; null if the run has no set end. */
  progress: number | null;
  finished: boolean;
  /** HTML, already escaped. */
  table: string;
  profiles: Figure[];
  history: Figure[];
}

/** The pages that show a run. */
export interface Viewers {
  readonly watched: boolean;
  /** A page that has fallen behind may miss any message but the `last`. */
  send(kind: 'clip' | 'state', data: Clip | LiveState, last?: boolean): void;
  close?(): Promise<void>;
}
