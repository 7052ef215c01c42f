import { InputError } from '../../errors.js';
import { Code, type ContinuumBatch } from '../../events/batch.js';
import { continuumOf } from '../../events/geometry.js';
import type { ContinuumStart, DisksStart, StartEvent } from '../../events/types.js';
import { isBrownian } from '../../models/disks/tracers.js';
import { declarationOf } from '../../models/index.js';
import { wrongModel } from '../fold/fold.js';

export function disksStart(measurement: string, start: StartEvent): DisksStart {
  return declarationOf(start.model).impacts ? (start as DisksStart) : wrongModel(measurement, 'disks', start);
}

/** For a count that grows without limit as a Brownian step shrinks. */
export function inertialStart(measurement: string, given: StartEvent): DisksStart {
  const start = disksStart(measurement, given);
  if (!isBrownian(start.params)) return start;
  throw new InputError(
    `${measurement} has no meaning with the brownian integrator, whose counts of collisions and crossings depend on dt; overtakeRate has`,
  );
}

/** Whether the geometry rules out overtakes, so that a count of none is exact and not merely small. */
export function cannotOvertake(start: ContinuumStart): boolean {
  const { singleFile = false, alone = false } = continuumOf(start);
  return singleFile || (alone && start.tracers.length === 1);
}

/** Adds to `counts` the events of a kind that has a direction: first those that go forwards, then the others. */
export function countByDirection(
  { code, other }: ContinuumBatch,
  kind: typeof Code.overtake | typeof Code.crossing,
  counts: Float64Array,
): void {
  for (let row = code.indexOf(kind); row >= 0; row = code.indexOf(kind, row + 1)) counts[other[row] > 0 ? 0 : 1]++;
}

export function isTracerCollision({ code, particle }: ContinuumBatch, row: number, tracer: number): boolean {
  return code[row] === Code.collision && particle[row] === tracer;
}
