// A measurement with a memory: the correlation of the tracer's successive steps. It is negative, as the hole that
// the tracer leaves behind invites it back.   tracerflow run pipelines/memory.ts
import { defineMeasurement, definePipeline, diffusion } from 'tracerflow';

const stepCorrelation = defineMeasurement({
  needs: 'tracer',
  start: () => ({ lastStep: 0, products: 0, pairs: 0 }),
  step(state, event) {
    if (event.kind !== 'hop' || event.particle !== 0) return;
    if (state.lastStep !== 0) state.pairs++;
    state.products += state.lastStep * event.dx;
    state.lastStep = event.dx;
  },
  totals: ({ products, pairs }) => ({ products, pairs }),
  result: (_, statistics) => statistics.ratio('products', 'pairs'),
});

export default definePipeline({
  model: 'ssep2d',
  params: { length: 30, particles: 110, p: 1, q: 1 },
  time: 2e5,
  measurements: { stepCorrelation, diffusion: diffusion() },
});
