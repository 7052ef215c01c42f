// The tracer runs to the right as R and to the left as L, and turns round at the rate `tumble`.
// tracerflow run pipelines/models/active-tracer.ts --tumble 0.05
import { defineLattice, definePipeline, density, diffusion, given, velocity } from 'tracerflow';

const activeTracer = defineLattice({
  name: 'active-tracer',
  params: { length: 60, width: 5, particles: 100, speed: 3, tumble: 0.2 },
  counts: ({ particles }) => ({ R: 1, o: particles }),
  rules: ({ speed, tumble }) => ({
    'o. -> .o': 1,
    'R. -> .R': { right: speed },
    'L. -> .L': { left: speed },
    'R -> L': tumble,
    'L -> R': tumble,
  }),
});

export default definePipeline({
  model: activeTracer,
  time: 2e5,
  measurements: {
    diffusion: diffusion(),
    runSpeed: given((state) => state.at(0) === 'R', velocity()),
    wake: given((state) => state.at(0) === 'R', density()),
  },
});
