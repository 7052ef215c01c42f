import fc from 'fast-check';
import { predict } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { quickPrediction } from '../../src/theory/predict.js';
import { reference } from '../helpers.js';
import { longAfter } from './brute-force-tracers.js';
import { allValues, check, expectClose, expectRows, expectSame, lookup, total, whole } from './helpers.js';

const { cases, swapDistanceCases } = reference('extended');
const modelOf = (params) => ('width' in params ? 'ssep2d' : 'ssep1d');
const solve = (params, method) => predict(modelOf(params), params, { method }).measurements;

const rate = fc.oneof({ arbitrary: whole(2, 30).map((tenths) => tenths / 10), weight: 4 }, fc.constant(0));
const ringRates = { p: rate, q: rate, pSwap: rate, qSwap: rate };

/** A lattice with up to `most` tracers, and every particle on a given site. */
const placed = (length, width, most, own) =>
  fc
    .tuple(fc.shuffledSubarray([...Array(length * width).keys()], { minLength: 1 }), whole(1, most))
    .chain(([sites, wanted]) => {
      const count = Math.min(wanted, sites.length);
      const rowOf = (site) => Math.floor(site / length) + 1;
      const bath = sites.slice(count);
      return fc.array(fc.record(own), { minLength: count, maxLength: count }).map((rates) => ({
        length,
        ...(width > 1 && { width }),
        initial: { x: bath.map((site) => site % length), y: bath.map(rowOf) },
        tracers: rates.map((each, id) => ({
          ...each,
          x: sites[id] % length,
          ...(width > 1 && { tracerRow: rowOf(sites[id]) }),
        })),
      }));
    });
const withMore = (lattices, more) => fc.tuple(lattices, fc.record(more)).map(([one, other]) => ({ ...one, ...other }));
const rings = (maxLength, most, own = ringRates) => whole(3, maxLength).chain((length) => placed(length, 1, most, own));
const anyRings = (maxLength, most) => withMore(rings(maxLength, most), { swapDistance: whole(1, 2) });
const channels = (sizes, most) =>
  withMore(
    fc
      .constantFrom(...sizes)
      .chain(([length, width]) => placed(length, width, most, { p: rate, q: rate, sideRate: rate })),
    { sides: fc.constantFrom('walls', 'periodic'), epsilon: fc.constantFrom(0, 0.3, 1) },
  );

describe('exact', () => {
  const steady = [...cases, ...swapDistanceCases].filter(({ kind }) => kind === 'steady');

  test.each(steady)('$name', ({ model, params, expected }) => {
    const { measurements } = predict(model, params, { method: 'exact' });
    for (const [name, wanted] of Object.entries(expected)) {
      if (typeof wanted === 'number') expectClose(measurements[name].value, wanted, 1e-8, 1e-9);
      else if (name === 'velocities')
        expectRows(
          measurements[name],
          wanted.map((value, particle) => ({ particle, value })),
        );
      else expectRows(measurements[name], wanted);
    }
  });

  test('equals a dense solution in the laboratory frame, or says that the seed decides', () => {
    let solved = 0;
    const small = [
      [2, 2],
      [3, 2],
      [2, 3],
    ];
    check(
      fc.oneof(anyRings(6, 3), channels(small, 2)),
      (params) => {
        const measurements = quickPrediction(modelOf(params), params)?.measurements;
        if (!measurements) return expect(() => solve(params)).toThrow(/several steady states/);
        solved++;
        for (const [name, expected] of Object.entries(longAfter(params)))
          for (const row of measurements[name] ?? []) expectClose(row.value, expected(row), 1e-8, 1e-8);
      },
      150,
    );
    expect(solved).toBeGreaterThan(140);
  });

  test("has the ring's exact identities, and so no negative mobility from exchanges between neighbours", () =>
    check(rings(9, 1), (params) => {
      const { length, tracers, initial } = params;
      const [{ p, q, pSwap, qSwap }, particles] = [tracers[0], initial.x.length];
      const { velocity, density, bathCurrent } = solve(params, 'exact');
      const [front, back] = [1, -1].map((x) => lookup(density, length)(x));
      expectClose(velocity.value, p * (1 - front) - q * (1 - back) + pSwap * front - qSwap * back);
      expectClose((length - 1) * (pSwap * front - qSwap * back), particles * velocity.value - front + back);
      expectClose(length * bathCurrent.value, (1 - pSwap) * front - (1 - qSwap) * back);
      if (p >= q && pSwap >= qSwap) expect(velocity.value).toBeGreaterThan(-1e-12);
    }));

  test('gives the pressure of equilibrium with several tracers and side hops', () => {
    const params = { length: 3, width: 2, particles: 2, p: 1, q: 1, sideRate: 0.5, tracers: 2, probeColumn: 1 };
    expectClose(solve({ ...params, lambda: 0 }, 'exact').pressure[0].value, Math.log(5 / 3));
  });

  test('equals uniform wherever that applies', () => {
    const balanced = (params) => {
      const [tracer] = params.tracers;
      const own = 'width' in params ? { q: tracer.p } : { p: tracer.q + 1, pSwap: tracer.qSwap + 1, q: tracer.q };
      return { ...params, tracers: [{ ...tracer, ...own }] };
    };
    const undriven = (params) => ({
      ...params,
      tracers: params.tracers.map((own) => ({ ...own, q: own.p, qSwap: own.pSwap })),
    });
    const exactRates = { ...ringRates, q: whole(0, 3), qSwap: whole(0, 3) };
    const strips = channels(
      [
        [2, 2],
        [3, 3],
      ],
      1,
    );
    const probed = strips.map((params) => ({
      ...params,
      sides: 'walls',
      probeColumn: 1,
      lambda: 0.4,
      initial: { x: params.initial.x.slice(1), y: params.initial.y.slice(1) },
    }));
    check(
      fc.oneof(
        fc.oneof(rings(8, 1, exactRates), strips, probed).map(balanced),
        anyRings(8, 1).map(undriven),
        strips.map((params) => ({ ...params, epsilon: 1 })),
      ),
      (params) => {
        const { pairCorrelation, ...closed } = solve(params, 'uniform');
        expectSame(solve(params, 'exact'), closed, Object.keys(closed));
      },
      200,
    );
  });
});

