import { type ContinuumBatch, type LatticeBatch, MOVE_MASK } from '../../events/batch.js';
import { forEachFrame } from '../../events/frames.js';
import { latticeOf, unitsOf } from '../../events/geometry.js';
import { STEP_X, stepperOf } from '../../events/lattice/grid.js';
import { type ContinuumStart, isLatticeStart, type LatticeStart, type TracerEvent } from '../../events/types.js';
import { tracerMayMove } from '../../models/lattice/certainties.js';
import { noOptions } from '../../models/parameters.js';
import { TIME } from '../../statistics/averages.js';
import { type Estimate, exactly } from '../../statistics/estimate.js';
import type { Fold, FoldFactory, Keep } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { refuseMixedTracers } from './follow-particle.js';

// All the tracers share one pass. A `velocity` for each would cost as many.

function onLattice(start: LatticeStart, keep: Keep): Fold<Estimate[], LatticeBatch> {
  const lattice = latticeOf(start);
  const { steps } = keep({ steps: new Float64Array(lattice.tracers.length) });
  return {
    needs: 'tracer',
    step(batch) {
      const { special, particle, move } = batch;
      for (let entry = 0; entry < special.length; entry++) {
        const id = stepperOf(batch, special[entry]);
        const [partner, step] = [particle[special[entry]], STEP_X[move[special[entry]] & MOVE_MASK]];
        if (id < steps.length) steps[id] += step;
        if (partner !== id && partner < steps.length) steps[partner] -= step;
      }
    },
    totals: () => steps.slice(),
    result: (averages) =>
      averages.ratiosTo(TIME, steps.length).map((estimate, id) => (tracerMayMove(lattice, id) ? estimate : exactly(0))),
  };
}

function onFrames(start: ContinuumStart, keep: Keep): Fold<Estimate[], ContinuumBatch> {
  const count = start.tracers.length;
  const places = new Map(start.tracers.map((id, place) => [id, place]));
  const { ids, x } = start.configuration;
  const { sums, lastX, lastTime } = keep({
    /** Each tracer's displacement, and then the time that each has taken. */
    sums: new Float64Array(2 * count),
    lastX: Float64Array.from(start.tracers, (id) => x[ids.indexOf(id)] ?? NaN),
    lastTime: new Float64Array(count).fill(start.time),
  });
  return {
    needs: 'tracer',
    step: (batch) =>
      forEachFrame(batch, (time, from, to) => {
        for (let row = from, unseen = count; row < to && unseen > 0; row++) {
          const place = places.get(batch.frames.ids[row]);
          if (place === undefined) continue;
          unseen--;
          if (!Number.isNaN(lastX[place])) {
            sums[place] += batch.frames.x[row] - lastX[place];
            sums[count + place] += time - lastTime[place];
          }
          [lastX[place], lastTime[place]] = [batch.frames.x[row], time];
        }
      }),
    totals: () => sums.slice(),
    result: (averages) =>
      averages.ratios(
        count,
        (place) => place,
        (place) => count + place,
      ),
  };
}

/**
 * Each tracer's mean velocity along x, as rows of `{ particle, value, error }` in the order of the tracers.
 *
 * @example ssep2d({ tracers: [{}, { p: 0.5, q: 1.5, tracerRow: 1 }] }, { time: 1e5 }).pipe(velocities())
 */
export function velocities(
  options?: Record<string, never>,
): Measurement<TracerEvent, (Estimate & { particle: number })[]> {
  noOptions('velocities', options);
  const factory: FoldFactory<(Estimate & { particle: number })[]> = (start, keep) => {
    refuseMixedTracers('velocities', start);
    const fold: Fold<Estimate[]> = isLatticeStart(start) ? onLattice(start, keep) : onFrames(start, keep);
    const { length, time } = unitsOf(start);
    return {
      ...fold,
      caption: { label: 'velocity of each tracer', unit: `${length} / ${time}`, axis: 'tracer' },
      result: (averages) => fold.result(averages).map((estimate, at) => ({ particle: start.tracers[at], ...estimate })),
    };
  };
  return measurement('velocities', factory, {
    insteadAtTimes: 'cumulants({ particle }) for each tracer',
    tracerSuffices: true,
  });
}
