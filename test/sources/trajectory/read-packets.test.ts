import { lastValueFrom, take, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { trajectory } from '../../../src/sources/trajectory.js';
import { dumpFrame, range, saved } from './helpers.js';

test('the source is cold and lazy: a fault far into the file is not reached', async () => {
  const frames = range(20_000).map((step) => dumpFrame(step, [[1, 0, 0]]));
  const source = trajectory(saved(`${frames.join('')}nonsense\n`), { tracer: 1 });
  const head = () => lastValueFrom(source.pipe(take(3), toArray()));
  expect(await head()).toEqual(await head());
  await expect(lastValueFrom(source)).rejects.toThrow(/line 200001/);
});