describe('several tracers in single file', () => {
  const pair = {
    length: 9,
    epsilon: 0,
    tracers: [
      { p: 1.5, q: 0.5, x: 0 },
      { p: 2, q: 0.2, x: 4 },
    ],
  };

  test.each([
    [[5, 6, 7], 0.2121],
    [[1, 6, 7], 0.2477],
    [[1, 2, 7], 0.2401],
    [[1, 2, 3], 0.2032],
  ])('keep the particles between them: from %o', (x, velocity) => {
    for (const method of ['exact', 'zero-range'])
      expectClose(solve({ ...pair, initial: { x } }, method).velocity.value, velocity, 0, 5e-5);
  });

  test('have no prediction where the seed decides', () => {
    expect(quickPrediction('ssep1d', { ...pair, particles: 3 })).toBeUndefined();
    expect(() => solve({ ...pair, particles: 3 })).toThrow(/several steady states.*side by side/);
    expectClose(solve({ ...pair, particles: 3, initial: { ahead: 1 } }, 'zero-range').velocity.value, 0.2477, 0, 5e-5);
  });

  test('form a zero-range process', () =>
    check(withMore(rings(10, 4, { p: rate.map((p) => p + 0.1), q: rate }), { epsilon: fc.constant(0) }), (params) => {
      const { diffusion, ...exact } = solve(params, 'exact');
      expectSame(solve(params, 'zero-range'), exact, Object.keys(exact));
    }));

  test('stand still when the products of their rates are equal, however large', () => {
    const tracers = Array.from({ length: 200 }, (_, id) => (id % 2 ? { p: 1000, q: 500 } : { p: 500, q: 1000 }));
    const { velocity, density, gap } = solve({ length: 2000, particles: 800, epsilon: 0, initial: 'even', tracers });
    expectClose(velocity.value, 0);
    expectClose(total(density), 800);
    expectClose(total(gap), 1);
  });
});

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

test.each([
  [4, 2.582],
  [20, 2.15],
  [100, 707e-3],
  [180, 0.0832],
  [195, 0.0172],
])('the mean field with periodic sides and side hops, for %i particles', (particles, velocity) => {
  const params = { length: 40, width: 5, particles, p: 3, q: 0.3, sideRate: 0.5, sides: 'periodic' };
  const measurements = solve(params, 'mean-field');
  expectClose(measurements.velocity.value, velocity, 3e-3, 0);
  expectClose(total(measurements.density), particles);
  expect(measurements).not.toHaveProperty('pressure');
});

