import { expect, test } from 'vitest';
import { ssep1dModel, ssep2dModel } from '../../../src/models/lattice.js';

// Each beside the slowest mode of its master equation.
test.each([
  [ssep1dModel, { length: 9, particles: 4, p: 1, q: 1, pSwap: 0.01, qSwap: 0.01, tracers: 2 }, 211],
  [ssep1dModel, { length: 12, particles: 5, p: 1.6, q: 0.4, pSwap: 0.5, qSwap: 1.25 }, 2.8],
  [ssep2dModel, { length: 3, width: 3, particles: 4, sideRate: 0.02 }, 101],
  [ssep2dModel, { length: 3, width: 3, particles: 4, sideRate: 0.02, sides: 'periodic' }, 34],
])('relaxation time %# is near the exact one', (model, params, exact) => {
  expect(Math.abs(Math.log(model.relaxationTime(model.parse(params)) / exact))).toBeLessThan(0.3);
});
