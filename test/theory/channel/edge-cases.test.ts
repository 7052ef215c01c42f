import { continuumDensity, predict } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { bruteForce } from '../brute-force.js';
import { expectClose, lookup } from '../helpers.js';

const channel = (params, method) => predict('ssep2d', params, { method }).measurements;

describe('the channel', () => {
  const strong = { length: 41, width: 2, particles: 66, p: 10, q: 0 };

  test('the mean field converges where plain iteration does not', () => {
    const { density, velocity } = channel(strong, 'mean-field');
    const again = predict('ssep2d', strong, { neighbours: density });
    expect(again.method).toBe('measured-neighbours');
    expectClose(again.measurements.velocity.value, velocity.value);
    expect(velocity.value).toBeGreaterThan(0.05);
  });

  test('theory 1 warns when it leaves [0, 1], and gives no pressure there', () => {
    const { measurements, warnings } = predict('ssep2d', { ...strong, tracerRow: 2 }, { method: 'zeroth-order' });
    expect(warnings.join()).toMatch(/reaches 1\.31/);
    expect(measurements.pressure.map(({ x }) => x)).not.toContain(1);
    expect(measurements.pressure.every(({ value }) => value > 0 && Number.isFinite(value))).toBe(true);
  });

  test('width 1 is the ring without exchanges: exact by default, and warned of in mean field', () => {
    const params = { length: 500, particles: 99, p: 1.3, q: 0.7 };
    const field = predict('ssep2d', { ...params, width: 1 }, { method: 'mean-field' });
    expect(field.warnings.join()).toMatch(/single file/);
    const { density: neighbours } = field.measurements;
    const theory2 = predict('ssep2d', { ...params, width: 1 }, { neighbours }).measurements;
    expectClose(theory2.velocity.value, 0.00725729599131, 1e-8);
    expectClose(channel({ ...params, width: 1 }).velocity.value, 0.00437186323916);
  });

  test('a tracer on a wall row has no source beyond the wall', () => {
    const { density } = channel({ length: 21, width: 4, tracerRow: 1, particles: 30, p: 1, q: 1 }, 'zeroth-order');
    for (const { value } of density) expectClose(value, 30 / 83);
  });

  test('length 2 keeps the two steps apart, and a step that changes nothing still counts', () => {
    const { velocity, diffusion } = channel({ length: 2, width: 2, particles: 0, p: 1.5, q: 0.5 }, 'exact');
    expect([velocity.value, diffusion.value]).toEqual([1, 1]);
    const params = { length: 2, width: 2, particles: 2, p: 3, q: 1 };
    expectClose(channel(params, 'exact').velocity.value, bruteForce(params).velocity);
    expectClose(channel(params, 'mean-field').velocity.value, bruteForce(params).velocity);
  });

  test('column sums follow equation (27), and the decay lengths are those of the profile', () => {
    const params = { length: 1001, width: 5, tracerRow: 2, particles: 1850 };
    const { density, columnSum, aPlus, aMinus, dipole, velocity, decayLength, wakeLength } = channel(
      params,
      'mean-field',
    );
    const [at, sum, a] = [lookup(density, 1001), lookup(columnSum, 1001), aMinus.value / aPlus.value];
    const background = (1850 - dipole.value / velocity.value) / 1001;
    for (const x of [1, 2, 10])
      expectClose(sum(x), background + (at(1) / a - a * at(-1)) * Math.exp(-x / decayLength.value));
    expectClose(sum(0), background - a * at(-1));
    expectClose(sum(-1), background);
    const wake = (x) => at(x, -1) - background / 5;
    expectClose(1 / Math.log(wake(-25) / wake(-26)), wakeLength.value, 1e-3);
  });
});