describe('no prediction is given for a system that it does not describe', () => {
  const free = { length: 257, particles: 128, p: 1.6, q: 0.4, pSwap: 0.5 };

  test.each([
    ['ssep1d', { tracers: 2 }, undefined],
    ['ssep1d', { tracers: 2, epsilon: 1 }, undefined],
    ['ssep1d', { tracers: 2, epsilon: 0 }, undefined],
    ['ssep1d', { tracers: 2, epsilon: 0, initial: 'even' }, 'zero-range'],
    ['ssep1d', { swapDistance: 2 }, undefined],
    ['ssep1d', { swapDistance: 2, epsilon: 1 }, undefined],
    ['ssep1d', { swapDistance: 2, epsilon: 0 }, 'zero-range'],
    ['ssep1d', { pSwap: 0.013, qSwap: 0.007 }, 'pushing'],
    ['ssep1d', { p: 1, q: 1, qSwap: 0.5 }, 'mean-field'],
    ['ssep1d', { p: 1.001, q: 1, pSwap: 0.3, qSwap: 0.3 }, 'linear-response'],
    ['ssep1d', { ...free, qSwap: 0.25 }, 'mean-field'],
    ['ssep1d', { ...free, qSwap: 0.875 }, undefined],
    ['ssep1d', { ...free, qSwap: 1.25 }, 'extended'],
    ['ssep1d', { ...free, qSwap: 1.25, tracers: 3 }, undefined],
    ['ssep1d', { ...free, qSwap: 1.25, tracers: [{}, { p: 1.5 }] }, undefined],
    ['ssep2d', { tracers: 2 }, undefined],
    ['ssep2d', { sideRate: 0.5 }, undefined],
    ['ssep2d', { sideRate: 0.5, sides: 'periodic' }, 'mean-field'],
    ['ssep2d', { epsilon: 0.2 }, 'mean-field'],
    ['ssep2d', { width: 1, particles: 30, epsilon: 0.2 }, 'mean-field'],
  ])('%s %o has %s', (model, params, method) => {
    expect(quickPrediction(model, params)?.method).toBe(method);
  });

  test.each([
    ...['pushing', 'long-ring'].flatMap((method) =>
      [{ tracers: 2 }, { pSwap: 1 }, { swapDistance: 2 }].map((params) => ['ssep1d', method, params]),
    ),
    ...['zeroth-order', 'continuum'].flatMap((method) =>
      [{ tracers: 2 }, { sideRate: 1 }, { sides: 'periodic' }, { epsilon: 0.1 }].map((params) => [
        'ssep2d',
        method,
        params,
      ]),
    ),
  ])('%s by %s refuses %o', (model, method, params) => {
    expect(() => predict(model, params, { method })).toThrow(/needs (one tracer|the paper's rules)/);
  });

  test("a tracer's own rates and row take the place of the top-level ones", () => {
    const own = { p: 1.9, q: 0.1, tracerRow: 5 };
    expect(predict('ssep2d', { tracers: [{ ...own, x: 7 }] })).toEqual(predict('ssep2d', own));
  });

  test('the mean field follows the exchanges in a channel', () => {
    const params = { length: 6, width: 3, particles: 6, p: 1.9, q: 0.1, epsilon: 0.5 };
    expectClose(solve(params, 'mean-field').velocity.value, solve(params, 'exact').velocity.value, 0.01);
  });

  test('whatever is given is finite and within [0, 1]', () => {
    const wide = fc.oneof(
      fc.constant(0),
      whole(-300, 300).map((power) => 10 ** (power / 100)),
    );
    const rates = { p: wide, q: wide };
    const ring = fc.record({
      ...rates,
      length: fc.constant(300),
      particles: whole(0, 298),
      pSwap: wide,
      qSwap: wide,
      tracers: whole(1, 2),
    });
    const strip = fc.record({
      ...rates,
      length: fc.constant(20),
      width: whole(2, 5),
      particles: whole(0, 39),
      sideRate: wide,
      epsilon: wide.map((rate) => rate / 100),
      sides: fc.constant('periodic'),
    });
    check(
      fc.oneof(ring, strip),
      (params) => {
        const { measurements = { density: [] } } = quickPrediction(modelOf(params), params) ?? {};
        expect(allValues(measurements).every(Number.isFinite)).toBe(true);
        expect(measurements.density.every(({ value }) => value >= -1e-12 && value <= 1 + 1e-12)).toBe(true);
      },
      400,
    );
  });
});
