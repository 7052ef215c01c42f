import { join } from 'node:path';
import { cumulants, defineLattice, density } from 'tracerflow';
import { expect, test, vi } from 'vitest';
import { planRun, withPipeline } from '../../../src/runs/plan.js';
import { executeReplicas } from '../../../src/runs/replicas.js';
import { cli, expectRefusal, scratchFolder } from '../../helpers.js';
import { finalOf, RING } from '../../operators/transient/helpers.js';

const gas = defineLattice({
  name: 'gas',
  params: { length: 6, particles: 2, adsorb: 0 },
  counts: ({ particles }) => ({ T: 1, o: particles }),
  rules: ({ adsorb }) => ({ 'T. -> .T': 1, 'o. -> .o': 1, '. -> o': adsorb, 'o -> .': 0.1 }),
});
const measurements = { x: cumulants(), n: density({ bins: 4 }), events: cumulants({ of: () => 1 }) };
const planOf = (model, params, before) =>
  planRun(
    withPipeline(
      { params, before, times: [1, 2], seed: 1 },
      { model, measurements },
      { pipeline: 'it', fingerprint: '' },
    ),
  );

test.each([
  ['ssep2d', { length: 6, width: 3, particles: 5, sideRate: 1, probeColumn: 1 }, { p: 3 }],
  ['disks', { length: 6, width: 3, particles: 2, trapStiffness: 1 }, { trapSpeed: 2 }],
  [gas, {}, { adsorb: 1 }],
])('replicas give the same bits wherever they are stopped, in either stage: %#', async (model, params, changes) => {
  const plan = planOf(model, params, { time: 5, ...changes });
  const whole = await executeReplicas(plan, [3, 3], { measurements });
  // A clock that leaps makes each slice a single batch or reading.
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 25));
  const checkpoint = join(scratchFolder(), 'checkpoint');
  let [stops, result] = [0, { interrupted: true }];
  for (; result.interrupted; stops++) {
    const stopper = new AbortController();
    const options = { measurements, checkpoint, signal: stopper.signal, onProgress: () => stopper.abort() };
    result = await executeReplicas(plan, [3, 3], options);
  }
  clock.mockRestore();
  expect(stops).toBeGreaterThan(12);
  expect(result).toEqual(whole);
});

test.each([
  ['ssep1d', { length: 100 }, /before: .*not the geometry or the particles, and it changes length/],
  ['ssep1d', { particles: 3 }, /changes particles/],
  ['ssep1d', { tracers: 2 }, /changes tracers/],
  ['ssep1d', { pp: 2 }, /before: ssep1d has no parameter "pp"/],
  ['ssep2d', { sideRate: 1 }, /keeps to its row/],
  ['disks', { tracerDiameter: 0.5 }, /changes tracerDiameter/],
  ['disks', { integrator: 'brownian' }, /changes integrator/],
  ['disks', { time: 0.001 }, /at least one step/],
  [gas, { particles: 3 }, /changes counts or layout/],
  ['ssep1d', { time: undefined }, /before must be an object with a time above 0/],
])('refusal %#', (model, changes, message) =>
  expect(() => planOf(model, {}, { time: 1, ...changes })).toThrow(message),
);

test('before needs times, and a folder holds one before', () => {
  expectRefusal('run ssep1d --before {"time":1}', /give times too/);
  const run = `run ssep1d ${RING} --times 1 --replicas 10 --workers 1 --out ${scratchFolder()}`;
  expect(cli(`${run} --before {"time":99,"p":3}`).stdout).toContain('before: time 99, p 3');
  expectRefusal(`${run} --before {"time":99,"p":2}`, /before was .*"p":3/);
});

test('warns of a first stage that is too short to relax', async () => {
  const heard = [];
  const options = { times: [1], replicas: 2, before: { time: 1 }, onWarning: (text) => heard.push(text) };
  await finalOf('ssep1d', { x: cumulants() }, options);
  expect(heard).toEqual([expect.stringMatching(/^before: its time, 1, is short of/)]);
});

test("a change that a tracer's own value would override is refused", () => {
  const run = 'run disks --times 1 --tracers [{"force":1},{}] --before {"time":9,"force":0}';
  expect(cli(run).stderr).toMatch(/before: tracers\[0\] would keep its own force/);
});
