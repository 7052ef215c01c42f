import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliJson, expectRefusal, scratchFolder } from '../helpers.js';
import { CHANNEL, PAIR } from './list-parameters.js';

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
