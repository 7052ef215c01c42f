import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { lastValueFrom } from 'rxjs';
import { cumulants, density, derive, ssep1d, timeAverage, velocity } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { performJob } from '../../src/jobs/perform.js';
import { replicate } from '../../src/jobs/points.js';
import { JobStore } from '../../src/jobs/store.js';
import { planRun } from '../../src/runs/plan.js';
import { cli, expectAgreement, expectRefusal, inRepository, scratchFolder } from '../helpers.js';
import { finalOf, RING, ring } from '../operators/transient/helpers.js';
import { usual } from './long-ensemble.js';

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
