import { InputError } from '../../errors.js';
import { type Batch, type LatticeBatch, MOVE_BITS } from '../../events/batch.js';
import { forEachFrame, rowOf } from '../../events/frames.js';
import { Grid, tracerStep } from '../../events/grid.js';
import { isLatticeStart, type StartEvent } from '../../events/types.js';

/** The tracer's last known place. */
export interface Whereabouts {
  /** Its unwrapped x; NaN until an imported tracer first appears. */
  x: number;
  time: number;
  /** Its lattice cell. */
  cell: number;
}

export function startingPlace(start: StartEvent): Whereabouts {
  const { time } = start;
  if (isLatticeStart(start)) {
    const { x, y } = start.configuration;
    return { x: x[0], time, cell: new Grid(start).cell(x[0], y[0]) };
  }
  const { ids, x } = start.configuration;
  return { x: x[ids.indexOf(start.tracers[0])] ?? NaN, time, cell: 0 };
}

/**
 * Returns a step that keeps `place` up to date, and just before each change calls `onMove` with the time and the new x.
 * On a lattice that is at each of the tracer's moves; in the continuum, at each frame that holds the tracer.
 */
export function followTracer(
  start: StartEvent,
  place: Whereabouts,
  onMove: (time: number, x: number) => void,
): (batch: Batch) => void {
  const moveTo = (time: number, x: number): void => {
    onMove(time, x);
    place.x = x;
    place.time = time;
  };
  const grid = isLatticeStart(start) ? new Grid(start) : undefined;
  const followHops = (batch: LatticeBatch, on: Grid): void => {
    const { special, move, time } = batch;
    for (let entry = 0; entry < special.length; entry++) {
      const row = special[entry];
      const step = tracerStep(batch, row);
      if (step === 0) continue;
      if (move[row] >> MOVE_BITS !== place.cell) {
        throw new InputError(
          `the tracer cannot be followed: some of its moves before time ${time[row]} were filtered away or changed`,
        );
      }
      place.cell = on.destination(move[row]);
      moveTo(time[row], place.x + step);
    }
  };
  return (batch) => {
    if (batch.kind === 'lattice') return followHops(batch, grid as Grid);
    forEachFrame(batch, (time, from, to) => {
      const row = rowOf(batch.frames.ids, start.tracers[0], from, to);
      if (row >= 0) moveTo(time, batch.frames.x[row]);
    });
  };
}
