import { continuumDensity, diskRates, predict, uStar } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { asLattice } from '../../src/models/lattice.js';
import { countConfigurations } from '../../src/theory/exact/count.js';
import { quickPrediction } from '../../src/theory/predict.js';
import { reference } from '../helpers.js';
import { expectClose, lookup, total } from './helpers.js';

const { cases, monteCarlo } = reference('lattice');

const METHODS = {
  exact1d: 'exact',
  exact2d: 'exact',
  exactWall: 'exact',
  zrp: 'zero-range',
  zrpLarge: 'long-ring',
  meanField1d: 'mean-field',
  meanField1dLarge: 'long-ring',
  meanField2dZeroth: 'zeroth-order',
  meanField2dGiven: 'zeroth-order',
  meanField2d: 'mean-field',
};

/** A prediction under the reference file's names. */
function solveCase({ kind, params, columns, expected }) {
  if (kind === 'uStar')
    return { uStar: params.points.map(({ meanDensity, p, q }) => uStar({ density: meanDensity, p, q })) };
  if (kind === 'continuum') {
    const { points, ...strip } = params;
    return { excessDensity: points.map(({ x, y }) => continuumDensity(strip, x, y)) };
  }
  const { column, neighbourDensities: neighbours, ...given } = params;
  const { length, width, tracerRow = 1 } = params;
  const options = { method: METHODS[kind], neighbours };
  const { measurements } = width
    ? predict('ssep2d', { ...given, probeColumn: column }, options)
    : predict('ssep1d', { epsilon: 0, ...given }, options);
  const at = lookup(measurements.density, length);
  const rows = Array.from({ length: width ?? 1 }, (_, row) =>
    (columns ?? [...Array(length).keys()]).map((x) => at(x, row + 1 - tracerRow)),
  );
  return {
    ...Object.fromEntries(Object.entries(measurements).map(([name, entry]) => [name, entry.value])),
    density: width ? rows : rows[0],
    current: measurements.totalCurrent?.value,
    pressure: measurements.pressure?.find(({ x }) => x === column)?.value,
    frontDensity: at(1),
    // On a long ring ρ₋ is the limit of the profile, not its last site, so it is read from A₋.
    backDensity: params.q ? (1 + params.q - measurements.aMinus?.value) / (params.q * (1 - params.epsilon)) : at(-1),
    neighbourDensities: [at(1), at(-1), at(0, 1) ?? 0, at(0, -1) ?? 0],
    states: expected.states && countConfigurations(asLattice({ ...given, probeColumn: column })),
    printedOffset: expected.printedOffset && printedOffset(at, measurements, params),
  };
}

/** What the printed constant adds to every site: −δ(tracer)/M, with δ(tracer) from equation (6) at the tracer's site. */
function printedOffset(at, { aPlus, aMinus }, { length, width, tracerRow, particles, neighbourDensities }) {
  const mean = particles / (length * width - 1);
  const own = [at(1), at(-1), at(0, 1), at(0, -1)];
  const isTheory1 = Math.abs(aPlus.value - 1 - 1.5 * (1 - mean)) < 1e-12;
  const inputs = neighbourDensities ?? (isTheory1 ? own.map(() => mean) : own);
  const rates = [aPlus.value, aMinus.value, tracerRow < width ? 1 : 0, tracerRow > 1 ? 1 : 0];
  const inflow = rates.reduce((sum, rate, index) => sum + (rate && rate * (own[index] - inputs[index])), 0);
  const atTracer = inflow / rates.reduce((sum, rate) => sum + rate);
  return (mean - atTracer) / (length * width);
}

test.each(cases)('$kind: $note', (referenceCase) => {
  const solved = solveCase(referenceCase);
  for (const [name, expected] of Object.entries(referenceCase.expected)) {
    const actual = [solved[name]].flat(2);
    for (const [index, value] of [expected].flat(2).entries()) expectClose(actual[index], value);
  }
});

describe('against long simulations', () => {
  const ofKind = (wanted) => monteCarlo.filter(({ kind }) => kind === wanted);

  test.each(ofKind('monteCarlo1d'))(
    'the default method on the ring at epsilon $params.epsilon',
    ({ params, measured }) => {
      const { exact, measurements } = predict('ssep1d', params);
      expect(exact).toBe(params.epsilon === 0 || params.epsilon === 1);
      for (const name of ['velocity', 'bathCurrent', 'totalCurrent']) {
        const { mean, standardError } = measured[name];
        expectClose(measurements[name].value, mean, exact ? 0 : 0.02, 3 * standardError);
      }
    },
  );

  test.each(ofKind('monteCarloPressure'))('local equilibrium at column $params.column', ({ params, measured }) => {
    const { column, lambda: lambdas, ...channel } = params;
    for (const [index, lambda] of lambdas.entries()) {
      const { wallDensity, pressure } = predict('ssep2d', { ...channel, probeColumn: column, lambda }).measurements;
      expectClose(
        wallDensity.value,
        measured.wallDensity.mean[index],
        0,
        4 * measured.wallDensity.standardError[index],
      );
      expectClose(lookup(pressure, 81)(column), measured.pressure.mean, 0, 3 * measured.pressure.standardError);
    }
  });
});

