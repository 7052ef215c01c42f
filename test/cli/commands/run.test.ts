import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromArrow, fromCSV } from 'arquero';
import { unpack } from 'msgpackr';
import { lastValueFrom } from 'rxjs';
import { density, measure, ssep2d, velocity, warmUp } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { cli, cliJson, expectRefusal, inRepository, scratchFolder } from '../../helpers.js';

describe('run', () => {
  test("gives the library's numbers, stores them in every form, and names the command that repeats them", async () => {
    const cwd = scratchFolder();
    const result = cliJson('run ssep2d --length 9 --particles 20 --time 2e4 --measure velocity,density --out out', {
      cwd,
    });
    const library = ssep2d(result.params, { seed: result.seed, time: 2e4 }).pipe(
      warmUp(2e3),
      measure({ velocity: velocity(), density: density() }),
    );
    expect(result).toMatchObject(await lastValueFrom(library));
    const stored = (name) => readFileSync(join(cwd, 'out', name));
    expect(JSON.parse(stored('result.json'))).toMatchObject(result);
    expect(unpack(stored('result.msgpack'))).toMatchObject(result);
    const rows = result.measurements.density.map(({ x, y, value, error }) => ({ x, y, value, error }));
    expect(fromCSV(stored('density.csv').toString()).objects()).toMatchObject(rows);
    expect(fromArrow(stored('density.arrow')).objects()).toMatchObject(rows);
    expect(cliJson(result.command.replace('tracerflow ', ''), { cwd }).measurements).toEqual(result.measurements);
    expect(readdirSync(cwd)).toEqual(['out']);
  });

  test('prints a summary, and says what to do when a run is too short', () => {
    const { status, stdout, stderr } = cli('run ssep1d --length 1000 --epsilon 0 --time 1e3 --seed 1');
    expect(stdout).toMatch(/velocity +0\.\d+ ± 0\.\d+ .*theory .*not converged/);
    expect(stderr).toMatch(/not converged: velocity.*too short.*--time 3e6/);
    expect(status).toBe(0);
  });

  test.each([
    ['run ssep2d --particles 405 --out out', /particles must be at most 404/],
    ['run ssep2d --p 1,5', /p must be a number from 0 to 1e6; got "1,5"/],
    ['run ssep2d --q -1', /q must be a number from 0/],
    ['run ssep2d --time NaN', /time must be a number above 0/],
    ['run ssep2d --time 10 --warm-up 20', /warmUp must be shorter than the run/],
    ['run ssep2d --lenght 5', /unknown option '--lenght'[\s\S]*--length/],
    ['run ssep2d --p-swap 1', /ssep2d has no parameter "pSwap"/],
    ['run ssep1d --tracers [{x:1]', /--tracers is not valid JSON/],
    ['run ssep3d', /neither a model/],
    ['run ssep1d --measure pressure', /no measurement "pressure"; it has velocity/],
    ['run ssep1d --precision speed=1% --out out', /precision is set for speed/],
    ['run ssep2d --measure wallDensity --time 1e12', /needs a pressure site/],
    ['run missing.ts', /cannot read missing.ts/],
  ])('refuses %s and writes nothing', (words, message) => {
    const cwd = scratchFolder();
    expectRefusal(words, message, { cwd });
    expect(readdirSync(cwd)).toEqual([]);
  });

  test('stops at a precision, with the time as its cap', () => {
    const words = 'run ssep1d --length 10 --particles 4 --seed 1 --precision velocity=1%';
    const { time, measurements } = cliJson(words);
    expect(measurements.velocity.converged).toBe(true);
    expect(measurements.velocity.error / measurements.velocity.value).toBeLessThanOrEqual(0.01);
    expect(time).toBeLessThan(1e6);
    expect(cliJson(`${words} --time 2000 --measure velocity`)).toMatchObject({
      time: 2000,
      warnings: [expect.stringContaining('precision was not reached')],
    });
  });

  test("replaces its own earlier files and none of the user's", () => {
    const cwd = scratchFolder();
    cliJson('run ssep1d --time 200 --record run.log', { cwd });
    writeFileSync(join(cwd, 'density.csv'), 'precious');
    const tables = () =>
      readdirSync(cwd, { recursive: true })
        .filter((name) => /density[-\d]*\.(csv|svg)/.test(name))
        .sort();
    cliJson('replay run.log --out .', { cwd });
    expect(tables()).toEqual(['density-2.csv', 'density.csv', 'figures/density.svg']);
    cliJson('replay run.log --measure velocity --out .', { cwd });
    expect(tables()).toEqual(['density.csv']);
    expect(readFileSync(join(cwd, 'density.csv'), 'utf8')).toBe('precious');
    expectRefusal('run ssep1d --out out --record out/result.json', /one of the run folder's own files/, { cwd });
  });

  test('a disk that fills is an error, and the log stays readable', () => {
    const cwd = scratchFolder();
    // The limit, in blocks of 512 bytes, is past the size at which a thread takes over the writing.
    const command = `trap '' XFSZ; ulimit -f 120000; exec "$@" run ssep2d --seed 1 --record run.log`;
    const { status, stderr } = spawnSync(
      'sh',
      ['-c', command, 'sh', process.execPath, inRepository('dist/cli/main.js')],
      { cwd, encoding: 'utf8' },
    );
    expect(stderr).toMatch(
      /The log will take about 2\.\d+ GB[\s\S]*error: cannot write .*run\.log: the file would pass the size limit\n$/,
    );
    expect(status).toBe(2);
    const replayed = cliJson('replay run.log --measure velocity', { cwd });
    expect(replayed.warnings[0]).toMatch(/cut short/);
    expect(replayed.events).toBeGreaterThan(statSync(join(cwd, 'run.log')).size / 6.1);
    expect(cliJson('inspect run.log', { cwd })).toMatchObject({ complete: false, events: replayed.events, seed: 1 });
  });
});

test('the first screen of the help shows the common flags', () => {
  const screen = cli('run --help').stdout.split('\n').slice(0, 24).join('\n');
  for (const flag of ['time', 'seed', 'measure', 'sharpen', 'precision', 'live', 'out', 'json'])
    expect(screen).toContain(`  --${flag} `);
  expect(screen).not.toContain('--slurm');
});
