// Parameters that are lists, from the command line to folders, sweeps and reports.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, cliJson, expectRefusal, scratchFolder } from '../helpers.js';

const CHANNEL = 'ssep2d --length 6 --width 3 --particles 9 --side-rate 0.5 --epsilon 0.3 --seed 1 --warm-up 50.1';
const PAIR = '[{"q":0},{"p":0.2,"x":1}]';

test.each(['walls', 'periodic'])('a run with %s resumes bit for bit, replays, and repeats by its command', (sides) => {
  const cwd = scratchFolder();
  const run = `run ${CHANNEL} --sides ${sides} --tracers ${PAIR}`;
  const whole = cliJson(`${run} --time 900`);
  expect(Object.keys(whole.measurements)).toEqual([
    'velocity',
    'diffusion',
    'density',
    'velocities',
    'gap',
    'rowShare',
  ]);
  cliJson(`${run} --time 333.3 --out run --record run.log`, { cwd });
  const reordered = run.replace('"p":0.2,"x":1', '"x":1,"p":0.2');
  const resumed = cliJson(`${reordered} --time 900 --out run --record run.log`, { cwd });
  const again = cliJson(whole.command.replace('tracerflow ', '').replaceAll("'", ''));
  for (const { measurements } of [resumed, again, cliJson('replay run.log', { cwd })])
    expect(measurements).toEqual(whole.measurements);
  expect(readFileSync(join(cwd, 'run/report.html'), 'utf8')).not.toContain('[object');
  expectRefusal(`${run.replace('0.2', '0.4')} --out run --record run.log`, /tracers was .*0\.2.*, not .*0\.4/, { cwd });
});

test('a sweep shows a default that it varies, under the seed that the plain system has', () => {
  const sweep = 'sweep ssep1d --length 7 --particles 2 --measure velocity --time 200 --seed 1 --workers 1';
  const { points } = cliJson(`${sweep} --vary tracers=1,2`);
  expect(points.map(({ params }) => params.tracers)).toEqual([1, 2]);
  expect(points[0].seed).toBe(cliJson(`${sweep} --vary epsilon=0.1`).points[0].seed);
});

test('a sweep over lists of tracers names each in its table and its report', () => {
  const cwd = scratchFolder();
  const { stdout } = cli(`sweep ${CHANNEL} --vary tracers=${PAIR},[{"p":3}] --time 300 --workers 1 --out sweep`, {
    cwd,
  });
  expect(stdout).toContain('[{"p":3}]');
  expect(readFileSync(join(cwd, 'sweep/sweep.csv'), 'utf8')).toContain('"[{""p"":3}]"');
  const report = readFileSync(join(cwd, 'sweep/report.html'), 'utf8');
  expect(report).toContain('Density at y = 2');
  expect(report).not.toContain('[object');
});
