// The bath hops at its own rate, and with a bias it flows. The tracer swaps with it at the rate `swap`.
// tracerflow run pipelines/models/slow-bath.ts --bias -0.5
import { bathCurrent, defineLattice, definePipeline, density, velocity } from 'tracerflow';

const slowBath = defineLattice({
  name: 'slow-bath',
  params: { length: 60, width: 5, particles: 90, p: 1.5, q: 0.5, bath: 0.05, bias: 0, swap: 0 },
  counts: ({ particles }) => ({ T: 1, o: particles }),
  rules: ({ p, q, bath, bias, swap }) => ({
    'o. -> .o': { right: bath * (1 + bias), left: bath * (1 - bias), up: bath, down: bath },
    'T. -> .T': { right: p, left: q },
    'To -> oT': { right: swap, left: swap },
  }),
});

export default definePipeline({
  model: slowBath,
  time: 3e5,
  measurements: { velocity: velocity(), density: density(), bathCurrent: bathCurrent() },
});
