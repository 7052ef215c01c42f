import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { cumulants, ensemble, sweep, toTable } from 'tracerflow';
import { expect, test } from 'vitest';
import { planRun } from '../../src/runs/plan.js';
import { executeReplicas } from '../../src/runs/replicas.js';
import { cli, cliJson, collect, expectRefusal, scratchFolder, svgsIn } from '../helpers.js';
import { mockSlurm } from '../jobs/mock-slurm.js';
import { finalOf, ring } from '../operators/transient/helpers.js';
import { slow, usual } from './long-ensemble.js';

const SLOW = 'run ssep1d --length 200 --particles 8 --epsilon 0 --times 1,800 --seed 1';

test('gives the same bits in this thread, on two workers, on Slurm, and when added to', async () => {
  const { measurements, events } = await finalOf('ssep1d', usual, { ...slow, replicas: 3000 });
  const out = scratchFolder();
  cliJson(`${SLOW} --replicas 1500 --workers 2 --out ${out}`);
  const cluster = mockSlurm();
  const added = await lastValueFrom(ensemble('ssep1d', { ...slow, replicas: 3000, slurm: true, workers: 2, out }));
  expect(cluster.tasks).toHaveLength(2);
  expect(added).toMatchObject({ measurements, events, replicas: 3000 });

  const { stdout, stderr } = cli(`${SLOW} --replicas 3000 --out ${out}`);
  expect(stderr).toMatch(/Jobs done already: 3 of 3/);
  expect(stdout).toMatch(/3000 replicas.*time +cumulants\.1.*\n {2}800 .*at time 800:/s);
  expect(svgsIn(out).sort()).toEqual(['cumulants.svg', 'density-times.svg', 'density.svg']);
  expect(readFileSync(join(out, 'figures/cumulants.svg'), 'utf8')).toMatch(/local exponent/);
  expect(cliJson(`inspect ${out}`)).toMatchObject({
    status: 'done',
    replicas: 3000,
    times: [1, 800],
    counts: { done: 3 },
  });
  expectRefusal(`${SLOW.replace('800', '900')} --out ${out}`, /times was 1,800, not 1,900/);
});

test.each([
  ['ssep1d', { length: 400, particles: 200 }, [5e3, 1e4, 2e4]],
  ['disks', { length: 100, particles: 20 }, [2e3, 5e3]],
])(
  'a job of %s that is stopped again and again, within replicas, gives the same bits',
  async (model, params, times) => {
    const plan = planRun({ model, params, times, seed: 1, measure: ['cumulants', 'displacementDensity'] });
    const checkpoint = join(scratchFolder(), 'checkpoint');
    const stops = [];
    do {
      const controller = new AbortController();
      stops.push(
        await executeReplicas(plan, [7, 3], {
          checkpoint,
          signal: controller.signal,
          onProgress: () => controller.abort(),
        }),
      );
    } while (stops.at(-1).interrupted);
    expect(stops.filter(({ interrupted, time }) => interrupted && time > 0).length).toBeGreaterThan(0);
    expect(stops.at(-1)).toEqual(await executeReplicas(plan, [7, 3], {}));
    expect(existsSync(checkpoint)).toBe(false);
  },
);

test("sweeps a pipeline's variable, and a point is the ensemble that it would be alone", async () => {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, 'own.ts'),
    `import { definePipeline, snapshot } from 'tracerflow';
     export default definePipeline({ model: 'ssep1d', variables: { bias: 0 }, times: [1, 2], seed: 1,
       params: ({ bias }) => ({ length: 10, particles: 5, p: 1 + bias, q: 1 - bias, epsilon: 0 }),
       measurements: { mean: snapshot((_, { displacement }) => displacement) } });`,
  );
  const { points } = cliJson('sweep own.ts --vary bias=0,0.5 --replicas 300 --workers 1', { cwd });
  const params = { ...ring, p: 1.5, q: 0.5 };
  const alone = await collect(
    sweep({ model: 'ssep1d', measurements: usual }, { params, times: [1, 2], replicas: 300, seed: 1 }),
  );
  expect(alone).toHaveLength(1);
  const means = alone[0].measurements.cumulants.filter(({ order }) => order === 1);
  expect(points[1].measurements.mean).toEqual(
    means.map(({ order, ...row }) => ({
      ...row,
      value: expect.closeTo(row.value, 12),
      error: expect.closeTo(row.error, 12),
    })),
  );
  expect(toTable(points).select('bias', 'time').objects()).toEqual(
    [0, 0.5].flatMap((bias) => [1, 2].map((time) => ({ bias, time }))),
  );
});

test('emits running results, and adds replicas until a precision is met or its cap is reached', async () => {
  const pipeline = { model: 'ssep1d', measurements: { cumulants: cumulants() } };
  const results = await collect(ensemble(pipeline, { ...slow, times: [800], precision: { 'cumulants.2': '2.5%' } }));
  const last = results.at(-1);
  expect(results.length).toBeGreaterThan(2);
  expect(results.map(({ running }) => running)).toEqual([...results.slice(1).map(() => true), undefined]);
  const share = ({ measurements: { cumulants } }) => cumulants[1].error / cumulants[1].value;
  expect(share(results[0])).toBeGreaterThan(0.025);
  expect(share(last)).toBeLessThanOrEqual(0.025);
  expect(share(last)).toBeGreaterThan(0.015);
  const capped = await lastValueFrom(ensemble(pipeline, { ...slow, replicas: 50, precision: { cumulants: 1 } }));
  expect(capped.replicas).toBe(50);
  expect(capped.warnings[0]).toMatch(/precision was not reached with 50 replicas/);
});
