import { cumulants, defineLattice, density, gap, snapshot, trapForce } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { planRun } from '../../../src/runs/plan.js';
import { cliJson, expectAgreement } from '../../helpers.js';
import { finalOf, rowsAt } from '../../operators/transient/helpers.js';

const ring = defineLattice({
  name: 'ring',
  params: { length: 8, particles: 3, p: 1, q: 1, epsilon: 0.1 },
  counts: ({ particles }) => ({ T: 1, o: particles }),
  rules: ({ p, q, epsilon }) => ({
    'o. -> .o': 1,
    'T. -> .T': { right: p, left: q },
    'To -> oT': { right: epsilon * p, left: epsilon * q },
  }),
});

test.each([
  ['ssep1d', 'ssep1d'],
  ['the same rules of your own', ring],
])('the recoil of %s is that of the master equation', async (_, model) => {
  const { measurements, theory, before } = await finalOf(
    model,
    { x: cumulants(), swaps: cumulants({ of: (event) => event.kind === 'exchange' }) },
    {
      params: { length: 8, particles: 3, epsilon: 0.1, p: 1, q: 1 },
      before: { time: 30, p: 3, q: 0.1 },
      times: [1, 4],
      replicas: 1e5,
    },
  );
  expect([theory, before]).toEqual([undefined, { time: 30, p: 3, q: 0.1 }]);
  for (const [time, mean, variance, exchanges] of [
    [1, -0.266768, 0.892379, 0.095248],
    [4, -0.444233, 2.956202, 0.355508],
  ]) {
    const [first, second] = rowsAt(measurements.x, time);
    expectAgreement(first, mean, { maxError: 0.006 });
    expectAgreement(second, variance, { maxError: 0.015 });
    expectAgreement(rowsAt(measurements.swaps, time)[0], exchanges, { maxError: 0.002 });
  }
});

const adsorbing = defineLattice({
  name: 'adsorbing',
  params: { length: 6, adsorb: 0, desorb: 0, age: 0 },
  counts: { T: 1, a: 1 },
  rules: ({ adsorb, desorb, age }) => ({
    '. -> a': adsorb,
    'a -> .': desorb,
    'a -> b': age,
    'a. -> .a': 1,
    'b. -> .b': 1,
  }),
});

test.each([
  ['creates particles that the run only removes', { desorb: 1 }, { adsorb: 1 }, 'a', (time) => 0.5 * Math.exp(-time)],
  [
    'removes the particles that the run creates',
    { adsorb: 1 },
    { adsorb: 0, desorb: 1 },
    'a',
    (time) => 1 - Math.exp(-time),
  ],
  ['makes a letter that the run cannot', {}, { age: 1 }, 'b', () => 0.2],
])('before %s', async (_, params, changes, of, expected) => {
  const options = { params, before: { time: 20, ...changes }, times: [0.5, 1], replicas: 4000 };
  const { measurements } = await finalOf(adsorbing, { n: density({ of }) }, options);
  for (const row of measurements.n) expectAgreement(row, expected(row.time), { maxError: 0.009 });
  expect(measurements.n.filter(({ error }) => error > 0)).toHaveLength(10);
});

test('a letter that only before makes goes on moving', async () => {
  const options = { before: { time: 20, age: 1 }, times: [2], replicas: 4000 };
  const { measurements } = await finalOf(adsorbing, { hops: cumulants({ of: ({ kind }) => kind === 'hop' }) }, options);
  // It is uniform over five sites, two of which have one free neighbour.
  expectAgreement(measurements.hops[0], (2 * 8) / 5, { maxError: 0.04 });
});

test('a before that changes nothing leaves the rates as they are', async () => {
  const options = { before: { time: 20 }, times: [2], replicas: 4000, onWarning: () => undefined };
  const { measurements } = await finalOf(adsorbing, { hops: cumulants({ of: () => 1 }) }, options);
  expectAgreement(measurements.hops[0], (2 * 8) / 5, { maxError: 0.04 });
});

const LONE = { particles: 0, length: 5, width: 3, gamma: 1, dt: 0.01 };

test('a Brownian bead catches up with a trap that has stopped', async () => {
  const params = { ...LONE, integrator: 'brownian', tracerDrag: 2, trapStiffness: 4 };
  const options = { params, before: { time: 8, trapSpeed: 3 }, times: [0, 0.01, 0.5], replicas: 4000 };
  const { measurements, warnings } = await finalOf(
    'disks',
    { force: trapForce(), x: cumulants() },
    { ...options, onWarning: () => undefined },
  );
  const left = (time) => (1 - (4 * 0.01) / 2) ** (time / 0.01);
  for (const row of measurements.force) expectAgreement(row, 2 * 3 * left(row.time), { maxError: 0.04 });
  for (const time of [0.01, 0.5])
    expectAgreement(rowsAt(measurements.x, time)[0], 1.5 * (1 - left(time)), { maxError: 0.1 * time ** 0.5 * 0.2 });
  expect(warnings.join()).not.toMatch(/regular row/);
});

test('a trap that is switched on starts at its tracer', async () => {
  const params = { ...LONE, integrator: 'brownian', trapStiffness: 2, trapSpeed: 1 };
  const options = {
    params,
    before: { time: 5, trapStiffness: 0, trapSpeed: 0, force: 2 },
    times: [0, 0.5],
    replicas: 2000,
  };
  const { measurements } = await finalOf('disks', { force: trapForce() }, { ...options, onWarning: () => undefined });
  expect(Math.abs(measurements.force[0].value)).toBeLessThan(1e-12);
  expectAgreement(measurements.force[1], 1 - 0.98 ** 50, { maxError: 0.04 });
});

test('a disk with inertia coasts when the force is switched off', async () => {
  const options = {
    params: { ...LONE, force: 0, tracerMass: 2 },
    before: { time: 20, force: 3 },
    times: [1],
    replicas: 2000,
  };
  const { measurements } = await finalOf('disks', { x: cumulants() }, options);
  const decay = Math.exp(-0.01 / 2);
  expectAgreement(measurements.x[0], (3 * 0.01 * (1 - decay ** 100)) / (1 - decay), { maxError: 0.02 });
});

test('disks start in equilibrium after a time without force', async () => {
  const params = { length: 5, width: 2.5, particles: 0, tracers: 2, gamma: 1, force: 0 };
  const measured = { gap: gap({ bins: 5 }), square: snapshot(({ y }) => y[0] ** 2) };
  const options = { params, times: [0], replicas: 4000 };
  const { measurements } = await finalOf('disks', measured, { ...options, before: { time: 30 } });
  const exact = predict('disks', params, { bins: 5 }).measurements.gap;
  for (const [bin, row] of measurements.gap.entries()) expectAgreement(row, exact[bin].value, { maxError: 0.008 });
  expect(measurements.square[0].error).toBeGreaterThan(0);
  expect((await finalOf('disks', measured, options)).warnings).toContainEqual(expect.stringMatching(/regular row/));
});

test('the command that a result gives repeats it, with the step that before took', () => {
  const request = { model: 'disks', params: { force: 0 }, times: [1], before: { time: 1, force: 20 } };
  expect([planRun(request).params.dt, planRun(request).before.params.dt]).toEqual([0.1, 0.01]);
  const first = cliJson(
    'run disks --length 10 --particles 2 --force 0 --times 1 --replicas 20 --before {"time":1,"force":20}',
  );
  const again = cliJson(first.command.replaceAll("'", '').split(' ').slice(1));
  expect(again.measurements).toEqual(first.measurements);
});
