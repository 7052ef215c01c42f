import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, expectClose, lookup, total, whole } from '../helpers.js';
import { rate, solve } from '../lattices.js';

describe('the ring with free exchange rates', () => {
  test('has the linear response of the master equation', () =>
    check(
      fc.tuple(whole(3, 9), whole(0, 8), rate, rate, whole(-9, 9), whole(-9, 9)),
      ([length, n, hop, swap, a, b]) => {
        const at = (size) => ({
          length,
          particles: n % length,
          p: hop + 1e-3 + a * size,
          q: hop + 1e-3,
          pSwap: swap + 1e-3,
          qSwap: swap + 1e-3 + b * size,
        });
        const [linear, exact] = ['linear-response', 'exact'].map((method) => solve(at(1e-7), method));
        expectClose(linear.velocity.value, exact.velocity.value, 0, 1e-11);
        expectClose(linear.diffusion.value, exact.diffusion.value, 0, 1e-5);
        for (const [site, { value }] of exact.density.entries())
          expectClose(linear.density[site].value, value, 0, 1e-10);
      },
    ));

  const drive = { p: 1.6, q: 0.4 };
  const mirrored = ({ p, q, pSwap, qSwap, ...rest }) => ({ ...rest, p: q, q: p, pSwap: qSwap, qSwap: pSwap });

  test.each([
    [{ length: 1025, particles: 512, pSwap: 0.5, qSwap: 0.25 }, 'localised', 0.4762, { 1: 0.726 }],
    [{ length: 2049, particles: 256, pSwap: 0.2, qSwap: 0.8 }, 'localised', 0.24, {}],
    [{ length: 2049, particles: 1840, pSwap: 0.2, qSwap: 0.8 }, 'localised', -0.268, {}],
    [
      { length: 1025, particles: 512, pSwap: 0.5, qSwap: 1.25 },
      'extended',
      2.149 / 1025,
      { 1: 0.833, '-1': 0.333, 256: 0.598 },
    ],
  ])('%o is %s', (system, method, velocity, densities) => {
    for (const [params, side] of [
      [{ ...drive, ...system }, 1],
      [mirrored({ ...drive, ...system }), -1],
    ]) {
      const measurements = solve(params, method);
      expectClose(measurements.velocity.value, side * velocity, 2e-3, 0);
      for (const [x, value] of Object.entries(densities))
        expectClose(lookup(measurements.density, params.length)(side * x), value, 0, 2e-3);
      expect(() => solve(params, method === 'extended' ? 'localised' : 'extended')).toThrow(/needs the .* phase/);
    }
  });

  test('has a mean field that tends to the localised forms', () => {
    const params = { ...drive, length: 20_001, particles: 8000, pSwap: 0.5, qSwap: 0.25 };
    const [finite, long] = ['mean-field', 'localised'].map((method) => solve(params, method));
    expectClose(finite.velocity.value, long.velocity.value, 3e-4);
    expect(finite.density.every(({ value }, site) => Math.abs(value - long.density[site].value) < 2e-4)).toBe(true);
  });

  test('binds two tracers at a geometric distance, with a profile that holds the bath', () => {
    const study = { ...drive, length: 200, particles: 99, pSwap: 0.5, qSwap: 1.25, tracers: 2 };
    const { gap, meanDistance, density, bathCurrent, totalCurrent } = solve(study);
    // A simulation gave 0.00400(6) and 0.00404(6).
    expectClose(bathCurrent.value, 0.004, 0, 1.8e-4);
    expectClose(totalCurrent.value, 0.00404, 0, 1.8e-4);
    expectClose(meanDistance.value, 2.44, 0, 5e-3);
    for (const [index, value] of [0.409, 0.242, 0.143].entries())
      expectClose(lookup(gap, 200)(index + 1) + lookup(gap, 200)(-index - 1), value, 0, 5e-4);
    expectClose(total(density), 99, 0, 0.1);
  });
});
