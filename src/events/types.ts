import type { DisksParams } from '../models/disks.js';
import type { Ssep1dParams, Ssep2dParams } from '../models/lattice.js';
import type { RuleTable } from '../models/rules/table.js';
import type { TrajectoryParams } from '../models/trajectory.js';

interface Timed {
  readonly time: number;
  /** How many events came before this one in the run, `start` aside. A jump shows that some were filtered away. */
  readonly index: number;
}

/** Every particle's site, by id: x from 0 to length − 1, and y the row from 1. The pressure site is row width + 1. */
export interface LatticePositions {
  readonly x: Int32Array;
  readonly y: Int32Array;
  /** In a model from `defineLattice`, a letter for each id. An id that is free has `.`, and x and y are 0. */
  readonly letters?: string;
}

/** The particles present at one moment. x is unwrapped: it does not jump at the period. */
export interface Positions {
  readonly ids: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Velocities, where the source has them. */
  readonly vx?: Float64Array;
  readonly vy?: Float64Array;
  /** Where the view moves: how far it has gone along the channel. x less this is the place in the window. */
  readonly stage?: Float64Array;
}

/** One tracer's stretch of one recording, in a stream that pools several. */
export interface Piece {
  readonly recording: string;
  /** The tracer's id or name in the file. In the stream, every piece's tracer has the same id. */
  readonly tracer: number | string;
  /** Its times in the stream, which are `delay` later than in the file. A warm-up moves `begin` on. */
  readonly begin: number;
  readonly end: number;
  readonly delay: number;
  readonly frames: number;
  /** The usual time between frames in whichever piece has them furthest apart, so that all sample the same lags. */
  readonly interval: number;
  /** Pieces that were filmed together have one group, as they are not independent. */
  readonly group: number;
  readonly window: readonly [number, number] | null;
}

interface Start<Model, Params, Configuration> extends Timed {
  readonly kind: 'start';
  readonly model: Model;
  readonly params: Readonly<Params>;
  /** The rules of a model from `defineLattice`. */
  readonly table?: RuleTable;
  readonly seed: number | null;
  /** The ids of the driven particles. Profiles are taken in the frame of the first. */
  readonly tracers: readonly number[];
  readonly configuration: Configuration;
  /** True when bath events are missing from the stream, so that only the tracer can be followed. */
  readonly partial?: boolean;
  /** Where recordings are pooled, the pieces that follow one another. Nothing moves from one to the next. */
  readonly pieces?: readonly Piece[];
  /** In the start that a measurement gets for one of those: which it is. */
  readonly piece?: Piece;
}

export type LatticeStart =
  Start<'ssep1d', Ssep1dParams, LatticePositions> | Start<'ssep2d', Ssep2dParams, LatticePositions>;
export type DisksStart = Start<'disks', DisksParams, Positions> & {
  /** Where there is a trap: for each tracer, the unwrapped x of its trap at time 0. */
  readonly trapOrigins?: readonly number[];
};
export type TrajectoryStart = Start<'trajectory', TrajectoryParams, Positions>;
export type ContinuumStart = DisksStart | TrajectoryStart;

/** Opens every stream, with all that is needed to follow it. */
export type StartEvent = LatticeStart | ContinuumStart;

/** A particle steps from (x, y) by (dx, dy). The K tracers are particles 0 to K − 1. */
export interface HopEvent extends Timed {
  readonly kind: 'hop';
  readonly particle: number;
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
}

/** A tracer steps from (x, y) by (dx, dy), and the particle that stood there takes its place. */
export interface ExchangeEvent extends Timed {
  readonly kind: 'exchange';
  /** The bath particle; of two tracers, the later one. */
  readonly particle: number;
  /**
   * Who steps: a tracer, unless rules of your own swap two bath particles. A source of your own may leave it out for
   * the first tracer.
   */
  readonly tracer?: number;
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
}

/** The particle at (x, y) turns `from` one letter `to` another. From `.` it is created, and to `.` it is removed. */
export interface ChangeEvent extends Timed {
  readonly kind: 'change';
  readonly particle: number;
  readonly x: number;
  readonly y: number;
  readonly dx: 0;
  readonly dy: 0;
  readonly from: string;
  readonly to: string;
  readonly tracer?: undefined;
}

interface Impact extends Timed {
  readonly particle: number;
  /** The centre of `particle`, with x in [0, length). */
  readonly x: number;
  readonly y: number;
  /** Its distance ahead of the tracer, in [−length/2, length/2). */
  readonly offset: number;
  /** The momentum that it gains. */
  readonly px: number;
  readonly py: number;
}

/** Two disks collide. `particle` is the lower id, so the tracer is never `other`. */
export interface CollisionEvent extends Impact {
  readonly kind: 'collision';
  readonly other: number;
}

/** A disk hits a wall. */
export interface WallEvent extends Impact {
  readonly kind: 'wall';
}

/** The tracer and a bath particle swap their order along x. It is regular if the tracer comes out ahead. */
export interface OvertakeEvent extends Timed {
  readonly kind: 'overtake';
  readonly particle: number;
  readonly regular: boolean;
}

/** The tracer's unwrapped position passes the whole number x. */
export interface CrossingEvent extends Timed {
  readonly kind: 'crossing';
  readonly particle: number;
  readonly x: number;
  readonly direction: 1 | -1;
}

/** All positions at one moment. It is the last event of its time. */
export interface FrameEvent extends Timed, Positions {
  readonly kind: 'frame';
}

/** Closes a stream at its final time. */
export interface EndEvent extends Timed {
  readonly kind: 'end';
}

/** What `ssep1d` and `ssep2d` emit. */
export type LatticeEvent = LatticeStart | HopEvent | ExchangeEvent | EndEvent;
/** What a model from `defineLattice` emits. */
export type AnyLatticeEvent = LatticeEvent | ChangeEvent;
/** What `trajectory` emits. */
export type TrajectoryEvent = TrajectoryStart | OvertakeEvent | FrameEvent | EndEvent;
/** What `disks` emits. */
export type DiskEvent = DisksStart | CollisionEvent | WallEvent | OvertakeEvent | CrossingEvent | FrameEvent | EndEvent;
export type ContinuumEvent = DiskEvent | TrajectoryEvent;
/** An event of any source. */
export type TracerEvent = AnyLatticeEvent | ContinuumEvent;
/** What happens between `start` and `end`. */
export type Transition<Event extends TracerEvent = TracerEvent> = Exclude<Event, StartEvent | EndEvent>;

export function isLatticeStart(start: StartEvent): start is LatticeStart {
  return !('ids' in start.configuration);
}

/** Operators keep a start event for the whole run, so nobody may change it under them. */
export function frozenStart<Event extends StartEvent>(start: Event): Event {
  Object.freeze(start.params);
  Object.freeze(start.tracers);
  Object.freeze(start.configuration);
  return Object.freeze(start);
}
