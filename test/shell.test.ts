import fc from 'fast-check';
import { expect, test } from 'vitest';
import { axisList } from '../src/cli/flags/value-lists.js';
import { precisionList } from '../src/cli/flags.js';
import { jsonOrText, listItems } from '../src/shell.js';

test.each([
  [listItems, 'velocity,diffusion'],
  [listItems, 'id=Track ID,x=Position X (µm),frame=2'],
  [precisionList, 'velocity=1%,wake.density=0.01'],
  [axisList, 'epsilon=0.01,0.1,1:3,-2'],
  [axisList, 'length/particles=50/9,100/19'],
])('a list means the same with the spaces that PowerShell writes: $1', (parse, text) => {
  expect(parse(text.replaceAll(',', ' '))).toEqual(parse(text));
});

test('other spaces part nothing', () => {
  expect(['x=Position X', 'my rate=1%', '1 : 5', ' a b , c'].map(listItems)).toEqual([
    ['x=Position X'],
    ['my rate=1%'],
    ['1 : 5'],
    ['a b', 'c'],
  ]);
});

test('JSON is read as it always was, and also without its quotes', () => {
  const same = (value) => {
    const text = JSON.stringify([value]);
    expect(jsonOrText('--x', text)).toEqual(JSON.parse(text));
  };
  fc.assert(fc.property(fc.jsonValue(), same), { seed: 1 });
  expect(jsonOrText('--x', "{time: 2e2, sides: walls, of: [-1, 'a b', true, null]}")).toEqual({
    time: 200,
    sides: 'walls',
    of: [-1, 'a b', true, null],
  });
  expect(() => jsonOrText('--x', '[{x 1}]')).toThrow(/--x is not valid JSON .* as in "\[\{x: 0\}/);
});
