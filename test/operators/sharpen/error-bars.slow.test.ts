import { predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { allOf, run } from './helpers.js';

const SEEDS = 200;

test.each([
  ['fast', { length: 4, width: 2, particles: 3, p: 1.9, q: 0.1, probeColumn: 1, lambda: 0.5 }, 4e3],
  ['slow', { length: 24, width: 1, particles: 3, p: 1.3, q: 0.7, probeColumn: 2, lambda: 0.3 }, 2.5e4],
])('±2 sharpened errors cover the exact value in a %s system, 90 to 99 times in 100', async (_, params, time) => {
  const exact = predict('ssep2d', params, { method: 'exact' }).measurements;
  const { velocity, density, wallDensity, diffusion } = allOf(params);
  const runs = [];
  for (let seed = 0; seed < SEEDS; seed++)
    runs.push((await run(params, time, { velocity, density, wallDensity, diffusion }, seed)).measurements);
  for (const name of Object.keys(runs[0])) {
    const pick = (measurements) => [measurements[name]].flat().find(({ x = 1, y = 0 }) => x === 1 && y === 0);
    const share = (holds) => runs.map(pick).filter(holds).length / SEEDS;
    const coverage = share(({ value, error }) => Math.abs(value - pick(exact).value) <= 2 * error);
    expect(coverage, name).toBeGreaterThanOrEqual(0.9);
    expect(coverage, name).toBeLessThanOrEqual(0.99);
    expect(
      share(({ converged }) => converged),
      name,
    ).toBeGreaterThan(0.95);
  }
});
