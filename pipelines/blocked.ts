// How often is the tracer blocked, and how often does it swap?   tracerflow run pipelines/blocked.ts
import { definePipeline, rate, timeAverage, velocity } from 'tracerflow';

export default definePipeline({
  model: 'ssep1d',
  params: { length: 200, particles: 60, epsilon: 0.05 },
  measurements: {
    velocity: velocity(),
    swaps: rate((event) => event.kind === 'exchange'),
    blocked: timeAverage((state) => state.occupied(1)),
  },
});
