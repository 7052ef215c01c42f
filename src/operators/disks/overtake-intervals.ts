import { Code, type ContinuumBatch } from '../../events/batch.js';
import type { DiskEvent } from '../../events/types.js';
import { noOptions } from '../../models/parameters.js';
import type { Averages } from '../../statistics/averages.js';
import type { Estimate } from '../../statistics/estimate.js';
import { type Measurement, measurement } from '../measure.js';
import { inertialStart, isTracerCollision } from './counting.js';

/** The intervals between two overtakes of given kinds, in the paper's symbols. */
export interface IntervalCounts {
  /** How many there were. */
  o: number;
  /** The tracer's collisions in all of them. */
  N: number;
  /** N/o. */
  n: Estimate;
}

/** Intervals by the overtakes that open and close them: `ri` opens with a regular one and closes with an irregular. */
export interface OvertakeIntervals extends Record<'rr' | 'ri' | 'ir' | 'ii', IntervalCounts> {
  /** (o_rr + o_ir)/(N_rr + N_ir), which the paper takes for p ε. */
  regularTerm: Estimate;
  /** o_ri/N_ri, which it takes for q ε. */
  irregularTerm: Estimate;
  /** Their mean: ε^HD as printed (eq. 69). It grows with the length, and does not give the paper's own table. */
  printedEpsilon: Estimate;
}

// The totals are o for the four kinds, then N for them, then the two sums of the regular term.
const [RR, RI, IR, II] = [0, 1, 2, 3];
const COLLISIONS = 4;
const [REGULAR_INTERVALS, REGULAR_COLLISIONS] = [8, 9];
const NONE_YET = -1;

function summarise(averages: Averages): OvertakeIntervals {
  const counts = (kind: number): IntervalCounts => ({
    o: averages.total(kind),
    N: averages.total(COLLISIONS + kind),
    n: averages.ratio(COLLISIONS + kind, kind),
  });
  return {
    rr: counts(RR),
    ri: counts(RI),
    ir: counts(IR),
    ii: counts(II),
    regularTerm: averages.ratio(REGULAR_INTERVALS, REGULAR_COLLISIONS),
    irregularTerm: averages.ratio(RI, COLLISIONS + RI),
    printedEpsilon: averages.estimate(
      (total) => (total(REGULAR_INTERVALS) / total(REGULAR_COLLISIONS) + total(RI) / total(COLLISIONS + RI)) / 2,
    ),
  };
}

/**
 * Cuts the run at each overtake, and counts the tracer's collisions in between, as the paper does for two disks. The
 * open intervals at the two ends are left out. For ε^HD, prefer `overtakesPerCollision`.
 *
 * @example disks({ length: 50, width: 2.1, particles: 1 }, { time: 1e6 }).pipe(overtakeIntervals())
 */
export function overtakeIntervals(...none: []): Measurement<DiskEvent, OvertakeIntervals> {
  noOptions('overtakeIntervals', ...none);
  return measurement('overtakeIntervals', (start, keep) => {
    const [tracer] = inertialStart('overtakeIntervals', start).tracers;
    const state = keep({ sums: new Float64Array(2 * COLLISIONS), opening: NONE_YET, collisions: 0 });
    const { sums } = state;
    /** `closing` is 0 for a regular overtake and 1 for an irregular one. */
    const cut = (closing: number): void => {
      if (state.opening !== NONE_YET) {
        sums[2 * state.opening + closing]++;
        sums[COLLISIONS + 2 * state.opening + closing] += state.collisions;
      }
      state.opening = closing;
      state.collisions = 0;
    };
    return {
      needs: 'tracer',
      caption: { label: 'intervals between overtakes' },
      step(batch: ContinuumBatch) {
        for (let row = 0; row < batch.count; row++) {
          if (batch.code[row] === Code.overtake) cut(batch.other[row] > 0 ? 0 : 1);
          else if (isTracerCollision(batch, row, tracer)) state.collisions++;
        }
      },
      totals: () => Float64Array.of(...sums, sums[RR] + sums[IR], sums[COLLISIONS + RR] + sums[COLLISIONS + IR]),
      result: summarise,
    };
  });
}
