import {
  defineMeasurement,
  definePipeline,
  type Estimate,
  type LatticeEvent,
  type Measurement,
  type Profile,
} from 'tracerflow';

export const FARTHEST = 16;

export type Distances = { mean: Estimate; shares: Profile };

/**
 * The distance between the two tracers, whichever leads. A bound pair may never change places, so half of `gap` would
 * stay unvisited, and leave whatever is derived from it not converged.
 */
const distance: Measurement<LatticeEvent, Distances> = defineMeasurement({
  needs: 'tracer',
  start: ({ params, configuration: { x }, time }) => ({
    length: params.length,
    ahead: (x[1] - x[0] + params.length) % params.length,
    since: time,
    sums: { time: 0, distance: 0, timeAt: new Float64Array(FARTHEST) },
  }),
  step(state, event) {
    if (event.kind !== 'hop' && event.kind !== 'exchange') return;
    const [apart, held] = [Math.min(state.ahead, state.length - state.ahead), event.time - state.since];
    state.sums.time += held;
    state.sums.distance += apart * held;
    if (apart <= FARTHEST) state.sums.timeAt[apart - 1] += held;
    state.since = event.time;
    state.ahead += (event.kind === 'hop' ? event.particle : event.tracer) ? event.dx : -event.dx;
  },
  totals: ({ sums }) => sums,
  result: (_, statistics): Distances => ({
    mean: statistics.ratio('distance', 'time'),
    shares: statistics.ratio('timeAt', 'time').map((share, index) => ({ x: index + 1, ...share })),
  }),
});

export default definePipeline({ model: 'ssep1d', params: { tracers: 2 }, measurements: { distance } });
