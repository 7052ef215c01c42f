import fc from 'fast-check';
import { expect, it } from 'vitest';
import { axisList, valueList } from '../../../src/cli/flags/value-lists.js';
import { InputError } from '../../../src/errors.js';

it('reads lists, ranges and parameters that change together', () => {
  expect(valueList('-5,1:3,1:0:-0.5,1e-7:2e-7:1e-7,euler')).toEqual([-5, 1, 2, 3, 1, 0.5, 0, 1e-7, 2e-7, 'euler']);
  expect(valueList('0,0.1:100:x10,1:10:x2')).toEqual([0, 0.1, 1, 10, 100, 1, 2, 4, 8]);
  expect(axisList('length/particles=5/1,9/2', axisList('tracer-row=1'))).toEqual([
    [{ tracerRow: 1 }],
    [
      { length: 5, particles: 1 },
      { length: 9, particles: 2 },
    ],
  ]);
});

it('gives a range the decimals that a user would type, and both its ends', () => {
  const whole = (min, max) => fc.integer({ min, max });
  const property = fc.property(
    whole(-999, 999),
    whole(1, 99),
    whole(0, 50),
    whole(0, 9),
    (from, step, steps, shift) => {
      const typed = (index) => `${from + index * step}e-${shift}`;
      const expected = Array.from({ length: steps + 1 }, (_, index) => Number(typed(index)));
      expect(valueList(`${typed(0)}:${typed(steps)}:${step}e-${shift}`)).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 1 });
});

it.each([
  'p',
  'p=',
  '=1',
  'p=1:2:0',
  'p=2:1',
  'p=1:x',
  'p=1:2:3:4',
  'p=0:1:1e-9',
  'p=0:1e999',
  'p/q=1',
  'p=0:1:x2',
  'p=1:2:x1',
  'p=1:2:x',
])('refuses %s', (text) => {
  expect(() => axisList(text)).toThrow(InputError);
});
