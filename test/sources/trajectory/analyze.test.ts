import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { density } from '../../../src/operators/density.js';
import { cliJson, expectRefusal, inRepository, scratchFolder } from '../../helpers.js';
import { measured, saved } from './helpers.js';

const dump = inRepository('docs/samples/channel.dump.gz');
const tracks = inRepository('docs/samples/tracks.csv');

test('the sample dump obeys the balance of forces, and its log and folder repeat the numbers', () => {
  const cwd = scratchFolder();
  const result = cliJson(
    ['analyze', dump, ...'--tracer 1 --warm-up 200 --bins 10 --record run.log --out run'.split(' ')],
    { cwd },
  );
  const { velocity, overtakeRate, density } = result.measurements;
  expect(result).toMatchObject({ model: 'trajectory', time: 4000, warmUp: 200, params: { length: 30, units: 'lj' } });
  // V = (F/γ + L J) / (N + 1), up to the diffusion of the centre of mass.
  expect(Math.abs(velocity.value - (1.5 / 2 + 30 * overtakeRate.value) / 12)).toBeLessThan(
    4 * Math.sqrt(1 / 12 / 3800),
  );
  expect(density.reduce((sum, { value }) => sum + 3 * value, 0)).toBeCloseTo(11, 10);
  expect(cliJson('replay run.log', { cwd }).measurements).toEqual(result.measurements);
  expect(JSON.parse(readFileSync(join(cwd, 'run/result.json'), 'utf8')).measurements).toEqual(result.measurements);
});

test('a pipeline file measures a table, with its settings from flags', async () => {
  const pipeline = saved(
    `import { definePipeline, density } from 'tracerflow';
     export default definePipeline({ measurements: { rho: density({ bins: 8 }) } });`,
    'pipeline.ts',
  );
  const flags = '--tracer 0 --dt 0.5 --scale 0.1 --window 0:96 --columns id=5,x=X'.split(' ');
  const options = { tracer: 0, dt: 0.5, scale: 0.1, window: [0, 96] };
  expect(cliJson(['analyze', tracks, ...flags, '--pipeline', pipeline]).measurements).toEqual(
    await measured(readFileSync(tracks), options, { rho: density({ bins: 8 }) }),
  );
});

test('wall pressure is refused, as the file has no collisions', () => {
  expectRefusal(['analyze', dump, '--tracer', '1', '--measure', 'pressure'], /no collisions/);
});

test('a log never replaces the trajectory', () => {
  const path = saved(readFileSync(tracks));
  expectRefusal(['analyze', path, '--tracer', '0', '--record', path, '--overwrite'], /overwrite the trajectory/);
  expect(existsSync(path) && readFileSync(path)).toEqual(readFileSync(tracks));
});
