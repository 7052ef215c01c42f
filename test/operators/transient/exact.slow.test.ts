import { cumulants, snapshot } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { expectAgreement } from '../../helpers.js';
import { all, expectCumulants, expectProfile } from './agreement.js';
import { finalOf, rowsAt } from './helpers.js';

test.each([
  ['ssep1d', { length: 9, particles: 4, initial: { ahead: 3 }, epsilon: 0.3, tracers: [{ x: 2 }, { p: 0.2, x: 7 }] }],
  ['ssep2d', { length: 3, width: 3, particles: 4, sideRate: 0.7, epsilon: 0.2, tracerRow: 1 }],
  ['ssep2d', { length: 3, width: 3, particles: 5, sideRate: 0.7, sides: 'periodic', tracers: 2 }],
  ['ssep2d', { length: 4, width: 2, particles: 3, tracerRow: 1, probeColumn: 1, lambda: 2 }],
])('agrees with the master equation: %s %o', async (model, params) => {
  const times = [0.5, 2];
  const { measurements } = await finalOf(model, all, { params, times, replicas: 12_000 });
  const exact = predict(model, params, { times, method: 'exact' }).measurements;
  expectCumulants(
    rowsAt(measurements.cumulants, 2),
    rowsAt(exact.cumulants, 2).map(({ value }) => value),
  );
  expectProfile(measurements.density, exact.density, 0.005);
  expectProfile(measurements.displacementDensity, exact.displacementDensity, 0.01);
});

test('a lone disk is an Ornstein–Uhlenbeck particle, at the nearest whole steps', async () => {
  const [force, gamma] = [1, 2];
  const params = { particles: 0, length: 5, force, gamma, dt: 0.02 };
  const measurements = { k: cumulants(), speed: snapshot(({ vx, tracer }) => vx[tracer]) };
  const result = await finalOf('disks', measurements, { params, times: [0.503, 12], replicas: 8000 });
  expect(result.times).toEqual([0.5, 12]);
  for (const time of result.times) {
    const lost = (1 - Math.exp(-gamma * time)) / gamma;
    expectCumulants(rowsAt(result.measurements.k, time), [
      (force / gamma) * (time - lost),
      (2 / gamma) * (time - lost),
      0,
      0,
    ]);
    expectAgreement(rowsAt(result.measurements.speed, time)[0], force * lost, { maxError: 0.012 });
  }
});
