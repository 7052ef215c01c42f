import fs, {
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
import { lastValueFrom, tap } from 'rxjs';
import * as flow from 'tracerflow';
import { describe, expect, test, vi } from 'vitest';
import { executeRun } from '../../src/runs/execute.js';
import { planRun } from '../../src/runs/plan.js';
import { cliJson, expectRefusal, scratchFolder, startCli } from '../helpers.js';
import { replaceBuiltIn } from '../store/helpers.js';

const { defineMeasurement, rate, replay } = flow;

/** A number that any change to any event, or to their order, would change. */
const digestOf = (path) =>
  lastValueFrom(
    replay(path).pipe(
      rate(({ time, index, particle = 0, x = 0 }) =>
        Math.sin(time * 1e3 + index + 7 * particle + (x.length ? x[0] : x)),
      ),
    ),
  );

const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 10 });

/** A clock that runs fast brings the first checkpoint sooner. */
const HURRIED = {
  ...process.env,
  NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent('const now = performance.now.bind(performance); performance.now = () => 20 * now();')}`,
};

const own = {
  visits: defineMeasurement({
    start: () => ({ counts: new Map(), seen: new Set(), bytes: new Int16Array(2) }),
    step({ counts, seen, bytes }, { kind, index }) {
      counts.set(kind, (counts.get(kind) ?? 0) + 1);
      seen.add(index % 7);
      bytes[index % 2] += index;
    },
    result: (state) => state,
  }),
  velocity: flow.velocity(),
  diffusion: flow.diffusion(),
  density: flow.density(),
  path: flow.tracerPath({ points: 30 }),
};

describe('a run stopped again and again equals the unbroken run', () => {
  const lattice = { ...own, current: flow.bathCurrent(), near: flow.timeAverage((state) => state.occupied(1)) };
  test.each([
    ['ssep2d', { length: 12, particles: 20, probeColumn: 1 }, 2e4, { ...lattice, wall: flow.wallDensity() }],
    ['ssep1d', { length: 30, particles: 22 }, 5e4, lattice],
    [
      'disks',
      { length: 20, width: 2.4, particles: 4, frameInterval: 7 },
      1.5e4,
      { ...own, near: flow.timeAverage((frame) => frame.offset(1)) },
    ],
  ])('%s', async (model, params, time, measurements) => {
    const folder = scratchFolder();
    const plan = (log) =>
      planRun({
        target: model,
        model,
        params,
        time,
        warmUp: time / 3,
        seed: 1,
        record: { path: join(folder, log), tracerOnly: false },
      });
    const unbroken = await executeRun(plan('unbroken.log'), { measurements, running: 'milestones' });
    const options = { measurements, running: 'milestones', checkpoint: join(folder, 'checkpoint') };
    let [result, stops] = [undefined, -1];
    // Each batch outlasts a slice of work, so that the run stops after every one of them.
    let clock = 0;
    const slow = tap(() => {
      clock += 9;
    });
    replaceBuiltIn(performance, 'now', () => clock);
    replaceBuiltIn(fs, 'fsyncSync', () => undefined);
    do {
      result = await executeRun(plan('broken.log'), {
        ...options,
        signal: AbortSignal.abort(),
        watch: { packets: slow },
      });
      stops++;
    } while (result.interrupted);
    expect(stops).toBeGreaterThan(8);
    expect(result).toEqual(unbroken);
    expect(readFileSync(join(folder, 'broken.log')).length).toBeGreaterThan(1e5);
    expect(await digestOf(join(folder, 'broken.log'))).toEqual(await digestOf(join(folder, 'unbroken.log')));
  });
});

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
