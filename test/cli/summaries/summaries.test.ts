import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { pressureSummary } from '../../../src/cli/summaries/pressure-summary.js';
import { summaryOf } from '../../../src/cli/summaries/run-summary.js';
import { sweepSummary } from '../../../src/cli/summaries/sweep-summary.js';
import { derive, histogram, measure, ssep1d, velocity } from '../../../src/index.js';
import { models } from '../../../src/models/index.js';
import { compileTable } from '../../../src/models/rules/compile.js';
import { quantitiesOf } from '../../../src/sinks/quantities/quantities-of.js';
import { systemLine } from '../../../src/sinks/shown-settings.js';
import { cli, cliJson, expectRefusal, scratchFolder } from '../../helpers.js';
import { estimate, resultWith } from '../../sinks/report/helpers.js';

const lineOf = (model, given) => systemLine({ model, params: models[model].parse(given) });
const exactTheory = (measurements, rest = {}) => ({
  method: 'exact',
  exact: true,
  warnings: [],
  measurements,
  ...rest,
});
const ring = ssep1d({ length: 9, particles: 3 }, { seed: 1, time: 50 });

test('the density stands with the parameters', () => {
  expect(lineOf('ssep1d', { length: 100 })).toMatch(/particles 99, .*, bath density 1 per site$/);
  expect(lineOf('ssep1d', { length: 10_001, particles: 9999 })).toMatch(/density 0.9999 per site$/);
  expect(lineOf('disks', {})).toMatch(/density 0.099 per diameter$/);
  const table = compileTable({ length: 9, width: 2, sides: 'walls' }, { rules: {}, counts: { T: 1, o: 4 } });
  expect(systemLine({ model: 'mine', params: { length: 9 }, table })).toMatch(/at the start 1 T \+ 4 o on 18 sites$/);
});

test.each([
  ['ssep1d', { pSwap: 1, qSwap: 0.5 }, ['epsilon']],
  ['ssep1d', { pSwap: 1 }, []],
  ['ssep1d', { epsilon: 0, swapDistance: 2 }, ['swapDistance']],
  ['ssep1d', { tracers: [{ p: 1 }, { p: 2 }] }, ['p']],
  ['ssep2d', { width: 1, particles: 9, sideRate: 1, sides: 'periodic' }, ['sideRate', 'sides']],
  ['disks', { tracers: [{ force: 1 }, { force: 2 }] }, ['force']],
])('%s with %j leaves out %j', (model, given, unused) => {
  const line = lineOf(model, given);
  expect(Object.keys(models[model].parse(given)).filter((name) => !line.includes(` ${name} `))).toEqual(unused);
});

test.each([
  ['run', ''],
  ['sweep', ' --vary p=1,2'],
])("a %s keeps an unused parameter in its result, and names another model's folder as that", (command, vary) => {
  const cwd = scratchFolder();
  const words = `${command} ssep1d --length 9 --particles 2 --p-swap 1 --q-swap 1 --time 1000 --measure velocity${vary} --out a`;
  expect(cli(words, { cwd }).stdout).toMatch(/^ssep1d: (?!.*epsilon).*bath density 0.25 per site\n/);
  const result = cliJson(words, { cwd });
  expect((result.points?.[0] ?? result).params.epsilon).toBe(0.1);
  expectRefusal(`${command} ssep2d --time 50${vary} --out a`, /\(model was ssep1d, not ssep2d\)/, { cwd });
  expectRefusal(words.replace('1000', '50').replace('9', '8'), /length was 9, not 8/, { cwd });
});

test.each([({ speed }) => speed.value, ({ speed }) => ({ a: speed.value.toFixed(1) }), ({ speed }) => 2 * speed.value])(
  'derive names the number whose .value is read, case %#',
  (formula) =>
    expect(lastValueFrom(ring.pipe(derive({ speed: velocity() }, formula)))).rejects.toThrow(
      'write speed, not speed.value',
    ),
);

test('exact theory is called so once, and its round-off is 0', () => {
  const summary = (value, scale) =>
    summaryOf(resultWith({ v: estimate(scale, scale) }, { theory: exactTheory({ v: estimate(value, 0) }) }));
  expect(summary(3e-17, 0.01)).toMatch(/theory 0\n\ntheory: exact$/);
  // A mean field is iterated, and stops further from its zero.
  expect(summary(-2e-13, 0.04)).toContain('theory 0\n');
  expect(summary(3e-17, 1e-17)).toContain('theory 3e-17');
  const { stdout } = cli('theory ssep1d --length 7 --particles 3 --p 1 --q 1 --epsilon 0.3 --method exact');
  expect(stdout).toMatch(/^method: exact\n\n +velocity +0 /m);
  expect(stdout).not.toMatch(/e-1\d/);
});

test('a histogram is summed up by its largest bins, and its axes say what it counts', async () => {
  const step = histogram(({ dx }) => dx / 10, { min: -0.35, max: 0.35, bins: 21 });
  const result = await lastValueFrom(ring.pipe(measure({ step })));
  expect(summaryOf(result)).toMatch(
    /step at x = -0.1 +0\.[45].*\n +step at x = 0.1 +0\.[45].*\n +step: the 3 largest of 21/,
  );
  expect(result.measurements.step[10].x).toBe(0);
  expect(quantitiesOf(result)[0]).toMatchObject({ x: { label: 'step' }, axis: { label: 'distribution of step' } });
});

test('the summaries of a sweep and of the pressure say which of their theory is exact', () => {
  const measurements = { v: estimate(1), w: estimate(2) };
  const point = resultWith(measurements, { theory: exactTheory(measurements, { method: 'a', approximate: ['w'] }) });
  const plan = { base: point, replicas: 1, points: [{ plan: point }] };
  expect(sweepSummary(plan, { varied: ['p'], points: [point] })).toContain('theory: a (exact; approximate for w)');
  const pressure = (exact) =>
    pressureSummary(resultWith({ pressure: [] }, { theory: exactTheory({ pressure: [] }, { method: 'a', exact }) }));
  expect([true, false].map((exact) => pressure(exact).split('\n').at(-1))).toEqual([
    'theory: a (exact)',
    'theory: a (approximate)',
  ]);
});
