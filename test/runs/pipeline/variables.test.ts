import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { definePipeline, sweep, velocity, writeReport } from 'tracerflow';
import { expect, test } from 'vitest';
import { cli, cliJson, collect, expectAgreement, expectRefusal, scratchFolder } from '../../helpers.js';

const PIPELINE = `import { definePipeline, velocity } from 'tracerflow';
export default definePipeline({
  model: 'ssep1d',
  variables: { force: 1, length: 6 },
  params: ({ force, length }) => ({ length, particles: length / 2, epsilon: 1, p: Math.exp(force / 2), q: Math.exp(-force / 2) }),
  time: 2e4,
  seed: 1,
  measurements: { velocity: velocity() },
});`;

function workshop() {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'force.ts'), PIPELINE);
  return { cwd };
}
const expectDrift = ({ variables, measurements }) =>
  expectAgreement(measurements.velocity, 2 * Math.sinh(variables.force / 2), { maxError: 0.02 });

test('--set changes a variable, and the printed command repeats the run', () => {
  const place = workshop();
  const result = cliJson('run force.ts --set force=2 --set length=8 --out one', place);
  expect(result).toMatchObject({ variables: { force: 2, length: 8 }, params: { particles: 4, p: Math.E } });
  expectDrift(result);
  expect(cliJson(result.command.replace('tracerflow ', ''), place).measurements).toEqual(result.measurements);
  expectRefusal('run force.ts --set force=3 --set length=8 --out one', /force was 2, not 3/, place);
});

test("a variable that varies is the table's column and the plot's axis, in the command and the library alike", async () => {
  const place = workshop();
  const { cwd } = place;
  cliJson('sweep force.ts --vary force=0 --workers 1 --out command', place);
  const { stdout, stderr } = cli('sweep force.ts --vary force=0:2:1 --workers 1 --out command', place);
  expect(stderr).toContain('1 of 3');
  expect(stdout).toMatch(/force +velocity/);
  const points = await collect(
    sweep(join(cwd, 'force.ts'), { vary: { force: [0, 1, 2] }, workers: 1, out: join(cwd, 'library') }),
  );
  for (const point of points) expectDrift(point);
  await writeReport(join(cwd, 'points'), points.reverse());
  const read = (folder, name) => readFileSync(join(cwd, folder, name), 'utf8').replace(/plot-clip-\d+/g, '');
  expect(readdirSync(join(cwd, 'library'))).toEqual(readdirSync(join(cwd, 'command')));
  expect(read('library', 'sweep.csv')).toEqual(read('command', 'sweep.csv'));
  expect(read('command', 'sweep.csv')).toMatch(/^force,length,/);
  expect(read('command', 'figures/velocity.svg')).toContain('Tracer velocity against force');
  for (const folder of ['library', 'points'])
    expect(read(folder, 'figures/velocity.svg')).toEqual(read('command', 'figures/velocity.svg'));
});

test.each([
  ['run force.ts --set forse=2', /no variable "forse"; it has force, length/],
  ['run force.ts --set force=big', /force must be a number/],
  ['run force.ts --set force', /--set takes NAME=VALUE/],
  ['run force.ts --length 8', /length is a variable of this pipeline: give it as --set length=8/],
  ['run ssep1d --set force=2', /only a pipeline with variables/],
  ['sweep force.ts --set force=2 --vary force=1,2', /both set and varied: leave out --set force/],
  ['sweep force.ts --vary length=6,7', /at length 7: particles must be a whole number/],
])('%s is refused', (words, message) => expectRefusal(words, message, workshop()));

test('variables need a function, and a name that is no column of the table', () => {
  const pipeline = { model: 'ssep1d', measurements: { velocity: velocity() } };
  expect(() => definePipeline({ ...pipeline, variables: { force: 1 } })).toThrow(/write params: \(\{ force \}\)/);
  expect(() => definePipeline({ ...pipeline, variables: { value: 1 }, params: () => ({}) })).toThrow(
    /a variable's name must be/,
  );
});

test('a mistyped variable is named', async () => {
  const pipeline = definePipeline({
    model: 'ssep1d',
    variables: { force: 1 },
    params: ({ F }) => ({ p: Math.exp(F) }),
    measurements: { velocity: velocity() },
  });
  await expect(async () => collect(sweep(pipeline, { time: 10 }))).rejects.toThrow(
    /no variable named F; there is force/,
  );
});

test.each([({ p }) => ({ p: 2 * p }), ({ p }) => ({ q: p })])(
  'a variable cannot hide a parameter that has another value',
  async (params) => {
    const pipeline = definePipeline({ model: 'ssep1d', variables: { p: 1 }, params, measurements: { v: velocity() } });
    await expect(collect(sweep(pipeline, { time: 10 }))).rejects.toThrow(/p is also a parameter of ssep1d/);
  },
);
