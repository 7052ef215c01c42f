import { join } from 'node:path';
import fc from 'fast-check';
import { firstValueFrom, lastValueFrom } from 'rxjs';
import {
  calibrate,
  collisionRate,
  crossings,
  density,
  disks,
  measure,
  overtakeIntervals,
  overtakesPerCollision,
  record,
  replay,
  trapForce,
  velocityFromOvertakes,
} from 'tracerflow';
import { diskRates, predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { disksModel } from '../../../src/models/disks.js';
import { createDisksEngine } from '../../../src/sources/disks.js';
import { cli, expectAgreement, finalResult, scratchFolder } from '../../helpers.js';
import { rowsUntil } from './audit.js';
import { expectExact, WALLS } from './exact-impacts.js';

const quietly = (params, time) => disks(params, { seed: 1, time, onWarning: () => undefined });
const run = async (params, time, measurements) =>
  (await finalResult(quietly(params, time), measurements, 50)).measurements;
const BROWNIAN = { integrator: 'brownian', gamma: 1 };

test.each([
  ['a small tracer', { length: 9, width: 1.9, particles: 6, tracerDiameter: 0.3, force: 2 }],
  ['a large tracer', { length: 16, width: 4.3, particles: 16, tracerDiameter: 3, force: 6 }],
  [
    'a large Brownian tracer in a trap',
    { ...BROWNIAN, length: 16, width: 4.3, particles: 16, tracerDiameter: 3, trapStiffness: 5, trapSpeed: 2, dt: 0.02 },
  ],
  [
    'a small Brownian tracer',
    { ...BROWNIAN, length: 9, width: 1.9, particles: 6, tracerDiameter: 0.3, force: 2, dt: 0.01 },
  ],
  ['many large tracers', { length: 20, width: 4, particles: 8, tracers: 6, tracerDiameter: 1.8, force: 1 }],
])('no impact is missed and nothing overlaps with %s', (_, params) => {
  const seen = expectExact(params, 1, 1000);
  expect(Math.min(seen.collisions, seen.walls)).toBeGreaterThan(100);
});

test('no impact is missed, whatever the sizes and masses', () => {
  const between = (low, high) => fc.integer({ min: 10 * low, max: 10 * high }).map((tenths) => tenths / 10);
  const tracer = fc.record({ tracerDiameter: between(0.2, 3), tracerMass: between(0.2, 5), force: between(-4, 4) });
  const system = fc.record({
    length: between(11, 16),
    width: between(3.1, 5),
    particles: fc.integer({ min: 0, max: 6 }),
    dt: between(0.1, 1),
    gamma: fc.constant(0.5),
    walls: fc.constantFrom(...WALLS),
    tracers: fc.array(tracer, { minLength: 1, maxLength: 2 }),
  });
  fc.assert(
    fc.property(system, (params) => void expectExact(params, 1, 100)),
    { seed: 1, numRuns: 30 },
  );
});

test('a lone Brownian disk lags its trap by ζu/k, with the variance of its step', async () => {
  const [k, drag, u, dt] = [4, 2, 1.5, 0.2];
  const params = {
    ...BROWNIAN,
    particles: 0,
    width: 3,
    tracerDrag: drag,
    trapStiffness: k,
    trapSpeed: u,
    dt,
    frameInterval: dt,
  };
  const lags = [];
  await quietly(params, 1e4).forEach((event) => {
    if (event.kind === 'frame') lags.push(u * event.time - event.x[0] - (drag * u) / k);
  });
  const moment = (apart) => lags.reduce((sum, lag, at) => sum + lag * (lags[at + apart] ?? 0), 0) / lags.length;
  // The standard errors of these two are 0.003 and 0.004. Without the step's term the variance would be 0.25.
  expect(Math.abs(moment(0) - 1 / (k * (1 - (k * dt) / (2 * drag))))).toBeLessThan(0.012);
  expect(Math.abs(moment(1) / moment(0) - (1 - (k * dt) / drag))).toBeLessThan(0.016);
  expectAgreement((await run(params, 1e4, { force: trapForce() })).force, drag * u, { maxError: 0.03 });
});

test('a sweep of a trap reports the force that it ran with', () => {
  const { stdout } = cli('sweep disks --particles 0 --trap-stiffness 1 --vary trapSpeed=0,1 --time 50 --workers 1');
  expect(stdout).toContain('force 0,');
});

const TWEEZERS = {
  ...BROWNIAN,
  length: 12,
  width: 3.5,
  particles: 5,
  tracerDiameter: 2,
  trapStiffness: 3,
  trapSpeed: 2,
};

test('a log of the tracer alone gives the same force', async () => {
  const path = join(scratchFolder(), 'run.log');
  const all = measure({ force: trapForce(), sharp: trapForce({ sharpen: true }) });
  const live = await lastValueFrom(quietly(TWEEZERS, 50).pipe(record(path, { tracerOnly: true }), all));
  expect((await lastValueFrom(replay(path).pipe(all))).measurements).toEqual(live.measurements);
});

test('a saved engine carries on with its trap where it was', () => {
  const params = disksModel.parse({ ...TWEEZERS, tracers: [{ x: 5 }] });
  const engine = createDisksEngine(params, 1);
  rowsUntil(engine, 20);
  const copy = createDisksEngine(params, 1, engine.save());
  expect(rowsUntil(copy, 25)).toEqual(rowsUntil(engine, 25));
});

test('the bath comes as near a small tracer as their sizes allow', async () => {
  const params = { length: 10, width: 1.2, particles: 4, force: 0, tracerDiameter: 0.4 };
  const { profile } = await run(params, 5000, { profile: density({ bins: 100 }) });
  // Centres touch at 0.7, and differ by at most 0.5 across the channel: so by at least 0.49 along it.
  expect(profile.filter(({ value }) => value === 0).map(({ x }) => x)).toEqual(
    [-0.35, -0.25, -0.15, -0.05, 0.05, 0.15, 0.25, 0.35, -0.45, 0.45].sort((a, b) => a - b),
  );
});

test.each([collisionRate, crossings, overtakesPerCollision, overtakeIntervals])(
  '%o refuses Brownian disks',
  (counter) =>
    expect(lastValueFrom(quietly(BROWNIAN, 1).pipe(counter()))).rejects.toThrow(
      `${counter.name} has no meaning with the brownian`,
    ),
);

test.each([
  [() => disks({ ...BROWNIAN, tracers: [{ tracerMass: 2 }] }), /no inertia: leave out tracerMass/],
  [() => disks({ ...BROWNIAN, walls: 'thermal' }), /thermal walls act on velocities/],
  [() => disks({ ...BROWNIAN, trapStiffness: 100, dt: 0.02 }), /the trap makes the tracer unstable/],
  [() => disks({ integrator: 'euler', tracerMass: 0.1, dt: 0.1 }), /euler integrator is unstable/],
  [() => disks({ trapSpeed: 1 }), /trapSpeed needs a trap/],
  [() => disks({ tracerDiameter: 2.05 }), /tracerDiameter must be below the width/],
  [
    () => disks({ length: 10, width: 1.6, tracerDiameter: 1.5, particles: 12 }),
    /12 bath disks and the tracer do not fit.* \d+ particles do/,
  ],
  [
    () => disks({ length: 10, width: 4, tracerDiameter: 3, tracers: 4, particles: 0 }),
    /would overlap: their x must differ by 3.001/,
  ],
  [() => firstValueFrom(quietly({}, 1).pipe(trapForce())), /trapForce needs a trap/],
  [() => firstValueFrom(quietly(TWEEZERS, 1).pipe(trapForce({ particle: 1 }))), /a tracer that has a trap: 0/],
  [() => firstValueFrom(quietly({ tracerMass: 2 }, 1).pipe(velocityFromOvertakes())), /same ratio of drag to mass/],
  [() => calibrate(BROWNIAN), /calibrate is for equal disks.*brownian/],
  [() => diskRates({ tracerDrag: 2 }), /diskRates is for equal disks.*tracerDrag/],
  [() => predict('disks', TWEEZERS), /force-balance needs single file.*rods is for equal disks.*brownian/],
  [
    () => predict('disks', { tracerDiameter: 0.5 }, { method: 'lattice-map' }),
    /lattice-map is for equal.*tracerDiameter/,
  ],
  [() => predict('disks', { width: 1.9, tracerMass: 2 }), /same ratio of drag to mass/],
])('refusal %#', (attempt, message) => expect((async () => attempt())()).rejects.toThrow(message));

test('a Brownian step longer than the default draws a warning', () => {
  const warningsAt = (dt) =>
    disksModel.warnings(disksModel.parse({ ...BROWNIAN, length: 12, width: 2.5, particles: 4, force: 3, dt }));
  expect(disksModel.parse({ ...BROWNIAN, width: 2.5 }).dt).toBe(0.005);
  expect(warningsAt(undefined)).toEqual([]);
  expect(warningsAt(0.02)).toEqual([expect.stringMatching(/over 2% .* at or below 0.005/)]);
});

test('theory does not say which way it errs where that is not known', () => {
  const { warnings } = predict('disks', { length: 20, width: 2.1, particles: 8, force: 16 });
  expect(warnings.join()).toMatch(/unreliable/);
  expect(warnings.join()).not.toMatch(/too high|too low/);
});
