import { Code, type ContinuumBatch } from '../../events/batch.js';
import { continuumOf } from '../../events/geometry.js';
import type { ContinuumStart, DisksStart, StartEvent } from '../../events/types.js';
import { declarationOf } from '../../models/index.js';
import { wrongModel } from '../fold/fold.js';

export function disksStart(measurement: string, start: StartEvent): DisksStart {
  return declarationOf(start.model).impacts ? (start as DisksStart) : wrongModel(measurement, 'disks', start);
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
