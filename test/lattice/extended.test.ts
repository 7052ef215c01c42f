// Several tracers, free exchange rates and side hops, against the master equation.

import { density, diffusion, gap, rowShare, ssep1d, ssep2d, velocities, velocity, wallDensity } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { expectAgreement, finalResult, reference } from '../helpers.js';

const { cases, swapDistanceCases } = reference('extended');
const steady = [...cases, ...swapDistanceCases].filter(({ kind }) => kind === 'steady');
const OPERATORS = { velocity, velocities, diffusion, density, gap, rowShare, wallDensity };

async function expectSimulated(model, params, expected) {
  const names = Object.keys(expected).filter((name) => name in OPERATORS);
  const run = { ssep1d, ssep2d }[model](params, { seed: 1, time: 3e5 });
  const operators = Object.fromEntries(names.map((name) => [name, OPERATORS[name]()]));
  const { measurements } = await finalResult(run, operators, 1e3);
  for (const name of names) {
    const [ours, exact] = [[measurements[name]].flat(), [expected[name]].flat()];
    expect(ours.map(({ x, y }) => [x, y])).toEqual(exact.map(({ x, y }) => [x, y]));
    for (const [at, estimate] of ours.entries()) {
      const value = exact[at].value ?? exact[at];
      // Some 700 numbers are compared, so 4 errors would fail by chance too often.
      const bounds = { maxError: name === 'diffusion' ? 0.1 * value : 0.006, sigmas: 4.5 };
      expectAgreement(estimate, value, { ...bounds, label: `${name} ${at}` });
    }
  }
}

const exactly = (model, params) => predict(model, params, { method: 'exact' }).measurements;

describe.each(steady)('$name', ({ model, params, expected }) => {
  test('agrees with the reference', () => expectSimulated(model, params, expected));

  // Holes move above half filling, and particles up to it.
  test('agrees with the exact solution when the others move', () => {
    const { length, width = 1, particles, tracers = [{}] } = params;
    const holes = length * width - tracers.length - particles;
    const mirrored = { ...params, particles: holes === particles ? particles + 1 : holes };
    const { diffusion: _, ...exact } = exactly(model, mirrored);
    return expectSimulated(
      model,
      mirrored,
      Object.fromEntries(Object.entries(exact).filter(([name]) => name in expected)),
    );
  });
});

const three = [{ sideRate: 0.7 }, { p: 0.2, q: 1, tracerRow: 1 }, { sideRate: 1.5 }];
test.each([
  ['ssep2d', { length: 3, width: 3, particles: 2, sides: 'periodic', epsilon: 0.5, tracers: three }],
  ['ssep2d', { length: 3, width: 3, particles: 5, sides: 'periodic', epsilon: 0.5, tracers: three }],
  ['ssep2d', { length: 4, width: 4, particles: 13, sides: 'periodic', tracerRow: 4 }],
  ['ssep2d', { length: 3, width: 2, particles: 1, epsilon: 0.5, tracers: three, probeColumn: 0, lambda: 2 }],
  ['ssep2d', { length: 3, width: 2, particles: 3, epsilon: 0.5, tracers: three, probeColumn: 1 }],
  ['ssep1d', { length: 8, particles: 2, p: 2, pSwap: 0.3, qSwap: 1, swapDistance: 2, tracers: 2 }],
])('rules that the reference does not combine: %s %j', (model, params) => {
  const { diffusion: _, ...exact } = exactly(model, params);
  return expectSimulated(model, params, exact);
});
