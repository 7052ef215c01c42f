import { InputError } from '../../errors.js';
import type { Batch } from '../../events/batch.js';
import { Code } from '../../events/batch.js';
import { framePositions, nearestImage } from '../../events/frames.js';
import { type LatticeState, Occupancy } from '../../events/lattice-state.js';
import {
  type ContinuumStart,
  isLatticeStart,
  type LatticeEvent,
  type Positions,
  type StartEvent,
  type TracerEvent,
} from '../../events/types.js';
import { finiteNumber } from './fold.js';

/** A frame as a measurement's function sees it. The arrays are valid only during the call. */
export interface FrameState extends Positions {
  /** The tracer's row in the arrays. */
  readonly tracer: number;
  /** How far ahead of the tracer the particle in `row` is, in [−length/2, length/2). */
  offset(row: number): number;
}

/** The configuration that goes with a kind of event. */
export type StateOf<Event extends TracerEvent> = [Event] extends [LatticeEvent] ? LatticeState : FrameState;

/** The value last seen, and since when. NaN while an imported tracer is out of view. */
export interface Reading {
  value: number;
  time: number;
}

/** Not in the type, but a lattice's pipeline file may be given to any stream. */
function occupied(): never {
  throw new InputError(
    'state.occupied() needs a lattice: here the state is a frame, with ids, x, y, tracer and offset()',
  );
}

function frameState(start: ContinuumStart, positions: Positions): FrameState | undefined {
  const tracer = positions.ids.indexOf(start.tracers[0]);
  const offset = (row: number): number => nearestImage(positions.x[row] - positions.x[tracer], start.params.length);
  return tracer < 0 ? undefined : Object.assign({ ...positions, tracer, offset }, { occupied });
}

/**
 * Follows a function of the configuration, and tells `hold` how long each of its values lasted. On a lattice it is
 * called again only when the tracer moves or a site that it read changes. In the continuum each frame's value stands
 * for half of the time to each neighbouring frame. `pending` is the time that the last value has not yet been given.
 */
export function observe(
  start: StartEvent,
  owner: string,
  read: (state: never) => number | boolean,
  last: Reading,
  hold: (value: number, duration: number) => void,
): { step(batch: Batch): void; pending(time: number): number } {
  const valueIn = (state: LatticeState | FrameState | undefined): number =>
    state ? finiteNumber(read(state as never), owner) : NaN;
  if (isLatticeStart(start)) {
    const occupancy = new Occupancy(start);
    last.value = valueIn(occupancy);
    return {
      step(batch) {
        if (batch.kind !== 'lattice') return;
        const { count } = batch;
        for (
          let row = occupancy.applyUntilChange(batch, 0, count);
          row < count;
          row = occupancy.applyUntilChange(batch, row + 1, count)
        ) {
          occupancy.forgetReads();
          const value = valueIn(occupancy);
          if (value === last.value) continue;
          hold(last.value, batch.time[row] - last.time);
          last.value = value;
          last.time = batch.time[row];
        }
      },
      pending: (time) => time - last.time,
    };
  }
  if (last.time === start.time) last.value = valueIn(frameState(start, start.configuration));
  return {
    step(batch) {
      if (batch.kind !== 'continuum') return;
      for (let row = batch.code.indexOf(Code.frame); row >= 0; row = batch.code.indexOf(Code.frame, row + 1)) {
        const value = valueIn(frameState(start, framePositions(batch, row)));
        for (const side of [last.value, value]) if (!Number.isNaN(side)) hold(side, (batch.time[row] - last.time) / 2);
        last.value = value;
        last.time = batch.time[row];
      }
    },
    pending: () => 0,
  };
}
