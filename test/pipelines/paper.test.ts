import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { figureNamed, PAPER_FIGURES } from '../../src/studies/figures/load-figures.js';
import { jobsOf } from '../../src/studies/figures/plan-figures.js';
import { predict } from '../../src/theory/index.js';
import { expectMadeFromShortRuns, folder, planned, planPaper, SHORT, SLOW_FIGURES, show } from './paper-helpers.js';

beforeAll(planPaper);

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

  it.each(PAPER_FIGURES.filter((name) => !SLOW_FIGURES.includes(name)))(
    'make %s even from runs far too short',
    expectMadeFromShortRuns,
  );

  it("do not judge the disks' velocity before it has relaxed", async () => {
    const { comparisons } = await show('table-1', SHORT);
    expect(comparisons.slice(0, 3).map(({ verdict }) => verdict)).toEqual(Array(3).fill('not resolved'));
  });

  it('put the exact raw velocity of single file into the unit of Table I', async () => {
    const exact = (result) => {
      if (result.params.walls !== 'specular') return result;
      const { velocity } = predict('disks', result.params).measurements;
      return { ...result, measurements: { ...result.measurements, velocity } };
    };
    const { comparisons } = await show('table-1', SHORT, exact);
    for (const [index, value] of [4, 2.5, 2].entries()) {
      expect(comparisons[index].ours.value).toBeCloseTo(value, 10);
      expect(comparisons[index].verdict).toBe('agrees');
    }
    expect(comparisons.slice(4, 7).map(({ ours }) => ours.value.toFixed(3))).toEqual(['4.115', '2.516', '1.979']);
  });

  it.each([
    [11, 'agrees', 0.07 * Math.sqrt(10 / 8)],
    [3, 'not resolved', 0.07],
  ])('judge a velocity from the start by the scatter of %i replicas: %s', async (replicas, verdict, error) => {
    // Table I's first velocity, 4.16 thousandths in the time t/2, takes the tracer 2080 diameters in a time of 10⁶.
    const cumulants = [{ order: 1, value: 2080, error: 35, converged: false, doubt: 'sparse' }];
    const stand = (result) => (result.times ? { ...result, time: 1e6, replicas, measurements: { cumulants } } : result);
    const { comparisons } = await show('table-1', SHORT, stand);
    const row = comparisons.find(({ quantity }) => quantity.endsWith('N = 49, speedmap from the start'));
    expect(row).toMatchObject({ verdict, ours: { value: expect.closeTo(4.16, 10), error: expect.closeTo(error, 10) } });
  });

  it("plot a table's gaps from the print in percent, with the print's own errors", async () => {
    const { plot, comparisons } = await show('table-2', SHORT);
    const [specular, speedmap, printed] = plot.panels[0].series.map(({ points }) => points[2]);
    const ours = (ending) => comparisons.find(({ quantity }) => quantity.endsWith(ending)).ours.value;
    expect(specular.value).toBeCloseTo(100 * (ours('V^{HD}, width 2.1') / 18.06 - 1), 8);
    expect(speedmap.value).toBeCloseTo(100 * (ours('width 2.1, speedmap from the start') / 18.06 - 1), 8);
    expect(printed).toMatchObject({ value: expect.closeTo(0, 8), error: expect.closeTo(16 / 18.06, 8) });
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
});
