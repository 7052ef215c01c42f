import { unitsOf } from '../events/geometry.js';
import { isLatticeStart, type LatticeStart, type StartEvent, type TracerEvent } from '../events/types.js';
import { type Estimate, exactly } from '../statistics/estimate.js';
import { addStep, diffusionConstant, startSpreading } from '../statistics/spreading.js';
import type { Fold, Keep } from './fold/fold.js';
import { memoryTimeOf, shortestBlock, tracerRate } from './fold/time-scales.js';
import { followTracer, startingPlace } from './fold/tracer-motion.js';
import { type Measurement, measurement } from './measure.js';

function onLattice(start: LatticeStart, keep: Keep): Fold<Estimate> {
  const place = startingPlace(start);
  const state = keep({ place, origin: start.time, samples: 0, sampledX: place.x, spreading: startSpreading() });
  const lag = shortestBlock(start);
  const stuck = tracerRate(start) < 1e-15;
  const sampleBefore = (time: number): void => {
    while (!stuck && state.origin + (state.samples + 1) * lag < time) {
      addStep(state.spreading, state.place.x - state.sampledX, lag);
      state.sampledX = state.place.x;
      state.samples++;
    }
  };
  return {
    needs: 'any',
    step: followTracer(start, state.place, sampleBefore),
    totals(time) {
      sampleBefore(time);
      return state.spreading.totals.slice();
    },
    result: (averages) => (tracerRate(start) === 0 ? exactly(0) : diffusionConstant(averages, memoryTimeOf(start))),
  };
}

function onFrames(start: StartEvent, keep: Keep): Fold<Estimate> {
  const { place, spreading } = keep({ place: startingPlace(start), spreading: startSpreading() });
  return {
    needs: 'any',
    step: followTracer(start, place, (time, x) => {
      if (!Number.isNaN(place.x)) addStep(spreading, x - place.x, time - place.time);
    }),
    totals: () => spreading.totals.slice(),
    result: (averages) => diffusionConstant(averages, memoryTimeOf(start)),
  };
}

/**
 * The tracer's long-time diffusion constant about its drift, lim Var(x)/2t.
 *
 * @example ssep1d({ epsilon: 1 }, { time: 1e5 }).pipe(diffusion())
 */
export function diffusion(): Measurement<TracerEvent, Estimate> {
  return measurement('diffusion', (start, keep) => {
    const units = unitsOf(start);
    const fold = isLatticeStart(start) ? onLattice(start, keep) : onFrames(start, keep);
    return { ...fold, caption: { label: 'tracer diffusion constant', unit: `${units.length}² / ${units.time}` } };
  });
}
