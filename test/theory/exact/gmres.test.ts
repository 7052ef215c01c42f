import { predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { gmres } from '../../../src/theory/exact/gmres.js';
import { expectClose } from '../helpers.js';

test('the solver gives up on a system without a solution', () => {
  const system = {
    rightSide: Float64Array.of(1, 1),
    multiply: ([first], into) => into.set([first, 0]),
    precondition() {},
    normalise() {},
    scale: () => 1,
    entries: 1,
  };
  expect(() => gmres(system, new Float64Array(2))).toThrow(/did not converge/);
});

test('exact solves a long, dilute ring, whose slow modes defeat plain iteration', () => {
  const params = { length: 150, particles: 2, p: 1.02, q: 1, epsilon: 0 };
  const [exact, gaps] = ['exact', 'zero-range'].map((method) => predict('ssep1d', params, { method }).measurements);
  expectClose(exact.velocity.value, gaps.velocity.value);
  for (const [site, { value }] of exact.density.entries()) expectClose(value, gaps.density[site].value);
});
