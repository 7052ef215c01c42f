import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { cliJson, scratchFolder, startCli } from '../helpers.js';

const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 10 });

/** A clock that runs fast brings the first checkpoint sooner. */
const HURRIED = {
  ...process.env,
  NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent('const now = performance.now.bind(performance); performance.now = () => 20 * now();')}`,
};

describe('a run folder', () => {
  test('survives SIGKILL before and after a checkpoint, Ctrl-C and SIGTERM', async () => {
    const cwd = scratchFolder();
    const log = join(cwd, 'run.log');
    const words =
      'run ssep2d --measure velocity,density --record run.log --tracer-only --out out --json --warm-up 1000';
    const size = () => (existsSync(log) ? statSync(log).size : 0);
    const stop = async (signal, ready) => {
      const { child, done } = startCli(`${words} --time 1e9`, { cwd, env: HURRIED });
      await until(ready);
      child.kill(signal);
      return done;
    };
    await stop('SIGKILL', () => size() > 0);
    const { seed } = JSON.parse(readFileSync(join(cwd, 'out/run.json'), 'utf8')).plan;
    let checkpointedAt = Infinity;
    await stop('SIGKILL', () => {
      if (checkpointedAt === Infinity && existsSync(join(cwd, 'out/checkpoint.msgpack'))) checkpointedAt = size();
      return size() > checkpointedAt;
    });
    expect(cliJson('inspect out', { cwd })).toMatchObject({ status: 'unfinished', seed });
    let reached = 0;
    for (const [signal, status] of [
      ['SIGINT', 130],
      ['SIGTERM', 143],
    ]) {
      const before = size();
      const stopped = await stop(signal, () => size() > before + 50_000);
      const partial = JSON.parse(stopped.stdout);
      expect(stopped.status).toBe(status);
      expect(partial).toMatchObject({ interrupted: true, seed });
      expect(JSON.parse(readFileSync(join(cwd, 'out/result.json'), 'utf8'))).toMatchObject(partial);
      reached = partial.time;
    }
    const time = Math.ceil(reached) + 1000;
    const resumed = cliJson(`${words} --time ${time}`, { cwd });
    const unbroken = cliJson(
      `${words.replace('run.log', 'other.log').replace(' --out out', '')} --time ${time} --seed ${seed}`,
      { cwd },
    );
    expect(resumed).toEqual(unbroken);
    expect(cliJson('replay run.log', { cwd }).measurements).toEqual(cliJson('replay other.log', { cwd }).measurements);
  });
});
