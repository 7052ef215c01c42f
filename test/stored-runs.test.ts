// Folders that were left unfinished, in each format. Beside each single run is what it printed when it was interrupted.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, cliJson, expectAgreement, inRepository, reference, scratchFolder } from './helpers.js';

function fixtures(format) {
  const cwd = scratchFolder();
  cpSync(inRepository(`test/fixtures/${format}`), cwd, { recursive: true });
  return cwd;
}

/** Carries a folder on by `extra` time. */
function resume(format, name, extra, flags = '') {
  const cwd = fixtures(format);
  const before = JSON.parse(readFileSync(join(cwd, `${name}.json`), 'utf8'));
  const time = before.time + extra;
  const command = before.command.replace('tracerflow ', '');
  const after = cliJson(`${command} --time ${time} --out ${name}${flags}`, { cwd });
  expect(after.time).toBe(time);
  return { before, after, cwd };
}

const estimatesIn = (value) =>
  typeof value !== 'object' || value === null
    ? []
    : 'error' in value
      ? [value]
      : Object.values(value).flatMap(estimatesIn);

/** A run that was begun again, or that lost or doubled a sum, would differ by about an error or more. */
function expectSameSums(before, after) {
  const [then, now] = [before, after].map(({ measurements: { diffusion: _, ...others } }) => estimatesIn(others));
  expect(now.length).toBe(then.length);
  for (const [at, { value, error }] of then.entries()) {
    expect(Math.abs(now[at].value - value)).toBeLessThan(error / 10);
    expect(now[at].error / error).toBeCloseTo(1, 1);
  }
  expect(after.events - before.events).toBeGreaterThan(0);
  expect(after.events - before.events).toBeLessThan(100);
}

const sum = (profile) => profile.reduce((total, { value }) => total + value, 0);
const exact = (kind, length) =>
  reference('lattice').cases.find((each) => each.kind === kind && each.params.length === length).expected;

describe('unfinished folders of format 1', () => {
  test('a dense lattice keeps its sums', () => {
    const { before, after } = resume(1, 'unfinished-dense', 4);
    expectSameSums(before, after);
    expect(after.measurements.diffusion.value).toBeCloseTo(before.measurements.diffusion.value, 3);
    expect(sum(after.measurements.density)).toBeCloseTo(6, 9);
  });

  test('a dense lattice goes on with the right dynamics', () => {
    const { measurements } = resume(1, 'unfinished-dense', 1e6).after;
    const expected = exact('exact1d', 10);
    for (const name of ['velocity', 'bathCurrent', 'totalCurrent'])
      expectAgreement(measurements[name], expected[name], { maxError: 0.001 });
    expect(sum(measurements.density)).toBeCloseTo(6, 9);
  });

  test('a dense channel keeps the sums of its pressure site', () => {
    const { before, after } = resume(1, 'unfinished-pressure', 4);
    expectSameSums(before, after);
    expect(sum([...after.measurements.density, after.measurements.wallDensity])).toBeCloseTo(7, 9);
  });

  test("a pipeline keeps the state of each kind of user's measurement", () => {
    const { before, after } = resume(1, 'unfinished-pipeline', 4);
    expectSameSums(before, after);
    const { tally, path } = after.measurements;
    expect(tally).toMatchObject({
      counted: before.measurements.tally.counted + after.events - before.events,
      seen: 4,
      last: after.events - 1,
    });
    expect(path).toEqual(before.measurements.path);
  });

  test('a run stopped in its warm-up goes on to measure', () => {
    const { after } = resume(1, 'unfinished-warm-up', 2e5);
    expect(after.warmUp).toBe(5000);
    expectAgreement(after.measurements.velocity, exact('exact2d', 4).velocity, { maxError: 0.003 });
  });

  test('a recording that ran past its checkpoint is trimmed, and goes on as one log', () => {
    const log = 'unfinished-recording/events.log';
    const { after, cwd } = resume(1, 'unfinished-recording', 500, ` --record ${log}`);
    const replayed = cliJson(`replay ${log}`, { cwd });
    expect(replayed).toMatchObject({ time: after.time, events: after.events });
    expect(estimatesIn(replayed.measurements).map(({ value }) => value)).toEqual(
      estimatesIn(after.measurements).map(({ value }) => expect.closeTo(value, 12)),
    );
  });

  const sweep =
    'sweep ssep1d --length 7 --particles 2 --p 1.5 --q 0.5 --vary epsilon=0.5,1 --measure velocity --time 4e6 --out unfinished-sweep --json';
  const paper = 'paper figure.ts --out unfinished-paper --json';

  test('a sweep finishes the job that it had begun', () => {
    const { status, stdout, stderr } = cli(sweep, { cwd: fixtures(1) });
    expect([status, stderr]).toEqual([0, expect.stringContaining('1 of 2')]);
    const [kept, resumed] = JSON.parse(stdout).points;
    expect(kept.events).toBe(17055645);
    expectAgreement(resumed.measurements.velocity, 1, { maxError: 0.001 });
  });

  test('a paper finishes the job that it had begun', () => {
    const { status, stdout, stderr } = cli(paper, { cwd: fixtures(1) });
    expect([status, stderr]).toEqual([0, expect.stringContaining('1 of 2')]);
    expectAgreement(JSON.parse(stdout).figures[0].comparisons[1].ours, 1, { maxError: 0.001 });
  });

  // A job that was begun again would give as good a result, so this shows that its checkpoint is the one read.
  test.each([
    ['sweep', sweep],
    ['paper', paper],
  ])("a %s finds its jobs' checkpoints", (kind, command) => {
    const cwd = fixtures(1);
    const jobs = join(cwd, `unfinished-${kind}/jobs`);
    for (const name of readdirSync(jobs)) if (name.endsWith('.checkpoint')) writeFileSync(join(jobs, name), 'spoilt');
    expect(cli(command, { cwd }).stderr).toContain('.checkpoint is damaged');
  });
});

describe('unfinished folders of format 2', () => {
  test('a dense channel with two tracers and periodic sides keeps its sums', () => {
    const { before, after } = resume(2, 'unfinished-tracers', 4);
    expectSameSums(before, after);
    expect(sum(after.measurements.density)).toBeCloseTo(8, 9);
  });

  test('two driven disks keep their sums', () => {
    const { before, after } = resume(2, 'unfinished-disks', 4);
    expectSameSums(before, after);
  });

  test.each(['sharpened', 'sharpened-wall', 'composed', 'windows', 'precision', 'overtakes'])(
    'a run with %s keeps its sums',
    (kind) => {
      const { before, after } = resume(2, `unfinished-${kind}`, 4);
      const [then, now] = [before, after].map(({ measurements }) => estimatesIn(measurements));
      expect(now.length).toBe(then.length);
      expect(then.filter(({ error }) => error > 0).length).toBeGreaterThan(1);
      for (const [at, { value, error }] of then.entries())
        expect(Math.abs(now[at].value - value)).toBeLessThanOrEqual(error / 10 + 1e-12);
    },
  );

  test('a sharpened run goes on with the right estimator', () => {
    const { time } = JSON.parse(readFileSync(inRepository('test/fixtures/2/unfinished-sharpened.json'), 'utf8'));
    const { measurements } = resume(2, 'unfinished-sharpened', Math.round(time / 4)).after;
    for (const name of ['velocity', 'bathCurrent'])
      expectAgreement(measurements[name], exact('exact1d', 8)[name], { maxError: 1e-4 });
  });
});