describe('pressure', () => {
  test('lambda = 0 leaves the pressure site empty, and the pressure as it is', () => {
    const params = { length: 4, width: 3, particles: 3, p: 1.9, q: 0.1, probeColumn: 1, lambda: 0 };
    const { wallDensity, pressure } = channel(params, 'exact');
    expectClose(wallDensity.value, 0);
    expectClose(pressure[0].value, 0.312556870215);
  });

  test('there is none above a tracer on the top row', () => {
    expect(() => channel({ tracerRow: 5, probeColumn: 0 })).toThrow(/cannot be reached/);
    expect(channel({ tracerRow: 5 }).pressure.map(({ x }) => x)).not.toContain(0);
  });

  test('the integral is right in a dense bath, where it peaks at lambda = 0', () => {
    const dense = { length: 20, width: 3, particles: 59, probeColumn: -1 };
    expectClose(channel({ ...dense, p: 1, q: 1 }, 'exact').pressure[0].value, Math.log(60));
    // Driven, against Simpson's rule in ln λ on the dense solution.
    const driven = { length: 3, width: 3, tracerRow: 3, particles: 8, p: 20, q: 0, probeColumn: 1 };
    let integral = 0;
    for (let step = 0; step <= 1000; step++) {
      const weight = step % 1000 === 0 ? 1 : 2 + 2 * (step % 2);
      integral += (weight * 0.03 * bruteForce({ ...driven, lambda: Math.exp(-0.03 * step) }).wallDensity) / 3;
    }
    expectClose(channel(driven, 'exact').pressure[0].value, integral, 1e-8);
  });

  test('at p = q the pressure site differs from local equilibrium at order 1/sites', () => {
    const params = { length: 81, width: 9, particles: 365, p: 1, q: 1 };
    expectClose(channel({ ...params, probeColumn: 3 }).pressure[0].value, 0.6945, 0, 5e-5);
    expectClose(channel(params).pressure[0].value, 0.6959, 0, 5e-5);
    expect(predict('ssep2d', params).approximate).toEqual(['pressure']);
  });
});

describe('the continuum', () => {
  const strip = { width: 4, aPlus: 1.5, aMinus: 0.5, dipole: 1 };

  test('diverges at the origin, like a free dipole', () => {
    expect(() => continuumDensity(strip, 0, 0)).toThrow(/diverges/);
    expectClose(continuumDensity(strip, 1e-7, 0), 1 / (2 * Math.PI * 1e-7), 1e-5);
  });

  test('is continuous across x = 0, and does not overflow far away', () => {
    for (const x of [-1e-9, 1e-9]) expectClose(continuumDensity(strip, x, 1), continuumDensity(strip, 0, 1), 1e-8);
    for (const x of [-5000, 5000]) expectClose(continuumDensity(strip, x, 1), 0);
  });

  test.each([
    { aPlus: 2.4, aMinus: 1.1, offset: 0.7 },
    { aPlus: 1, aMinus: 9, offset: -1.2 },
    { aPlus: 1.5, aMinus: 1.5, offset: 0 },
  ])('solves equation (9), with no flux through the walls: %o', (rates) => {
    const at = (x, y) => continuumDensity({ ...strip, ...rates }, x, y);
    const [drift, diffusivity, h] = [rates.aPlus - rates.aMinus, (rates.aPlus + rates.aMinus) / 2, 1e-3];
    for (const x of [-3, -0.5, 0.7, 4]) {
      const alongX =
        (drift * h * (at(x + h, 1) - at(x - h, 1))) / 2 + diffusivity * (at(x + h, 1) + at(x - h, 1) - 2 * at(x, 1));
      expectClose((alongX + at(x, 1 + h) + at(x, 1 - h) - 2 * at(x, 1)) / h ** 2, 0, 0, 1e-5);
      for (const side of [-1, 1]) {
        const wall = 2 * side - rates.offset;
        expectClose((at(x, wall) - at(x, wall - side * h)) / h, 0, 0, 1e-3);
      }
    }
  });

  test('has a wake that falls as |x|^(−3/2) in a wide strip, off the axis too', () => {
    const at = (x) => continuumDensity({ ...strip, width: 20_000 }, x, 3);
    expectClose(Math.log2(at(-4000) / at(-2000)), -1.5, 0.005);
  });

  test.each([11, 6])('is what the lattice tends to away from the tracer, on row %i of 21', (tracerRow) => {
    const params = { length: 2001, width: 21, tracerRow, particles: 16_000, p: 1.1, q: 0.9 };
    const [lattice, continuum] = [channel(params, 'mean-field'), channel(params, 'continuum')];
    const [one, other] = [lookup(lattice.density, 2001), lookup(continuum.density, 2001)];
    for (const [x, y] of [
      [10, 0],
      [8, 6],
      [-8, 0],
      [-12, -4],
    ])
      expectClose(other(x, y) - other(1000), one(x, y) - one(1000), 0.04, 0);
    for (const name of ['decayLength', 'wakeLength']) expectClose(continuum[name].value, lattice[name].value, 0.01);
  });
});
