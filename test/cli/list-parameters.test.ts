// Parameters that are lists, from the command line to folders, sweeps and reports.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, cliJson, scratchFolder } from '../helpers.js';
import { CHANNEL, PAIR } from './list-parameters.js';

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
