// With what force does the bath resist a driven disk?   tracerflow run pipelines/impacts.ts
import { definePipeline, rate, velocity } from 'tracerflow';

export default definePipeline({
  model: 'disks',
  params: { length: 40, width: 2.4, particles: 10, force: 1 },
  measurements: {
    velocity: velocity(),
    // Force balance: this equals gamma × velocity − force.
    drag: rate((event) => (event.kind === 'collision' && event.particle === 0 ? event.px : 0), {
      unit: 'kT / diameter',
    }),
  },
});
