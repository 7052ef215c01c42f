import { unitsOf } from '../events/geometry.js';
import { isLatticeStart, type TracerEvent } from '../events/types.js';
import { TIME } from '../statistics/averages.js';
import { type Estimate, exactly } from '../statistics/estimate.js';
import { tracerRate } from './fold/time-scales.js';
import { followTracer, startingPlace } from './fold/tracer-motion.js';
import { type Measurement, measurement } from './measure.js';

/**
 * The tracer's mean velocity: its unwrapped displacement over the time. For disks that is raw time; multiply by γ
 * for lattice time.
 *
 * @example ssep2d({}, { time: 1e5 }).pipe(warmUp(1e4), velocity())
 */
export function velocity(): Measurement<TracerEvent, Estimate> {
  return measurement('velocity', (start, keep) => {
    const state = keep({ place: startingPlace(start), displacement: 0, timeInView: 0 });
    const { place } = state;
    const units = unitsOf(start);
    return {
      needs: 'any',
      caption: { label: 'tracer velocity', unit: `${units.length} / ${units.time}` },
      step: followTracer(start, place, (time, x) => {
        if (Number.isNaN(place.x)) return;
        state.displacement += x - place.x;
        state.timeInView += time - place.time;
      }),
      totals: () => Float64Array.of(state.displacement, state.timeInView),
      result(averages) {
        if (!isLatticeStart(start)) return averages.ratio(0, 1);
        return tracerRate(start) === 0 ? exactly(0) : averages.ratio(0, TIME);
      },
    };
  });
}
