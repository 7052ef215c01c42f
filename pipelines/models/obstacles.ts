// No rule moves an x. Each replica draws its own obstacles, and a strong force holds the tracer against them.
// tracerflow run pipelines/models/obstacles.ts --replicas 8
import { defineLattice, definePipeline, density, velocity } from 'tracerflow';

const frozenObstacles = defineLattice({
  name: 'obstacles',
  params: { length: 60, width: 7, sides: 'periodic', obstacles: 20, particles: 40, force: 1 },
  counts: ({ obstacles, particles }) => ({ T: 1, x: obstacles, o: particles }),
  rules: ({ force }) => ({
    'o. -> .o': 1,
    'T. -> .T': { right: Math.exp(force / 2), left: Math.exp(-force / 2), up: 1, down: 1 },
  }),
});

export default definePipeline({
  model: frozenObstacles,
  time: 5e4,
  measurements: { velocity: velocity(), bath: density({ of: 'o' }), obstacles: density({ of: 'x' }) },
});
