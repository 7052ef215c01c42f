// The middle row is a backbone, and every second column a tooth. Particles can pass only by stepping into a tooth.
// tracerflow run pipelines/models/comb.ts --particles 100
import { defineLattice, definePipeline, diffusion, rowShare, velocity } from 'tracerflow';

const comb = defineLattice({
  name: 'comb',
  params: { length: 60, width: 7, particles: 50, p: 1.5, q: 0.5 },
  layout: ({ width }) => Array.from({ length: width }, (_, row) => (row === Math.floor(width / 2) ? '..' : '.x')),
  counts: ({ particles }) => ({ T: 1, o: particles }),
  rules: ({ p, q }) => ({
    'o. -> .o': 1,
    'T. -> .T': { right: p, left: q, up: 1, down: 1 },
  }),
});

export default definePipeline({
  model: comb,
  time: 3e5,
  measurements: { velocity: velocity(), diffusion: diffusion(), rowShare: rowShare() },
});
