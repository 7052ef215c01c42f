// Particles land on empty sites and leave again, so the bath forgets the tracer's wake.
// tracerflow run pipelines/models/adsorption.ts --desorb 0.01
import { defineLattice, definePipeline, density, rate, velocity } from 'tracerflow';

const adsorption = defineLattice({
  name: 'adsorption',
  params: { length: 60, width: 5, p: 3, q: 0.2, adsorb: 0.02, desorb: 0.04 },
  counts: { T: 1 },
  rules: ({ p, q, adsorb, desorb }) => ({
    'o. -> .o': 1,
    '. -> o': adsorb,
    'o -> .': desorb,
    'T. -> .T': { right: p, left: q },
  }),
});

export default definePipeline({
  model: adsorption,
  time: 1e5,
  measurements: {
    velocity: velocity(),
    density: density(),
    landings: rate((event) => event.kind === 'change' && event.from === '.'),
  },
});
