import {
  appendFileSync,
  cpSync,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { cliJson, expectRefusal, scratchFolder, startCli } from '../helpers.js';

const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 10 });

describe('a run folder', () => {
  test('extends, returns a finished result, and refuses another run', () => {
    const cwd = scratchFolder();
    const words = 'run ssep1d --length 20 --particles 8';
    const { seed } = cliJson(`${words} --time 1000 --out out --record run.log`, { cwd });
    renameSync(join(cwd, 'run.log'), join(cwd, 'moved.log'));
    const extended = cliJson(`${words} --time 3000 --out out --record moved.log`, { cwd });
    renameSync(join(cwd, 'moved.log'), join(cwd, 'run.log'));
    expect(extended.measurements).toEqual(cliJson(`${words} --time 3000 --warm-up 100 --seed ${seed}`).measurements);
    expect(cliJson(`${words} --out out --record run.log`, { cwd })).toEqual(extended);
    expect(cliJson('replay run.log', { cwd }).measurements).toEqual(extended.measurements);
    expectRefusal(`${words} --p 2 --out out --record run.log`, /another run \(p was 1\.3, not 2\)/, { cwd });
    expectRefusal(`${words} --time 2000 --out out --record run.log`, /reached time 3000 already/, { cwd });
    expectRefusal(`${words} --record run.log`, /exists already/, { cwd });

    const other = Buffer.alloc(statSync(join(cwd, 'run.log')).size + 99, 1);
    writeFileSync(join(cwd, 'run.log'), other);
    expectRefusal(`${words} --time 4000 --out out --record run.log`, /cut or replaced/, { cwd });
    expect(readFileSync(join(cwd, 'run.log')).equals(other)).toBe(true);
    appendFileSync(join(cwd, 'out/checkpoint.msgpack'), 'x');
    expectRefusal(`${words} --out out --record run.log`, /checkpoint\.msgpack is damaged/, { cwd });
  });

  test.each(['cut', 'gone'])('goes on when its log is %s, in either way that the refusal names', (loss) => {
    const cwd = scratchFolder();
    const words = 'run ssep1d --length 20 --particles 8 --measure velocity --warm-up 10 --seed 1';
    const { measurements } = cliJson(`${words} --time 600`);
    cliJson(`${words} --time 300 --out out --record run.log`, { cwd });
    expectRefusal(`${words} --time 600 --out out`, /record was every event, not left out/, { cwd });
    const log = join(cwd, 'run.log');
    if (loss === 'cut') truncateSync(log, statSync(log).size - 4096);
    else rmSync(log);
    const again = `${words} --time 600 --out out --record run.log`;
    expectRefusal(again, /Leave out --record to carry on without it, or add --overwrite/, { cwd });
    cpSync(join(cwd, 'out'), join(cwd, 'copy'), { recursive: true });
    for (const way of [`${words} --time 600 --out copy`, `${again} --overwrite`, 'replay run.log'])
      expect(cliJson(way, { cwd }).measurements).toEqual(measurements);
  });

  test('is extended by a precision', () => {
    const cwd = scratchFolder();
    const words = 'run ssep1d --length 20 --particles 8 --seed 1 --out out';
    cliJson(`${words} --time 1000`, { cwd });
    const { warmUp, measurements } = cliJson(`${words} --precision velocity=0.003`, { cwd });
    expect(warmUp).toBe(100);
    expect(measurements.velocity.error).toBeLessThanOrEqual(0.003);
  });

  test('is refused to a second process', async () => {
    const cwd = scratchFolder();
    const words = 'run ssep1d --time 1e12 --out out';
    const { child } = startCli(words, { cwd });
    await until(() => existsSync(join(cwd, 'out/run.json')));
    expectRefusal(words, new RegExp(`in use by process ${child.pid}`), { cwd });
    expect(cliJson('inspect out', { cwd }).status).toBe('running');
  });
});
