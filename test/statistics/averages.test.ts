import { rate } from 'tracerflow';
import { expect, test } from 'vitest';
import { gaussians } from '../helpers.js';
import { autoregressive, judge, run, SEEDS } from './coverage.js';

test('a long single file is not converged after a short run', async () => {
  const measured = await run({ length: 1000, particles: 99, epsilon: 0 }, 1, 1e3);
  expect([measured.velocity, ...measured.density].filter(({ converged }) => converged)).toEqual([]);
  expect(measured.velocity.doubt).toBe('too-short');
});

test('too little data gives no error bar, and an event never seen is not a converged zero', async () => {
  expect((await run({}, 1, 3)).velocity).toMatchObject({ error: null, converged: false });
  const { swaps } = await run({ length: 8, particles: 3, epsilon: 1e-9 }, 1, 1e4, {
    swaps: rate((event) => event.kind === 'exchange'),
  });
  expect(swaps).toEqual({ value: 0, error: null, converged: false, doubt: 'sparse' });
});

test('the data alone show a drift, a transient and a long memory', () => {
  const normal = gaussians(1);
  const doubted = (series) =>
    Array.from({ length: SEEDS }, () => judge(series())).filter(({ converged }) => !converged).length / SEEDS;
  expect(doubted(() => normal)).toBeLessThan(0.03);
  expect(doubted(() => (time) => normal() + 0.04 * time)).toBeGreaterThan(0.95);
  expect(doubted(() => (time) => normal() + 12 * Math.exp(-time / 3))).toBeGreaterThan(0.95);
  expect(doubted(() => autoregressive(15, normal))).toBeGreaterThan(0.9);
});
