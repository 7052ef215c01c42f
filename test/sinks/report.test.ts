import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { estimatesTable } from '../../src/sinks/report/page-tables.js';
import { runPage } from '../../src/sinks/report/run-page.js';
import { sweepPage } from '../../src/sinks/report/sweep-page.js';
import { writeReport } from '../../src/sinks/report/write-report.js';
import { typesetCell } from '../../src/sinks/tables/table-html.js';
import { cli, scratchFolder, svgsIn } from '../helpers.js';
import { estimate, figuresIn, HOSTILE, range, resultWith, siteProfile, textsIn } from './report/helpers.js';

const theoryOf = (measurements, rest = {}) => ({
  method: 'mean-field',
  exact: false,
  measurements,
  warnings: [],
  ...rest,
});
const valuesOf = ({ points }) => points.map(({ x, value }) => [x, value]);

describe('the report of a run', () => {
  it('shows a channel as a heat map, and as rows with their own theory', () => {
    const [density, predicted] = [0, 1].map((shift) => siteProfile(21, 5, (x, y) => shift + x + 100 * y));
    const [map, rows] = figuresIn(
      runPage(resultWith({ density }, { model: 'ssep2d', theory: theoryOf({ density: predicted }) })),
    );
    expect(map.panels[0].heatMap.cells).toHaveLength(104);
    const atThree = rows.panels[0].series.map(({ role, group, points }) => [
      role,
      group,
      points.find(({ x }) => x === 3).value,
    ]);
    expect(atThree).toEqual(
      [0, 1, -1, 2, -2].flatMap((y) => [
        ['simulation', `y = ${y}`.replace('-', '−'), 3 + 100 * y],
        ['theory', `y = ${y}`.replace('-', '−'), 4 + 100 * y],
      ]),
    );
    expect(rows.panels[0].series[0].points.find(({ x }) => x === 0).value).toBeNaN();
  });

  it('draws the pressure site against lambda, a curve for each column', () => {
    const wallDensity = [-1, 1].flatMap((x) => [0.5, 1].map((lambda) => ({ x, lambda, ...estimate(x * lambda) })));
    const [{ panels }] = figuresIn(runPage(resultWith({ wallDensity })));
    expect(panels[0].series.map((series) => [series.group, valuesOf(series)])).toEqual([
      [
        'x = −1',
        [
          [0.5, -0.5],
          [1, -1],
        ],
      ],
      [
        'x = 1',
        [
          [0.5, 0.5],
          [1, 1],
        ],
      ],
    ]);
  });

  it("keeps replicas' paths apart", () => {
    const tracerPath = [0, 1].flatMap((replica) => range(2, (time) => ({ replica, time, x: time + replica })));
    const [{ panels }] = figuresIn(runPage(resultWith({ tracerPath })));
    expect(panels[0].series.map(valuesOf)).toEqual([
      [
        [0, 0],
        [1, 1],
      ],
      [
        [0, 1],
        [1, 2],
      ],
    ]);
  });

  it('draws estimates against the time since the warm-up', () => {
    const history = [20, 100].map((time) => ({ time, estimates: { velocity: estimate(1 / time) } }));
    const [{ panels }] = figuresIn(runPage(resultWith({ velocity: estimate(0.01) }, { history })));
    expect(valuesOf(panels[0].series[0])).toEqual([
      [10, 0.05],
      [90, 0.01],
    ]);
  });

  it('never calls an approximate prediction exact', () => {
    const density = siteProfile(20, 1, () => 0.2);
    const theory = theoryOf({ density, pressure: density }, { exact: true, approximate: ['pressure'] });
    const labels = figuresIn(runPage(resultWith({ density, pressure: density }, { theory }))).map(
      ({ panels }) => panels[0].series[1].label,
    );
    expect(labels).toEqual(['theory (mean-field; exact)', 'theory (mean-field; approximate)']);
  });

  it('marks doubts in its table, and gives the velocity of disks in both times', () => {
    const captions = { velocity: { unit: 'diameters / raw time' } };
    const result = resultWith(
      { velocity: estimate(0.25, 0.04, false) },
      { model: 'disks', params: { gamma: 2 }, captions },
    );
    const cells = estimatesTable(result).rows.map(([, cell]) => typesetCell(cell).text.replaceAll('\u00A0', ' '));
    expect(cells).toEqual(['0.25 ± 0.04 (not converged)', '0.50 ± 0.08 (not converged)']);
  });

  it('takes any plain data, and results without data', async () => {
    const odd = {
      none: null,
      empty: [],
      word: 'abc',
      list: Float64Array.of(1, 2),
      words: ['a'],
      rows: [{ name: 'a' }],
      big: 5n,
      constructor: estimate(NaN, null, false),
      density: siteProfile(9, 3, () => NaN),
    };
    const html = readFileSync(await writeReport(scratchFolder(), resultWith(odd)), 'utf8');
    expect(html).toContain('<td>&quot;abc&quot;</td>');
    expect(html).toContain('list.svg');
    expect(html).not.toMatch(/NaN|undefined/);
  });

  it('stays small however long the profile', async () => {
    const density = siteProfile(20_001, 5, (x, y) => Math.sin(x * x + y));
    expect(
      statSync(await writeReport(scratchFolder(), resultWith({ density }, { model: 'ssep2d' }))).size,
    ).toBeLessThan(1.5e6);
  });

  it('shows a prediction as theory, with a close view of a long ring', () => {
    const prediction = resultWith(
      { density: siteProfile(500, 1, (x) => x) },
      { seed: null, events: 0, method: 'zero-range', exact: true },
    );
    const [whole, close] = figuresIn(runPage(prediction)).map(({ panels }) => panels[0].series);
    expect(whole).toMatchObject([{ role: 'theory', label: 'theory (zero-range; exact)', draw: 'line' }]);
    expect([close[0].points[0].x, close[0].points.at(-1).x]).toEqual([-40, 40]);
  });

  it('keeps names as text, and their files inside the folder', async () => {
    const folder = scratchFolder();
    const profile = siteProfile(9, 1, (x) => x);
    const result = resultWith(
      { [HOSTILE]: profile, '../../up': profile, '=1+1': profile },
      { command: HOSTILE, warnings: [HOSTILE] },
    );
    const html = readFileSync(await writeReport(folder, result), 'utf8');
    expect(html).not.toMatch(/<script|<img/);
    expect(readdirSync(folder).sort()).toEqual(['figures', 'report.html']);
    const titles = svgsIn(folder).map((name) => textsIn(readFileSync(join(folder, 'figures', name), 'utf8'))[0]);
    expect(titles).toEqual(expect.arrayContaining(['../../up', '=1+1', expect.stringContaining('<script>')]));
  });

  it('refuses what is not a result, and a folder that cannot be written', async () => {
    const folder = scratchFolder();
    await expect(writeReport(folder, estimate(1))).rejects.toThrow(/a result of measure/);
    writeFileSync(join(folder, 'file'), '');
    await expect(writeReport(join(folder, 'file'), resultWith({ one: estimate(1) }))).rejects.toThrow(InputError);
  });
});

