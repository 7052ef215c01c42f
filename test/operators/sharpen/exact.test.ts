import { describe, expect, test } from 'vitest';
import { exactCases, isFirstOfKind } from '../../sources/lattice/one-tracer.js';
import { exactOf, expectExact, expectReferenceCase, ofKind } from './agreement.js';
import { run } from './helpers.js';

describe('against the master equation', () => {
  test.each(exactCases.filter(isFirstOfKind))('$kind: $note', expectReferenceCase);

  test('single file, against the zero-range process', async () => {
    const [{ params, expected }] = ofKind(/^zrp$/);
    expectExact(await run({ ...params, epsilon: 0 }, 2e5), expected, ({ x }) => expected.density.at(x));
  });

  test.each([
    [{ length: 7, particles: 2, p: 1.5, q: 0.5, epsilon: 1 }, 1, 1 / 3, 1e3],
    [{ length: 5, width: 2, particles: 0, p: 0.2, q: 0.9 }, -0.7, 0, 1e3],
    [{ length: 6, particles: 5, p: 2, q: 1, epsilon: 0.25 }, 0.25, 1, 1e3],
    [{ length: 4, width: 3, particles: 11 }, 0, 1, 1e12],
    [{ length: 5, particles: 2, p: 0, q: 0 }, 0, 0.5, 1e3],
  ])('where no noise is left, the values are exact: %j', async (params, speed, level, time) => {
    const { measurements } = await run(params, time);
    expect(measurements.velocity).toEqual({ value: speed, error: 0, converged: true });
    for (const site of measurements.density) expect(site).toMatchObject({ value: expect.closeTo(level, 12), error: 0 });
  });

  test('no error bar is smaller than the round-off', async () => {
    const params = { length: 8, particles: 3, epsilon: 1 - 1e-7 };
    const { value, error } = (await run(params, 1e3)).measurements.velocity;
    expect(Math.abs(value - exactOf(params).velocity.value)).toBeLessThan(error);
    expect(error).toBeLessThan(1e-12);
  });
});
