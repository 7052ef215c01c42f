// Folders that were left unfinished, in each format. Beside each single run is what it printed when it was interrupted.

import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { cli, cliJson, expectAgreement } from '../helpers.js';
import { exact, fixtures, paper, resume, sum, sweep } from './stored-folders.js';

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
  for (const [at, { value, error }] of then.entries()) expect(Math.abs(now[at].value - value)).toBeLessThan(error / 10);
  // The stored errors left out the unfinished last block, which can move a single one by its own uncertainty.
  const ratios = then.map(({ error }, at) => now[at].error / error);
  expect(median(ratios)).toBeCloseTo(1, 1);
  for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(0.3);
  expect(after.events - before.events).toBeGreaterThan(0);
  expect(after.events - before.events).toBeLessThan(100);
}

describe('unfinished folders of format 1', () => {
  test('a dense lattice keeps its sums', () => {
    const { before, after } = resume(1, 'unfinished-dense', 4);
    expectSameSums(before, after);
    expect(after.measurements.diffusion.value).toBeCloseTo(before.measurements.diffusion.value, 3);
    expect(sum(after.measurements.density)).toBeCloseTo(6, 9);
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
});
