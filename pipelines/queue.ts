// How long is the queue that the tracer pushes?   tracerflow run pipelines/queue.ts --out queue
import { definePipeline, histogram, type LatticeState } from 'tracerflow';

function queueLength(state: LatticeState): number {
  let length = 0;
  while (state.occupied(length + 1)) length++;
  return length;
}

export default definePipeline({
  model: 'ssep2d',
  params: { width: 3, particles: 120, p: 1.9, q: 0.1 },
  time: 2e5,
  measurements: {
    queue: histogram(queueLength, { over: 'time', min: -0.5, max: 7.5, bins: 8, axis: 'particles in the queue' }),
  },
});