describe('the report of a sweep', () => {
  const pointAt = (params) =>
    resultWith(
      { velocity: estimate(params.length * 2), count: 3 },
      { params, theory: theoryOf({ velocity: estimate(params.length, 0) }) },
    );

  it('draws a curve against the first parameter for each value of the second', () => {
    const points = [30, 10].flatMap((length) => [0, 1].map((epsilon) => pointAt({ length, epsilon })));
    const [velocity, count] = figuresIn(sweepPage({ points, varied: ['length', 'epsilon'] }));
    expect(velocity.panels[0].series.map((series) => [series.role, series.group, valuesOf(series)])).toEqual(
      ['ε = 0', 'ε = 1'].flatMap((group) => [
        [
          'simulation',
          group,
          [
            [10, 20],
            [30, 60],
          ],
        ],
        [
          'theory',
          group,
          [
            [10, 10],
            [30, 30],
          ],
        ],
      ]),
    );
    expect(valuesOf(count.panels[0].series[0])).toEqual([
      [10, 3],
      [30, 3],
    ]);
  });

  it.each([
    [[1, 100, 200, 300], { log: false }],
    [[0.001, 0.01, 0.1, 1], { log: true }],
    [[0, 0.001, 0.01, 0.1], { categories: ['0', '0.001', '0.01', '0.1'] }],
    [['ou', 'euler'], { categories: ['ou', 'euler'] }],
  ])('finds an axis for %j', (values, axis) => {
    const points = values.map((epsilon) => pointAt({ length: 1, epsilon }));
    expect(figuresIn(sweepPage({ points, varied: ['epsilon'] }))[0].x).toMatchObject(axis);
  });

  it('is written even if every job failed', async () => {
    const path = await writeReport(scratchFolder(), { points: [], varied: ['p'], warnings: ['all jobs failed'] });
    expect(readFileSync(path, 'utf8')).toContain('all jobs failed');
  });
});

describe('--out', () => {
  it.each([
    ['run ssep2d --time 2000', ['convergence', 'density-map', 'density-rows']],

    ['calibrate --time 2e4', ['estimates']],
    ['pressure --length 9 --particles 15 --columns=-1,1 --time 200 --workers 1', ['pressure', 'wallDensity']],
    ['sweep ssep1d --vary p=1,2 --time 200 --measure velocity --workers 1', ['velocity']],
  ])('makes %s end by naming its report', (words, figures) => {
    const out = join(scratchFolder(), 'out');

    const { status, stderr } = cli([...words.split(' '), '--out', out]);
    expect(status, stderr).toBe(0);
    expect(stderr.trimEnd().split('\n').at(-1)).toBe(`Report: ${join(out, 'report.html')}`);
    expect(svgsIn(out)).toEqual(expect.arrayContaining(figures.map((name) => `${name}.svg`)));
    expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain(`<code>tracerflow ${words.split(' ')[0]} `);
  });
});
