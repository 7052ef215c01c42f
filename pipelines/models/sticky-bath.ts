// Neighbours in the bath attract with an energy of `bond` kT. The hop rates obey detailed balance.
// tracerflow run pipelines/models/sticky-bath.ts --bond 1
import { defineLattice, definePipeline, density, velocity } from 'tracerflow';

const bathAmong = (...letters: string[]): number => letters.filter((letter) => letter === 'o').length;

const stickyBath = defineLattice({
  name: 'sticky-bath',
  params: { length: 60, width: 7, particles: 120, p: 1.6, q: 0.4, bond: 1.5, epsilon: 0 },
  counts: ({ particles }) => ({ T: 1, o: particles }),
  rules: ({ p, q, bond, epsilon }) => ({
    'o. -> .o': (at) => {
      const before = bathAmong(at(-1), at(0, 1), at(0, -1));
      const after = bathAmong(at(2), at(1, 1), at(1, -1));
      return Math.exp((bond * (after - before)) / 2);
    },
    'T. -> .T': { right: p, left: q },
    'To -> oT': { right: epsilon * p, left: epsilon * q },
  }),
});

export default definePipeline({
  model: stickyBath,
  time: 1e5,
  measurements: { velocity: velocity(), density: density() },
});
