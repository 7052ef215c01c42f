import { InputError } from '../../errors.js';
import { type Batch, Code, type ContinuumBatch, type LatticeBatch } from '../../events/batch.js';
import { framePositions, nearestImage } from '../../events/frames.js';
import { type LatticeState, Occupancy } from '../../events/lattice/occupancy.js';
import {
  type AnyLatticeEvent,
  type ContinuumStart,
  type DiskEvent,
  isLatticeStart,
  type LatticeEvent,
  type Positions,
  type StartEvent,
  type TracerEvent,
} from '../../events/types.js';
import { type Fold, finiteNumber, type Scope } from './fold.js';

/** A frame as a measurement's function sees it. The arrays are valid only during the call. */
export interface FrameState extends Positions {
  /** The tracer's row in the arrays. */
  readonly tracer: number;
  /** How far ahead of the tracer the particle in `row` is, in [−length/2, length/2). */
  offset(row: number): number;
}

/** The configuration that goes with a kind of event. Where the kind is not known, as in a replay, it may be read as either. */
export type StateOf<Event extends TracerEvent> = [Event] extends [AnyLatticeEvent]
  ? LatticeState
  : [LatticeEvent] extends [Event]
    ? LatticeState & FrameState
    : [Event] extends [DiskEvent]
      ? FrameState & Required<Pick<Positions, 'vx' | 'vy'>>
      : FrameState;

export type StateFunction = (state: never) => number | boolean;

/** The value last seen, and since when. NaN while an imported tracer is out of view. */
export interface Reading {
  value: number;
  time: number;
}

/** A frame has no `occupied`, but a pipeline written for a lattice may be given any stream, and should be told so. */
function needsLattice(name: string): () => never {
  return () => {
    throw new InputError(
      `state.${name}() needs a lattice: here the state is a frame, with ids, x, y, tracer and offset()`,
    );
  };
}

const NO_LATTICE: LatticeState = { occupied: needsLattice('occupied'), at: needsLattice('at') };

function frameState(start: ContinuumStart, positions: Positions): FrameState | undefined {
  const tracer = positions.ids.indexOf(start.tracers[0]);
  const offset = (row: number): number => nearestImage(positions.x[row] - positions.x[tracer], start.params.length);
  return tracer < 0 ? undefined : Object.assign({ ...positions, tracer, offset }, NO_LATTICE);
}

/** The configuration of a start event. */
export function stateAt(start: StartEvent): LatticeState | FrameState | undefined {
  return isLatticeStart(start) ? new Occupancy(start) : frameState(start, start.configuration);
}

type Steps = Required<Pick<Fold<unknown>, 'step' | 'stepRow'>>;

/** A function of the configuration, followed through a stream. */
export interface Readings {
  /** Its value at the start. */
  first: number;
  /** Steps that visit the rows after which it has a new value; in the continuum, every frame. */
  follow(visit: (batch: Batch, row: number, value: number) => void): Steps;
}

/** On a lattice, `step` calls `read` again only when the tracer moves or a site that it read changes. */
export function readingsOf(start: StartEvent, owner: string, read: StateFunction, scope: Scope): Readings {
  const valueIn = (state: LatticeState | FrameState | undefined): number =>
    state ? finiteNumber(read(state as never), owner) : NaN;
  if (!isLatticeStart(start)) {
    return {
      first: valueIn(stateAt(start)),
      follow(visit) {
        const stepRow = (batch: ContinuumBatch, row: number): void => {
          if (batch.code[row] === Code.frame) visit(batch, row, valueIn(frameState(start, framePositions(batch, row))));
        };
        const step = (batch: ContinuumBatch): void => {
          for (let row = batch.code.indexOf(Code.frame); row >= 0; row = batch.code.indexOf(Code.frame, row + 1))
            stepRow(batch, row);
        };
        return { step, stepRow };
      },
    };
  }
  const occupancy = scope.sharedOccupancy?.(start) ?? new Occupancy(start);
  const last = Float64Array.of(valueIn(occupancy));
  return {
    first: last[0],
    follow(visit) {
      const stepRow = (batch: LatticeBatch, row: number): void => {
        const value = valueIn(occupancy);
        if (value === last[0]) return;
        last[0] = value;
        visit(batch, row, value);
      };
      const step = (batch: LatticeBatch): void => {
        const { count } = batch;
        for (let row = 0; row < count; row++) {
          row = occupancy.applyUntilChange(batch, row, count);
          if (row === count) return;
          occupancy.forgetReads();
          stepRow(batch, row);
        }
      };
      return { step, stepRow };
    },
  };
}

/**
 * Tells `hold` how long each value of a function of the configuration lasted. In the continuum a frame's value stands
 * for half of the time to each neighbouring frame. `pending` is the time that the last value has not yet been given.
 */
export function observe(
  start: StartEvent,
  readings: Readings,
  { conditional }: Scope,
  last: Reading,
  hold: (value: number, duration: number) => void,
): Steps & { pending(time: number): number } {
  const onLattice = isLatticeStart(start);
  const shareOfNext = onLattice || conditional ? 0 : 0.5;
  if (onLattice || last.time === start.time) last.value = readings.first;
  return {
    ...readings.follow((batch, row, value) => {
      const interval = batch.time[row] - last.time;
      if (!Number.isNaN(last.value)) hold(last.value, (1 - shareOfNext) * interval);
      if (shareOfNext > 0 && !Number.isNaN(value)) hold(value, shareOfNext * interval);
      last.value = value;
      last.time = batch.time[row];
    }),
    pending: (time) => (onLattice ? time - last.time : 0),
  };
}
