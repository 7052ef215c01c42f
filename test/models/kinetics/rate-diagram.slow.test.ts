import { lastValueFrom } from 'rxjs';
import { defineLattice, velocity } from 'tracerflow';
import { expect, test } from 'vitest';

test('rules that overlap in too many ways are refused, and do not stall the start', async () => {
  const rules = { 'T. -> .T': 1 };
  let count = 0;
  const unlike = () => Math.sqrt(++count);
  for (const letter of 'abc')
    for (const between of ['', '*', '**', '***'])
      rules[`o${between}${letter} -> a${between}${letter}`] = {
        right: unlike(),
        left: unlike(),
        up: unlike(),
        down: unlike(),
      };
  const model = defineLattice({
    name: 'tangled',
    params: { length: 30, width: 9 },
    counts: { T: 1, o: 5, a: 5, b: 5, c: 5 },
    rules,
  });
  const run = async () => lastValueFrom(model({}, { time: 10, seed: 1 }).pipe(velocity()));
  await expect(run()).rejects.toThrow(/too many neighbourhoods/);
});
