import { predict } from 'tracerflow/theory';
import { describe, test } from 'vitest';
import { expectSimulated, isQuick, steady } from './extended-rules.js';

const exactly = (model, params) => predict(model, params, { method: 'exact' }).measurements;

const three = [{ sideRate: 0.7 }, { p: 0.2, q: 1, tracerRow: 1 }, { sideRate: 1.5 }];

describe.each(steady.filter((each) => !isQuick(each)))('$name', ({ model, params, expected }) => {
  test('agrees with the reference', () => expectSimulated(model, params, expected));
});

describe.each(steady)('$name', ({ model, params, expected }) => {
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
