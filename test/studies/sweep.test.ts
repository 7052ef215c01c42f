import { existsSync, readdirSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { firstValueFrom, lastValueFrom, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { replicate, runPoints } from '../../src/jobs/points.js';
import { rate } from '../../src/operators/custom/rate.js';
import { density } from '../../src/operators/density.js';
import { velocity } from '../../src/operators/tracer/velocity.js';
import { executeRun } from '../../src/runs/execute.js';
import { definePipeline } from '../../src/runs/pipeline.js';
import { planRun } from '../../src/runs/plan.js';
import { toTable } from '../../src/sinks/to-table.js';
import { backEndFor } from '../../src/studies/choose-back-end.js';
import { sweep } from '../../src/studies/sweep.js';
import { cliJson, expectAgreement, scratchFolder } from '../helpers.js';

const params = { length: 8, particles: 3 };
const small = { params, time: 2e4, warmUp: 100, seed: 1, measure: ['velocity', 'density'], workers: 1 };
const collect = async (target, options) =>
  (await lastValueFrom(sweep(target, options).pipe(toArray()))).sort((a, b) => a.params.epsilon - b.params.epsilon);
const resultFiles = (out) =>
  readdirSync(join(out, 'jobs')).flatMap((name) => (name.endsWith('.result') ? join(out, 'jobs', name) : []));

describe('sweep', () => {
  it('makes a tidy table that agrees with its exact theory column', async () => {
    const points = await collect('ssep1d', { ...small, time: 1e5, vary: { epsilon: [0, 0.25, 1] }, replicas: 3 });
    const rows = toTable(points).objects();
    expect(rows).toHaveLength(3 * (1 + 7));
    for (const row of rows) expectAgreement(row, row.theory, { maxError: 0.004 });
    expect(rows.at(-8)).toMatchObject({ epsilon: 1, measurement: 'velocity', theory: expect.closeTo(0.6) });
    expect(new Set(points.flatMap(({ seeds }) => seeds)).size).toBe(9);
  });

  it('gives a point the same bits in any grid, in this thread, and as a single run with its seed', async () => {
    const [, point] = await collect('ssep1d', { ...small, vary: { epsilon: [0.5, 0.25] }, workers: 2 });
    const measurements = { velocity: velocity(), density: density(), swaps: rate(({ kind }) => kind === 'exchange') };
    const pipeline = definePipeline({ model: 'ssep1d', params: { ...params, epsilon: 0.5 }, measurements });
    const [own] = await collect(pipeline, { ...small, measure: undefined });
    expect(own.measurements).toMatchObject(point.measurements);
    expect(own.measurements.swaps.value).toBeGreaterThan(0);
    const plan = planRun({ ...small, model: 'ssep1d', params: point.params, seed: point.seed });
    expect((await executeRun(plan)).measurements).toEqual(point.measurements);
    expect(() => sweep(pipeline, { workers: 2 })).toThrow(/export it from a file/);
  });

  it('runs only what a folder lacks, extends it, and refuses another sweep', async () => {
    const out = scratchFolder();
    const options = { ...small, params: {}, vary: { epsilon: [0.1] }, time: 3e4, measure: ['velocity'] };
    await collect('ssep1d', { ...options, out });
    const [kept] = resultFiles(out);
    const { ino } = statSync(kept);
    const more = { ...options, vary: { epsilon: [0.1, 0.2] }, replicas: 2 };
    const grown = await collect('ssep1d', { ...more, out, seed: undefined });
    expect(resultFiles(out)).toHaveLength(4);
    expect(statSync(kept).ino).toBe(ino);
    truncateSync(kept, 20);
    expect(await collect('ssep1d', { ...more, out })).toEqual(grown);
    expect(await collect('ssep1d', { ...more, time: 4e4, out })).toEqual(
      await collect('ssep1d', { ...more, time: 4e4 }),
    );
    await expect(collect('ssep1d', { ...more, params: { p: 2 }, out })).rejects.toThrow(/p was 1.3, not 2/);
    await expect(collect('ssep1d', { ...more, out })).rejects.toThrow(/past time 30000/);
  });

  it('streams, and on being unsubscribed stops its jobs and frees its folder', async () => {
    const out = scratchFolder();
    const options = { ...small, params: { length: 2000 }, vary: { particles: [0, 1000] }, time: 1e6, workers: 2, out };
    expect((await firstValueFrom(sweep('ssep1d', options))).params.particles).toBe(0);
    const [again] = await collect('ssep1d', { ...options, vary: { particles: [0] } });
    expect(again.params.particles).toBe(0);
    expect(resultFiles(out)).toHaveLength(1);
  });

  it('runs the points of different plans in one pool, longest first, and a shared job once', async () => {
    const plan = (time) => planRun({ ...small, model: 'ssep1d', time });
    const points = [replicate(plan(200), 2), replicate(plan(900), 1), replicate(plan(200), 1)];
    const folder = scratchFolder();
    const order = [];
    for await (const { point } of runPoints(points, { folder, workers: 1, backEnd: backEndFor() }))
      order.push(points.indexOf(point));
    expect([order[0], order.length]).toEqual([1, 3]);
    expect(resultFiles(folder)).toHaveLength(3);
  });

  it.each([
    [{ vary: { particles: [3, 8] } }, /at particles 8: particles must be at most 7/],
    [{ vary: { epsilom: [1] } }, /no parameter "epsilom"/],
    [{ vary: { p: [] } }, /vary.p must be a list/],
    [{ vary: { p: Array(400).fill(1), q: Array(400).fill(1) } }, /160000 jobs, and the limit is 100000/],
    [{ params: { length: 2e6 }, vary: { p: [1, 2] } }, /4000000 bins/],
    [{ vary: { p: [1] }, points: [{ p: 2 }] }, /p is varied twice/],
    [{ replicas: 0 }, /replicas must be/],
    [{ precision: { speed: '1%' } }, /speed/],
    [{ slurm: { sbatch: ['--array=1-2'] } }, /needs sbatch's --array for itself/],
    [{ slurm: { partition: 'a\nb' } }, /partition must be one line/],
    [{ slurm: { timeLimit: 'soon' } }, /timeLimit must be/],
  ])('refuses bad input before anything is run or written: %#', async (options, message) => {
    const out = join(scratchFolder(), 'out');
    await expect(collect('ssep1d', { ...small, ...options, out })).rejects.toThrow(message);
    expect(existsSync(out)).toBe(false);
  });
});

describe('the command line', () => {
  it('pools replicas, each of which a single run repeats', async () => {
    const pooled = cliJson('run ssep1d --length 8 --particles 3 --time 1e4 --replicas 2 --seed 3 --measure velocity');
    const request = { model: 'ssep1d', params, time: 1e4, measure: ['velocity'] };
    const [one, other] = await Promise.all(pooled.seeds.map((seed) => executeRun(planRun({ ...request, seed }))));
    expect(pooled).toMatchObject({ seed: 3, replicas: 2, events: one.events + other.events });
    expect(pooled.measurements.velocity.value).toBeCloseTo(
      (one.measurements.velocity.value + other.measurements.velocity.value) / 2,
      12,
    );
    expect(pooled.history.at(-1).estimates).toEqual(pooled.measurements);
  });
});
