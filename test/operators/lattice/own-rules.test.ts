import { lastValueFrom } from 'rxjs';
import { bathCurrent, density, diffusion, given, msd, velocity } from 'tracerflow';
import { expect, test } from 'vitest';
import { finalResult } from '../../helpers.js';
import { sourceOf } from '../../sources/rules/random-rules.js';

const ring = (counts, rules, length = 8) =>
  sourceOf({ name: 'ring', params: { length }, counts, rules }, { seed: 1, time: 2000 });
const exactZero = { value: 0, error: 0, converged: true };

test('what the rules forbid is exactly 0, and nothing else is', async () => {
  const wanted = { v: velocity(), d: diffusion(), bath: bathCurrent(), density: density() };
  const { measurements: fixed } = await finalResult(ring({ T: 1 }, { '. -> o': 1, 'o -> .': 1 }), wanted, 10);
  expect([fixed.v, fixed.d, fixed.bath]).toEqual([exactZero, exactZero, exactZero]);
  expect(fixed.density[0].value).toBeCloseTo(0.5, 1);
  const emptying = ring({ T: 1, o: 7 }, { 'o -> .': 1, 'T. -> .T': { right: 1 } });
  const { measurements: emptied } = await finalResult(emptying, wanted, 100);
  expect(emptied.v.value).toBeCloseTo(1, 0.7);
  expect(emptied.density[0].value).toBe(0);
});

test('a bath particle is followed through its swaps with others, unless it can be removed', async () => {
  const passing = ring({ T: 1, a: 1, b: 6 }, { 'ab -> ba': { right: 1 }, 'aT -> Ta': { right: 1 } });
  const { measurements } = await finalResult(
    passing,
    { a: velocity({ particle: 1 }), b: velocity({ particle: 2 }) },
    0,
  );
  expect(measurements.a.value).toBeCloseTo(1, 0.7);
  expect(measurements.b.value).toBeCloseTo(-measurements.a.value / 7, 2);
  const leaving = ring({ T: 1, o: 2 }, { 'o -> x': 1, 'x -> .': 1, '. -> o': 1 });
  for (const operator of [velocity({ particle: 1 }), diffusion({ particle: 2 }), msd({ particle: 5 })])
    await expect(lastValueFrom(leaving.pipe(operator))).rejects.toThrow(
      /particle \d cannot be followed: the rules can remove/,
    );
});

test("a condition may read the tracer's own letter, and an unknown letter is refused", async () => {
  const active = ring({ R: 1 }, { 'R. -> .R': { right: 2 }, 'L. -> .L': { left: 1 }, 'R -> L': 1, 'L -> R': 1 });
  const { value } = await lastValueFrom(active.pipe(given((state) => state.at(0) === 'R', velocity())));
  expect(value).toBeCloseTo(2, 0.5);
  await expect(lastValueFrom(active.pipe(density({ of: 'o' })))).rejects.toThrow(
    'of must be one of the letters of ring: L, R; got "o"',
  );
});
