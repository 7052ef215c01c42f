import { join } from 'node:path';
import { filter, lastValueFrom, tap } from 'rxjs';
import * as flow from 'tracerflow';
import { expect, test } from 'vitest';
import { foldOf, measurement } from '../../../src/operators/measure.js';
import { executeRun } from '../../../src/runs/execute.js';
import { planRun } from '../../../src/runs/plan.js';
import { cliJson, expectAgreement, scratchFolder } from '../../helpers.js';
import { allOf, RING, sharpen } from './helpers.js';

const { measure, ssep2d, velocity } = flow;
const probed = { length: 12, width: 3, particles: 15, probeColumn: 1, lambda: 0.4 };
const periodic = { length: 12, width: 3, particles: 24, sides: 'periodic', sideRate: 0.5, epsilon: 0.1 };

const sampled = { length: 12, width: 3, particles: 20, sideRate: 0.5, epsilon: 0.1, tracers: 2 };

test.each([probed, periodic, sampled])('the bits do not depend on batches, company or stops: %j', async (params) => {
  const measurements = allOf(params);
  const source = ssep2d(params, { seed: 1, time: 1500 });
  const together = await lastValueFrom(source.pipe(measure(measurements)));
  const repacked = await lastValueFrom(source.pipe(filter(Boolean), measure(measurements)));
  expect(repacked).toEqual(together);
  for (const [name, alone] of Object.entries(measurements))
    expect(await lastValueFrom(source.pipe(alone))).toEqual(together.measurements[name]);

  const plan = planRun({ target: 'ssep2d', model: 'ssep2d', params, time: 6e3, seed: 1, sharpen });
  const checkpoint = join(scratchFolder(), 'checkpoint');
  // Each batch outlasts a slice of work, so that the run stops after every one of them.
  const watch = { packets: tap(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 9)) };
  let [result, stops] = [{ interrupted: true }, -1];
  for (; result.interrupted; stops++)
    result = await executeRun(plan, { checkpoint, watch, running: 'milestones', signal: AbortSignal.abort() });
  expect(stops).toBeGreaterThan(3);
  expect(result).toEqual(await executeRun(plan, { running: 'milestones' }));
  expect(result.sharpened).toContain(params.tracers ? 'density' : 'diffusion');
});

test("a huge profile's single-precision blocks leave its values, and its errors nearly, as they are", async () => {
  const padded = (size) =>
    measurement('padded', (start, keep, scope) => {
      const fold = foldOf('velocity', velocity({ sharpen }))(start, keep, { ...scope, share: undefined });
      const totals = (time) => Object.assign(new Float64Array(size), fold.totals(time));
      return { ...fold, caption: { axis: 'x' }, totals };
    });
  const running = [];
  const plan = planRun({ target: 'ssep1d', model: 'ssep1d', params: { length: 9, particles: 3 }, time: 300, seed: 1 });
  const watch = { results: tap(({ measurements }) => running.push(Object.keys(measurements).join())) };
  const measurements = { large: padded(40_000), huge: padded(600_000) };
  const { large, huge } = (await executeRun(plan, { measurements, watch })).measurements;
  expect(huge).toEqual({ ...large, error: expect.closeTo(large.error, 8) });
  expect(huge.error).not.toBe(large.error);
  expect(running.pop()).toBe('large,huge');
  expect(running).not.toContain('large,huge');
});

test('replicas, precision stops and the pressure are sharpened, with the seeds of plain runs', () => {
  const words = `sweep ${RING} --vary epsilon=0.2 --replicas 3 --workers 1 --measure velocity`;
  const [[plain], [sharp]] = [words, `${words} --sharpen`].map((line) => cliJson(line).points);
  expect(sharp).toMatchObject({ seeds: plain.seeds, events: plain.events, sharpened: ['velocity'] });
  expectAgreement(sharp.measurements.velocity, sharp.theory.measurements.velocity.value, { maxError: 1e-3 });

  const stopped = cliJson('run ssep1d --length 12 --particles 4 --seed 1 --sharpen --precision velocity=2e-4');
  expectAgreement(stopped.measurements.velocity, stopped.theory.measurements.velocity.value, { maxError: 2e-4 });
  expect(stopped.time).toBeLessThan(3e5);

  const small = 'pressure --length 3 --width 3 --particles 4 --p 1 --q 1 --columns=-1 --time 2e4 --seed 1 --workers 1';
  const pressure = cliJson(`${small} --sharpen`);
  expect(pressure.sharpened).toContain('pressure');
  expectAgreement(pressure.measurements.pressure[0], Math.log(9 / 5), { maxError: 4e-3 });
});
