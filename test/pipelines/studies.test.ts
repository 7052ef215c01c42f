import { readdirSync } from 'node:fs';
import { lastValueFrom } from 'rxjs';
import { cumulants, ensemble, ssep1d, warmUp } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { expect, it } from 'vitest';
import ringPair from '../../pipelines/studies/shared/ring-pair.js';
import { executeRun } from '../../src/runs/execute.js';
import { figureSvg } from '../../src/sinks/report/svg.js';
import { STUDIES } from '../../src/studies/figures/load-figures.js';
import { planFigures } from '../../src/studies/figures/plan-figures.js';
import { judge } from '../../src/studies/figures/verdict.js';
import { cliJson, expectAgreement, inRepository } from '../helpers.js';

const folder = inRepository('pipelines/studies');

it('lists every study, and none among the paper', async () => {
  const namesIn = async (words) => (await cliJson(words)).figures.map(({ name }) => name);
  const files = readdirSync(folder).filter((file) => file.endsWith('.ts'));
  expect((await namesIn('paper studies --list')).map((name) => `${name}.ts`).sort()).toEqual(files.sort());
  expect((await namesIn('paper --list')).filter((name) => STUDIES.includes(name))).toEqual([]);
});

it.each(STUDIES)('makes %s even from runs far too short', async (name) => {
  const path = `${folder}/${name}.ts`;
  const definition = (await import(path)).default;
  const [{ points }] = await planFigures([{ name, path, definition }], { seed: 1, full: false });
  const run = ({ jobs: [{ plan }] }) => {
    const { model, params, times, seed } = plan;
    if (times)
      return lastValueFrom(
        ensemble({ model, measurements: { cumulants: cumulants() } }, { params, times, seed, replicas: 12 }),
      );
    return executeRun({ ...plan, time: plan.time * 1e-3, warmUp: plan.warmUp * 1e-3 }, { running: 'none' });
  };
  const results = {};
  for (const [key, point] of Object.entries(points))
    results[key] = await (Array.isArray(point) ? Promise.all(point.map(run)) : run(point));
  const { plot, comparisons } = await definition.show(results, 1);
  expect(comparisons.length).toBeGreaterThan(0);
  for (const { quantity, ours, theory } of comparisons.map(judge))
    expect([ours.value, theory.value].map(Number.isFinite), quantity).toEqual([true, true]);
  expect(await figureSvg({ ...plot, name, title: name })).not.toMatch(/NaN|undefined/);
});

it('measures the exact distance of two tracers, whichever starts ahead', async () => {
  const params = { length: 9, particles: 3, p: 1.6, q: 0.4, pSwap: 0.5, qSwap: 1.25, tracers: [{ x: 6 }, { x: 2 }] };
  const events = ssep1d(params, { seed: 1, time: 1e5 });
  const { mean, shares } = await lastValueFrom(events.pipe(warmUp(100), ringPair.measurements.distance));
  const { gap } = predict('ssep1d', params).measurements;
  expectAgreement(
    mean,
    gap.reduce((sum, { x, value }) => sum + Math.abs(x) * value, 0),
    { maxError: 0.02 },
  );
  expectAgreement(shares[0], 2 * gap.find(({ x }) => x === 1).value, { maxError: 0.01 });
});
