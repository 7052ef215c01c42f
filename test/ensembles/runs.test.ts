import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { lastValueFrom } from 'rxjs';
import { cumulants, density, derive, ensemble, ssep1d, sweep, timeAverage, toTable, velocity } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { performJob } from '../../src/jobs/perform.js';
import { replicate } from '../../src/jobs/points.js';
import { JobStore } from '../../src/jobs/store.js';
import { planRun } from '../../src/runs/plan.js';
import { executeReplicas } from '../../src/runs/replicas.js';
import {
  cli,
  cliJson,
  collect,
  expectAgreement,
  expectRefusal,
  inRepository,
  scratchFolder,
  svgsIn,
} from '../helpers.js';
import { mockSlurm } from '../sweeps/mock-slurm.js';
import { finalOf, RING, ring } from './helpers.js';

const usual = { cumulants: cumulants(), density: density() };
/** A job of these has some 1200 replicas. */
const slow = { params: { length: 200, particles: 8, epsilon: 0 }, times: [1, 800], seed: 1 };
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

test('a stored ensemble resumes from its finished job and its checkpoint', async () => {
  const out = scratchFolder();
  cpSync(inRepository('test/fixtures/2-ensemble'), out, { recursive: true });
  const [, second] = new JobStore(out).jobs();
  const { result } = await performJob(second, { folder: out, signal: AbortSignal.abort() });
  expect(result.replicas).toBeGreaterThan(0);
  const { stdout, stderr } = cli(
    `run ssep1d ${RING} --times 2,400 --replicas 6000 --measure cumulants,density,displacementDensity --json --out ${out}`,
  );
  expect(stderr).toMatch(/Jobs done already: 1 of 2/);
  const { measurements, theory, replicas } = JSON.parse(stdout);
  expect(replicas).toBe(6000);
  for (const at of [0, 1, 4, 5])
    expectAgreement(measurements.cumulants[at], theory.measurements.cumulants[at].value, {
      maxError: 0.03 * theory.measurements.cumulants[at].value,
    });
});

test('jobs tile the replicas, stay few, and keep their bounds when replicas are added', () => {
  const property = fc.property(fc.integer({ min: 1, max: 1e8 }), fc.integer({ min: 0, max: 3 }), (replicas, decade) => {
    const plan = planRun({ model: 'ssep1d', params: ring, times: [10 ** decade], seed: 1 });
    const [jobs, more] = [replicas, 2 * replicas].map((count) => replicate(plan, count).jobs);
    expect(jobs.map(({ replica, count }) => replica + count)).toEqual([
      ...jobs.slice(1).map(({ replica }) => replica),
      replicas,
    ]);
    expect(more.slice(0, jobs.length - 1).map(({ key }) => key)).toEqual(jobs.slice(0, -1).map(({ key }) => key));
    expect(jobs.length).toBeLessThan(100 * Math.log(replicas) + 2);
  });
  fc.assert(property, { seed: 1, numRuns: 10 });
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

test('warns once when the times outlast the ring, with or without a theory, or the tracer has lapped it', async () => {
  const about = async (model, params, times) =>
    (await finalOf(model, { k: cumulants() }, { params, times, replicas: 5 })).warnings.filter((text) =>
      /endless/.test(text),
    );
  expect(await about('ssep1d', ring, [2])).toEqual([]);
  expect(await about('ssep1d', ring, [3])).toEqual([expect.stringMatching(/^after time 2.53/)]);
  expect(await about('disks', { length: 10, particles: 2 }, [6])).toEqual([expect.stringMatching(/^after time 5.07/)]);
  expect(await about('ssep1d', { length: 60, particles: 5, epsilon: 1, p: 9 }, [1, 20])).toEqual([
    expect.stringMatching(/^by time 20/),
  ]);
});

describe('refuses', () => {
  test.each([
    ['--times -1,2', /times must be a list of 1 to 200 rising times/],
    ['--times 4,1', /rising times.*got \[4,1\]/],
    ['--times 1:201', /1 to 200/],
    ['--times soon', /times must be/],
    ['--times 1 --initial {"ahead":400}', /initial's ahead must be from 0 to 99/],
    ['--times 1 --measure velocity', /velocity is taken over time.*use cumulants/],
    ['--measure cumulants', /cumulants is an average over replicas.*--times/],
    ['--times 1 --time 5', /time does not go with times/],
    ['--times 1 --warm-up 5', /warmUp does not go with times/],
    ['--times 1 --sharpen', /sharpen does not go with times/],
    ['--times 1 --record log', /--record is for a single run/],
    ['--times 1 --live', /--live is for a single run/],
    ['--times 1 --precision velocity=1%', /the measurements are cumulants, density, cumulants.1/],
    ['--times 1:200 --length 5000', /density has 999800 bins over all its times, and the limit is 500000/],
  ])('%s', (flags, message) => {
    const cwd = scratchFolder();
    expectRefusal(`run ssep1d ${flags} --out out`, message, { cwd });
    expect(existsSync(join(cwd, 'out/run.json'))).toBe(false);
  });

  test('in the library', async () => {
    const at = (measurements, options) => finalOf('ssep1d', measurements, { times: [1], ...options });
    await expect(at({ a: timeAverage(() => 1) })).rejects.toThrow(/a \(timeAverage\) is taken over time.*snapshot/);
    await expect(at({ a: derive({ v: velocity() }, ({ v }) => v) })).rejects.toThrow(
      /v \(velocity\) is taken over time/,
    );
    await expect(at({ a: density({ sharpen: true }) })).rejects.toThrow(/leave out sharpen/);
    await expect(at(usual, { times: undefined })).rejects.toThrow(/ensemble needs times/);
    await expect(finalOf('disks', usual, { times: [1, 1.001] })).rejects.toThrow(/at least a step apart/);
    await expect(lastValueFrom(ssep1d({}, { time: 1 }).pipe(cumulants()))).rejects.toThrow(
      /use velocity and diffusion/,
    );
  });
});
