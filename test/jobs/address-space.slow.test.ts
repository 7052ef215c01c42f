import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { cliJson, inRepository, scratchFolder } from '../helpers.js';

describe.runIf(process.platform === 'linux')('under ulimit -v', () => {
  const limited = (...words) => ['sh', ['-c', 'ulimit -v 8000000 && exec "$@"', 'sh', process.execPath, ...words]];
  const main = inRepository('dist/cli/main.js');
  const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

  test('a sweep on more workers than fit gives the same numbers', () => {
    const words = 'sweep ssep1d --length 9 --particles 4 --vary p=1:2:0.05 --time 50 --seed 1';
    const { stdout, stderr, status } = spawnSync(...limited(main, ...`${words} --workers 16 --json`.split(' ')), {
      encoding: 'utf8',
    });
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/ulimit -v\): 2 of 16/);
    expect(JSON.parse(stdout).points).toEqual(cliJson(`${words} --workers 1`).points);
  });

  test.each([
    ['SIGINT', 130],
    ['SIGKILL', null],
  ])('%s ends a run, with a checkpoint', async (signal, status) => {
    const cwd = scratchFolder();
    const words = 'run ssep1d --measure velocity --time 1e12 --record run.log --tracer-only --out out'.split(' ');
    const child = spawn(...limited(main, ...words), { cwd });
    onTestFinished(() => child.kill('SIGKILL'));
    await until(() => existsSync(join(cwd, 'run.log')));
    child.kill(signal);
    expect((await once(child, 'exit'))[0]).toBe(status);
    await until(() => !readdirSync(join(cwd, 'out')).some((name) => name.startsWith('.lock')));
    expect(cliJson('inspect out', { cwd }).time).toBeGreaterThan(0);
  });
});
