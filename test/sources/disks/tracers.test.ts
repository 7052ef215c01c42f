import { join } from 'node:path';
import { firstValueFrom, lastValueFrom } from 'rxjs';
import {
  density,
  disks,
  gap,
  measure,
  record,
  replay,
  velocities,
  velocityFromOvertakes,
  wallPressure,
} from 'tracerflow';
import { expect, test } from 'vitest';
import { disksModel } from '../../../src/models/disks.js';
import { createDisksEngine } from '../../../src/sources/disks.js';
import { expectAgreement, scratchFolder } from '../../helpers.js';
import { run, sum } from './helpers.js';

test('disks in single file share all the forces', async () => {
  const params = { length: 20, width: 1.8, particles: 3, tracers: [{ force: 1 }, { force: -0.4 }, { force: 0.6 }] };
  const measured = await run(params, 1e5, { each: velocities(), density: density({ bins: 10 }) });
  expect(measured.each.map(({ particle }) => particle)).toEqual([0, 1, 2]);
  for (const estimate of measured.each) expectAgreement(estimate, 1.2 / (2 * 6), { maxError: 0.002 });
  expect(2 * sum(measured.density)).toBeCloseTo(3, 9);
});

test('each force stays with its disk when they pass each other', async () => {
  const params = { length: 12, width: 3, particles: 0, tracers: [{ force: 1 }, { force: -0.5 }] };
  const measured = await run(params, 1e5, { each: velocities(), first: velocityFromOvertakes(), bath: wallPressure() });
  const [first, second] = measured.each;
  expect(first.value).toBeGreaterThan(0.35);
  const both = { value: first.value + second.value, error: Math.hypot(first.error, second.error) };
  expectAgreement(both, 0.5 / 2, { maxError: 0.006 });
  expectAgreement(measured.first, first.value, { maxError: 0.004, referenceError: first.error });
  expect(sum(measured.bath)).toBe(0);
});

test('tracers start at their x, with the bath clear of them', async () => {
  const params = { length: 14, width: 1.5, particles: 6, tracers: [{ x: 9.5 }, { x: 0.25 }] };
  const { configuration, tracers } = await firstValueFrom(disks(params));
  expect([tracers, [...configuration.x.slice(0, 2)]]).toEqual([
    [0, 1],
    [9.5, 0.25],
  ]);
  const { x, y } = configuration;
  const apart = (one, other) => Math.hypot(7 - Math.abs(Math.abs(x[one] - x[other]) - 7), y[one] - y[other]);
  for (let one = 0; one < 8; one++)
    for (let other = 0; other < one; other++) expect(apart(one, other)).toBeGreaterThan(1);
});

test('a log of the tracers alone keeps them all', async () => {
  const path = join(scratchFolder(), 'run.log');
  const all = measure({ each: velocities(), gap: gap({ bins: 5 }) });
  const source = disks({ length: 20, particles: 3, tracers: 3 }, { seed: 1, time: 500 });
  const live = await lastValueFrom(source.pipe(record(path, { tracerOnly: true }), all));
  expect((await lastValueFrom(replay(path).pipe(all))).measurements).toEqual(live.measurements);
});

test('an engine restarts as a new one would, and differently for each replica', () => {
  const params = disksModel.parse({ length: 10, width: 2.5, particles: 3, tracers: 2, walls: 'thermal' });
  const [used, fresh] = [0, 1].map(() => createDisksEngine(params, 1));
  const endOf = (engine, replica) => {
    engine.restart(replica);
    while (engine.advance(50));
    return engine.start();
  };
  const other = endOf(used, 0);
  expect(endOf(used, 1)).toEqual(endOf(fresh, 1));
  expect(endOf(used, 1)).not.toEqual(other);
});

test.each([
  [{ tracers: [{ x: 0.2 }, { x: 999.5 }] }, /tracers 0 and 1 would overlap/],
  [{ tracers: [{ x: 1000 }] }, /tracers\[0\]: x must be below the length/],
  [{ tracers: [{ forse: 1 }] }, /no parameter "forse"; it takes x, force/],
  [{ length: 10, width: 1.5, particles: 0, tracers: 20 }, /tracers must be few enough to fit/],
  [{ length: 10, width: 1.5, particles: 9, tracers: 4 }, /9 bath disks and the tracers do not fit/],
])('%j is refused', (params, message) => expect(() => disks(params)).toThrow(message));
