import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { executeRun } from '../../src/runs/execute.js';
import { figureSvg } from '../../src/sinks/report/svg.js';
import { figureNamed, PAPER_FIGURES } from '../../src/studies/figures/load-figures.js';
import { jobsOf, planFigures } from '../../src/studies/figures/plan-figures.js';
import { judge } from '../../src/studies/figures/verdict.js';
import { predict } from '../../src/theory/index.js';
import { expectAgreement, inRepository, reference } from '../helpers.js';

const folder = inRepository('pipelines/paper');
let planned = [];

beforeAll(async () => {
  const load = async (name) => {
    const path = `${folder}/${name}.ts`;
    return { name, path, definition: (await import(path)).default };
  };
  planned = await planFigures(await Promise.all(PAPER_FIGURES.map(load)), { seed: 1, full: false });
});

const SHORT = 5e-4;
const results = new Map();

/** A figure from runs cut to a share of their time, or from what `stand` gives in their place. */
async function show(name, share, stand = (result) => result) {
  const { points, definition } = planned.find((figure) => figure.name === name);
  const run = ({ jobs: [{ key, plan }] }) => {
    const short = { ...plan, time: plan.time * share, warmUp: plan.warmUp * share };
    if (!results.has(key + share)) results.set(key + share, executeRun(short, { running: 'none' }));
    return results.get(key + share).then(stand);
  };
  const named = {};
  for (const [key, point] of Object.entries(points))
    named[key] = await (Array.isArray(point) ? Promise.all(point.map(run)) : run(point));
  const { plot, comparisons = [] } = await definition.show(named, 1);
  return { plot, comparisons: comparisons.map(judge) };
}

describe("the paper's pipelines", () => {
  it('are all listed, and use the public API alone', () => {
    const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.ts'));
    expect(files.filter((file) => !file.startsWith('shared')).sort()).toEqual(
      PAPER_FIGURES.map((name) => `${name}.ts`).sort(),
    );
    for (const file of files)
      for (const [, from] of readFileSync(`${folder}/${file}`, 'utf8').matchAll(/from '(.*)';/g))
        expect(from, file).toMatch(/^(tracerflow|tracerflow\/theory|rxjs|\.\/(shared\/)?[\w-]+\.js)$/);
  });

  it.each([
    ['3', 'figure-3'],
    ['Fig.10', 'figure-10'],
    ['table-II', 'table-2'],
    ['table1', 'table-1'],
  ])('know %s as %s', (word, name) => {
    expect(figureNamed(word)).toBe(name);
  });

  it.each([
    ['figure-8', 'figure-9'],
    ['figure-12', 'table-1'],
    ['epsilon-fit', 'table-2'],
  ])('make %s from the runs of %s', (one, other) => {
    const keys = (wanted) => jobsOf(planned.filter(({ name }) => name === wanted)).map(({ key }) => key);
    expect(keys(other)).toEqual(expect.arrayContaining(keys(one)));
  });

  it.each(PAPER_FIGURES)('make %s even from runs far too short', async (name) => {
    const { plot, comparisons } = await show(name, SHORT);
    expect(comparisons.length > 0).toBe(name !== 'figure-13');
    expect(plot === undefined).toBe(name.startsWith('table'));
    if (!plot) return;
    for (const { series } of plot.panels)
      for (const { points } of series) expect(points.some(({ value }) => Number.isFinite(value))).toBe(true);
    expect(await figureSvg({ ...plot, name, title: name })).not.toMatch(/NaN|undefined/);
  });

  it("do not judge the disks' velocity before it has relaxed", async () => {
    const { comparisons } = await show('table-1', SHORT);
    expect(comparisons.slice(0, 3).map(({ verdict }) => verdict)).toEqual(Array(3).fill('not resolved'));
  });

  it('put the exact raw velocity of single file into the unit of Table I', async () => {
    const exact = (result) => {
      const { velocity } = predict('disks', result.params).measurements;
      return { ...result, measurements: { ...result.measurements, velocity } };
    };
    const { comparisons } = await show('table-1', SHORT, exact);
    for (const [index, value] of [4, 2.5, 2].entries()) {
      expect(comparisons[index].ours.value).toBeCloseTo(value, 10);
      expect(comparisons[index].verdict).toBe('agrees');
    }
    expect(comparisons.slice(-3).map(({ ours }) => ours.value.toFixed(3))).toEqual(['4.115', '2.516', '1.979']);
  });

  it("give the printed fit from the printed table's exchange factors", async () => {
    const table = { 2.02: 0.00037, 2.05: 0.00219, 2.1: 0.0081 };
    const printed = (result) => {
      const overtakesPerCollision = { value: table[result.params.width], error: 1e-4, converged: true };
      return { ...result, measurements: { ...result.measurements, overtakesPerCollision } };
    };
    const [{ ours, verdict }] = (await show('epsilon-fit', SHORT, printed)).comparisons;
    expect(ours.value).toBeCloseTo(0.81405, 5);
    expect(ours.error).toBeCloseTo(1e-4 / Math.hypot(0.02 ** 2, 0.05 ** 2, 0.1 ** 2), 10);
    expect(verdict).toBe('agrees');
  });

  it("match an independent simulation of Figure 3, and find its caption's slip", async () => {
    const { comparisons } = await show('figure-3', 0.3);
    const { neighbourDensities } = reference('lattice').monteCarlo.find(
      ({ note }) => note === 'fig:densityprofile',
    ).measured;
    for (const [index, value] of neighbourDensities.mean.slice(0, 3).entries())
      expectAgreement(comparisons[index + 1].ours, value, {
        maxError: 0.002,
        referenceError: neighbourDensities.standardError[index],
      });
    expect(comparisons[0].verdict).toBe('differs');
    expect(comparisons[0].ours.value.toFixed(2)).toBe('1.34');
  });
});
