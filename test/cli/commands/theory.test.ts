import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, cliJson, expectRefusal, scratchFolder } from '../../helpers.js';
import { expectClose } from '../../theory/helpers.js';

test("the JSON has a run's shape, and names its method", () => {
  const result = cliJson('theory ssep1d --length 8 --particles 3 --epsilon 0.25');
  expect(result).toMatchObject({ model: 'ssep1d', params: { p: 1.3 }, seed: null, method: 'exact', exact: true });
  expectClose(result.measurements.diffusion.value, 0.494945685561);
  expect(result.measurements.density[0]).toMatchObject({ x: -3, error: 0 });
});

test('the summary labels both units of time, and warnings go to standard error', () => {
  const { stdout, stderr } = cli('theory disks --width 1.9 --length 150');
  expect(stdout).toMatch(/force-balance, which is exact; approximate for density, pressure/);
  expect(stdout).toMatch(/0\.001 +diameters \/ raw time\n +0\.002 +diameters \/ lattice time/);
  expect(stderr).toMatch(/^warning: the density and pressure are unreliable/);
});

test('calibrated rates and bins reach the map', () => {
  const { measurements } = cliJson('theory disks --width 2.1 --p 1.114 --epsilon 0.0081 --bins 40');
  expectClose(measurements.latticeVelocity.value, 0.0193610039492);
  expect(measurements.density).toHaveLength(40);
});

test('theory 2 takes its densities from a flag', () => {
  const { method, measurements } = cliJson('theory ssep2d --method zeroth-order --neighbours 0.48,0.32,0.4,0.4');
  expect(method).toBe('measured-neighbours');
  expectClose(measurements.velocity.value, 0.439414719699);
});

test("theory 2 takes a stored run's densities and parameters, and stores its own result", () => {
  const cwd = scratchFolder();
  const run = cliJson('run ssep2d --length 9 --width 2 --particles 6 --time 2000 --seed 1', { cwd });
  writeFileSync(join(cwd, 'result.json'), JSON.stringify(run));
  const { params, measurements } = cliJson('theory ssep2d --neighbours-from . --out theory', { cwd });
  const front = run.measurements.density.find(({ x, y }) => x === 1 && y === 0);
  expect(params).toEqual(run.params);
  expectClose(measurements.aPlus.value, 1 + 1.5 * (1 - front.value));
  expect(JSON.parse(readFileSync(join(cwd, 'theory/result.json'), 'utf8')).measurements).toEqual(measurements);
  expectRefusal('theory ssep2d --neighbours-from . --length 11', /has length 9: leave out --length/, { cwd });
  expectRefusal('theory ssep2d --neighbours-from theory/density.csv', /is not JSON/, { cwd });
});

test('--times gives a table of cumulants', () => {
  const { stdout, stderr } = cli('theory ssep1d --length 10 --particles 5 --p 1.6 --q 0.4 --epsilon 0 --times 1:16:x4');
  expect(stdout).toMatch(/time +κ₁ +κ₂ +κ₃ +κ₄\n +1 +0\.346703 .*\n +4 .*\n +16 +1\.88749 /);
  expect(stderr).toMatch(/felt the size of the ring/);
});

test('a run of disks has the profile for its own velocity beside it', () => {
  const { params, measurements, theory } = cliJson(
    'run disks --length 60 --particles 5 --width 2.1 --time 1e5 --bins 10 --seed 1',
  );
  const given = cliJson(
    `theory disks --length 60 --particles 5 --width ${params.width} --bins 10 --velocity ${measurements.velocity.value}`,
  );
  expect([theory.method, theory.measurements.density]).toEqual(['measured-velocity', given.measurements.density]);
});

test.each([
  ['theory ssep1d --times 4,1', /rising times/],
  ['theory ssep2d --tracers 2', /no method applies.*needs one tracer/],
  ['theory ssep2d --method exact', /too large.*use method mean-field/],
  ['theory ssep2d --neighbours 0.4,x,0.4', /four densities/],
  ['theory ssep2d --neighbours-from missing.json', /cannot read missing.json: no such file/],
])('%s is refused', (words, message) => expectRefusal(words, message));
