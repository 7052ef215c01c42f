import { InputError, ssep1d, ssep2d } from 'tracerflow';
import { expect, test } from 'vitest';
import { ssep1dModel, ssep2dModel } from '../../src/models/lattice.js';

test('a new parameter at its default stays out of the parameters', () => {
  const defaults = { tracers: [{}], initial: 'uniform' };
  expect(ssep1dModel.parse({ ...defaults, swapDistance: 1 })).toStrictEqual(ssep1dModel.parse({}));
  expect(JSON.stringify(ssep2dModel.parse({ ...defaults, sideRate: 0, sides: 'walls', epsilon: 0 }))).toBe(
    '{"length":81,"width":5,"particles":150,"p":1.5,"q":0.5,"tracerRow":3}',
  );
});

test.each([
  [() => ssep1d({ tracers: [{ x: 3 }, { x: 3 }] }), /tracers 0 and 1 both start at x = 3/],
  [() => ssep1d({ length: 5, particles: 0, tracers: 6 }), /tracers must be at most 5/],
  [() => ssep1d({ length: 5, particles: 3, tracers: 3 }), /particles must be at most 2, as the tracers take 3/],
  [() => ssep1d({ tracers: 1e9 }), /tracers must be a count from 1 to 10000/],
  [() => ssep1d({ tracers: [] }), /tracers must be a count/],
  [() => ssep1d({ tracers: [{}, { pswap: 1 }] }), /tracers\[1\]: a tracer has no parameter "pswap"; it takes x, p/],
  [() => ssep1d({ tracers: [{ p: -1 }] }), /tracers\[0\]: p must be a number from 0/],
  [() => ssep1d({ tracers: [3] }), /tracers\[0\]: .* an object; got 3/],
  [() => ssep1d({ tracers: [{ x: 500 }] }), /tracers\[0\]: x must be .* 0 to 499/],
  [() => ssep2d({ tracers: [{ tracerRow: 6 }] }), /tracers\[0\]: tracerRow must be .* the width/],
  [() => ssep1d({ tracers: 200, p: 1e6 }), /sum of the tracers' rates/],
  [() => ssep1d({ length: 2, particles: 1, swapDistance: 2 }), /length must be at least 3 with swapDistance 2/],
  [() => ssep2d({ swapDistance: 2 }), /ssep2d has no parameter "swapDistance"/],
  [() => ssep2d({ sides: 'periodic', probeColumn: 1 }), /periodic sides have none/],
  [() => ssep1d({ initial: 'step' }), /initial must be uniform, even/],
  [() => ssep1d({ initial: { ahead: 100 } }), /ahead must be from 0 to 99/],
  [() => ssep1d({ length: 8, particles: 6, initial: { ahead: 2 } }), /ahead must be from 3 to 4/],
  [() => ssep1d({ initial: { x: [1, 1] } }), /x = 1: it is listed twice/],
  [() => ssep1d({ initial: { x: [0] } }), /x = 0: a tracer starts there/],
  [() => ssep1d({ initial: { x: [-1] } }), /x runs from 0 to 499/],
  [() => ssep1d({ particles: 3, initial: { x: [1] } }), /particles must be 1, the number of sites in initial/],
  [() => ssep2d({ initial: { x: [1] } }), /needs a y/],
])('bad input %# is refused by name', (make, message) => {
  expect(make).toThrow(message);
  expect(make).toThrow(InputError);
});

test.each([
  [{ tracers: 2 }, true],
  [{ tracers: [{ x: 0 }, { x: 3, pSwap: 1 }, { x: 5 }] }, true],
  [{ tracers: [{ x: 8 }, { x: 0 }, { x: 1 }] }, false],
  [{ tracers: [{}, { qSwap: 0.1 }] }, false],
  [{ tracers: 2, initial: 'even' }, false],
  [{ tracers: 2, particles: 0 }, false],
])('whether the steady state of %j depends on the seed: %s', (params, warns) => {
  const warnings = [];
  ssep1d({ length: 9, particles: 3, epsilon: 0, ...params }, { onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual(warns ? [expect.stringContaining('depends on the seed')] : []);
});