describe('disks', () => {
  const { freeTracer, manyDisks, exactChecks } = reference('disks');
  const paramsOf = ({ burn, time, measured, exact, ...params }) => params;
  const keepsVx = ({ walls }) => walls === 'specular' || walls === 'thermal';

  test.each(freeTracer.filter(keepsVx))('p and velocity of a lone tracer: $integrator, dt $dt, $walls', (run) => {
    const { exact, measurements } = predict('disks', paramsOf(run));
    expect(exact).toBe(true);
    for (const name of ['p', 'velocity'])
      expectClose(measurements[name].value, run.measured[name].value, 0, 3.5 * run.measured[name].se);
  });

  test('epsilon at zero force', () => {
    expectClose(diskRates({ width: 2.5 }).epsilon, exactChecks[1].exact.crossingsPerCollision, 1e-4);
    expect(diskRates({ width: 2 }).epsilon).toBe(0);
  });

  test("force balance gives Table I's velocities, in raw and in lattice time", () => {
    const run = manyDisks.find(({ width, particles }) => width === 1.9 && particles === 49);
    const { method, approximate, measurements } = predict('disks', paramsOf(run));
    expect([method, approximate]).toEqual(['force-balance', ['density', 'pressure']]);
    expectClose(measurements.velocity.value, run.measured.velocity.value, 0, 3 * run.measured.velocity.se);
    expectClose(measurements.latticeVelocity.value, 0.004);
  });

  test("the map gives Table II's lattice velocity from its calibrated rates", () => {
    const { expected } = cases.find(({ note }) => note.includes('widest channel'));
    const { measurements } = predict('disks', { width: 2.1 }, { p: 1.114, epsilon: 0.0081 });
    expectClose(measurements.latticeVelocity.value, expected.velocityWithPushing);
    expectClose(measurements.velocity.value, expected.velocityWithPushing / 2);
  });

  test.each(manyDisks.filter(({ measured }) => measured.density))('mapped profiles at width $width', (run) => {
    const { density, pressure } = predict('disks', paramsOf(run), { bins: 40, method: 'lattice-map' }).measurements;
    expect(density.map(({ x }) => x)).toEqual(Array.from({ length: 40 }, (_, bin) => 25 * bin - 487.5));
    expectClose(25 * total(density), run.particles);
    for (const [bin, { value }] of density.entries()) {
      // The map is a heuristic: this is its accuracy, not the simulation's.
      expectClose(value, run.measured.density.value[bin], 0.3, 0.01);
      const measuredRatio = run.measured.pyy.value[bin] / run.measured.density.value[bin];
      expectClose(pressure[bin].value / value, measuredRatio, 0.03);
    }
  });

  test.each(manyDisks.filter(({ measured }) => measured.density))('balanced profiles at width $width', (run) => {
    const { density, pyy, velocityFromOvertakes } = run.measured;
    const { measurements, warnings } = quickPrediction('disks', paramsOf(run), {
      bins: 40,
      velocity: velocityFromOvertakes?.value,
    });
    expect(warnings).toEqual([]);
    expectClose(25 * total(measurements.density), run.particles);
    for (let bin = 0; bin < 40; bin++) {
      expectClose(measurements.density[bin].value, density.value[bin], 0.02, 3 * density.se[bin]);
      expectClose(measurements.pressure[bin].value, pyy.value[bin], 0.02, 3 * pyy.se[bin]);
    }
  });

  test.each([
    [{ width: 1.9, particles: 49 }, undefined, 0.1602],
    [{ width: 1.9, particles: 79 }, undefined, 0.1751],
    [{ width: 1.9, particles: 99 }, undefined, 0.1873],
    [{ width: 2.02 }, 1.537e-3, 0.1945],
    [{ width: 2.05 }, 3.789e-3, 0.2067],
    [{ width: 2.1 }, 9.915e-3, 0.2012],
  ])('the balance just ahead of the tracer matches a numerical integration: %o', (params, velocity, expected) => {
    expectClose(predict('disks', params, { bins: 40, velocity }).measurements.density[20].value, expected, 0, 1e-4);
  });

  test('several tracers in single file share their forces with the bath, and have no profile', () => {
    const params = { width: 1.9, particles: 8, tracers: [{ force: 1 }, {}] };
    const { measurements } = predict('disks', params);
    expect(measurements.velocities.map(({ value }) => value)).toEqual([0.06, 0.06]);
    expect(measurements).not.toHaveProperty('density');
    expect(quickPrediction('disks', { ...params, width: 2.1 })).toBeUndefined();
    expect(predict('disks', { tracers: [{ force: 0.4 }] })).toEqual(predict('disks', { force: 0.4 }));
  });

  test.each(
    exactChecks.filter(({ length, walls, integrator }) => length === 6 && walls === 'specular' && integrator === 'ou'),
  )(
    'two tracers under one force have the gap of two disks at rest, at width $width',
    ({ width, measured: { density } }) => {
      const { gap } = predict(
        'disks',
        { length: 6, width, particles: 0, tracers: 2, force: 1 },
        { bins: 12 },
      ).measurements;
      for (const [bin, { value }] of gap.entries())
        expectClose(2 * value, density.value[bin], 0, 3.5 * density.se[bin] + 1e-12);
    },
  );

  test('a measured velocity shapes the profiles, and is never given back as the prediction', () => {
    const [unaided, aided] = [undefined, 0.005].map((velocity) => quickPrediction('disks', {}, { velocity }));
    expect([unaided.method, aided.method]).toEqual(['rods', 'measured-velocity']);
    expect(aided.measurements.velocity).toEqual(unaided.measurements.velocity);
    expect(quickPrediction('disks', { width: 1.9 }, { velocity: 0.005 }).method).toBe('force-balance');
  });
});
