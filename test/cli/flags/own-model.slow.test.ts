import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { replay, sweep, warmUp } from 'tracerflow';
import { expect, test, vi } from 'vitest';
import { cli, cliJson, collect, expectRefusal, scratchFolder, spawnCli, startCli } from '../../helpers.js';
import { mockSlurm } from '../../jobs/mock-slurm.js';

const PIPELINE = `
  import { defineLattice, definePipeline, density, given, velocity } from 'tracerflow';
  const model = defineLattice({
    name: 'mine',
    params: { length: 12, width: 2, p: 2, J: 0, kT: 1, noBath: false, walls: 'soft', out: 0.2 },
    counts: { R: 1 },
    rules: ({ p, J, kT, noBath, out }) => ({
      'o. -> .o': (at) => Math.exp(-J / kT * Number(at(-1) === 'o')),
      'R. -> .R': { right: p },
      'R -> L': 0.1,
      'L -> R': Number(process.env.TURN ?? 1),
      '. -> o': noBath ? 0 : 0.1,
      'o -> .': out,
    }),
  });
  export default definePipeline({
    model,
    measurements: ({ length }) => ({
      velocity: velocity(),
      density: density({ of: 'o' }),
      far: given((state) => state.at(length / 2) === '.', velocity()),
    }),
  });`;

function folder() {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'mine.ts'), PIPELINE);
  return cwd;
}

test('parameters are flags with help, whatever their names, and the stored command repeats the run', () => {
  const cwd = folder();
  const { stdout } = cli('run mine.ts --help', { cwd });
  expect(stdout).toMatch(
    /Parameters of mine:.*--J <number>.*--no-bath <true\|false>.*--set out=<number> .*default: 0.2/s,
  );
  const result = cliJson(
    'run --time 50 --p 3 mine.ts --J 1 --kT 2 --no-bath true --walls 7 --set out=0.5 --set width=3',
    { cwd },
  );
  expect(result.params).toEqual({ length: 12, width: 3, p: 3, J: 1, kT: 2, noBath: true, walls: '7', out: 0.5 });
  expect(result.warnings).toContainEqual(expect.stringMatching(/the letter o .* can never appear/));
  expect(cliJson(result.command.replace('tracerflow ', ''), { cwd })).toEqual(result);
  expectRefusal('run mine.ts --epsilon 1', /unknown option '--epsilon'/, { cwd });
  expectRefusal('run mine.ts --set q=1', /mine has no parameter "q"; it takes length, width, p/, { cwd });
  expectRefusal('run mine.ts --p -1', /the rule 'R. -> .R' has the rate -1 for right/, { cwd });
  expectRefusal('sweep mine.ts --p 1 --vary p=1,2', /p is both set and varied: leave out --p/, { cwd });
});

test('a killed run resumes to the same bits, and its log replays and is followed without the file', async () => {
  const cwd = folder();
  const words = 'run mine.ts --seed 1 --warm-up 100 --record run.log --tracer-only --out out';
  const { child, done } = startCli(`${words} --time 1e9`, { cwd });
  await vi.waitUntil(() => existsSync(join(cwd, 'out/checkpoint.msgpack')), { timeout: 120_000, interval: 10 });
  child.kill('SIGKILL');
  await done;
  const time = Math.ceil(cliJson('inspect out', { cwd }).time) + 1000;
  const resumed = cliJson(`${words} --time ${time}`, { cwd });
  expect(resumed).toEqual(cliJson(`run mine.ts --seed 1 --warm-up 100 --time ${time}`, { cwd }));
  expectRefusal(`${words} --time ${time}`, /its rules were others/, { cwd, env: { ...process.env, TURN: '2' } });
  rmSync(join(cwd, 'mine.ts'));
  for (const flags of ['', ' --follow'])
    expect(cliJson(`replay run.log${flags}`, { cwd }).measurements.velocity).toEqual(resumed.measurements.velocity);
});

test('a whole log gives the measurements again, and is read from a keyframe', async () => {
  const cwd = folder();
  const { measurements } = cliJson('run mine.ts --length 40 --seed 1 --time 5000 --record run.log', { cwd });
  expect(cliJson('replay run.log --pipeline mine.ts', { cwd }).measurements).toEqual(measurements);
  const log = join(cwd, 'run.log');
  expect(readFileSync(log).length).toBeGreaterThan(2 ** 21);
  const [late, ...events] = await collect(replay(log, { from: 4990 }));
  const [same, ...expected] = await collect(replay(log).pipe(warmUp(4990)));
  expect([late, events]).toEqual([same, expected]);
});

test('threads and Slurm give the same sweep, and other rules make other jobs', async () => {
  const cwd = folder();
  const options = { vary: { J: [0, 1] }, replicas: 2, time: 300, seed: 1 };
  const measured = async (more) =>
    (await collect(sweep(join(cwd, 'mine.ts'), { ...options, ...more })))
      .sort((one, other) => one.params.J - other.params.J)
      .map(({ measurements }) => measurements);
  const words = 'sweep mine.ts --vary J=0,1 --replicas 2 --time 300 --seed 1 --workers 2 --out out';
  const pointsOf = (env) =>
    cliJson(words, { cwd, env: { ...process.env, ...env } }).points.map(({ measurements }) => measurements);
  const onThreads = pointsOf({});
  expect(pointsOf({ TURN: '2' })).not.toEqual(onThreads);
  mockSlurm();
  expect(await measured({ slurm: true, out: join(cwd, 'slurm') })).toEqual(onThreads);
});

test("many parameters draw no warning of Node's, and each is in the help once", () => {
  const { stdout, stderr } = spawnCli('run mine.ts --help', { cwd: folder() });
  expect(stderr).toBe('');
  expect(stdout.match(/--J /g)).toHaveLength(1);
});
