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
});
