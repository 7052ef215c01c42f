import fc from 'fast-check';
import { warmUp } from 'tracerflow';
import { expect, test } from 'vitest';
import { collect } from '../helpers.js';
import { anyLattice, walk } from '../sources/lattice/systems.js';

test('warmUp opens with the configuration that the skipped events lead to', async () => {
  const property = fc.asyncProperty(anyLattice, async ({ source }) => {
    const run = source({ seed: 2, time: 12 });
    const all = await collect(run);
    const [start, ...rest] = await collect(run.pipe(warmUp(7)));
    const { x, y } = start.configuration;
    expect({ x: [...x], y: [...y] }).toEqual(walk(all.filter(({ time }) => time <= 7)));
    expect(start.time).toBe(7);
    expect(rest).toEqual(all.filter(({ time }) => time > 7));
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
});
