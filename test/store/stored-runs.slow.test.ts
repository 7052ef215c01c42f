import { readFileSync } from 'node:fs';
import { predict } from 'tracerflow/theory';
import { describe, expect, test } from 'vitest';
import { cli, expectAgreement, inRepository } from '../helpers.js';
import { exact, fixtures, paper, resume, sum, sweep } from './stored-folders.js';

describe('unfinished folders of format 1', () => {
  test('a dense lattice goes on with the right dynamics', () => {
    const { measurements } = resume(1, 'unfinished-dense', 1e6).after;
    const expected = exact('exact1d', 10);
    for (const name of ['velocity', 'bathCurrent', 'totalCurrent'])
      expectAgreement(measurements[name], expected[name], { maxError: 0.001 });
    expect(sum(measurements.density)).toBeCloseTo(6, 9);
  });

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
});

describe('unfinished folders of format 2', () => {
  test('a sharpened run goes on with the right estimator', () => {
    const { time } = JSON.parse(readFileSync(inRepository('test/fixtures/2/unfinished-sharpened.json'), 'utf8'));
    const { measurements } = resume(2, 'unfinished-sharpened', Math.round(time / 4)).after;
    for (const name of ['velocity', 'bathCurrent'])
      expectAgreement(measurements[name], exact('exact1d', 8)[name], { maxError: 1e-4 });
  });
});

test.each([
  [2, 'unsharpened-side-hops', undefined, 0.01],
  [3, 'sampled', ['velocity', 'density'], 0.002],
])('a run with side hops and --sharpen keeps its estimator: format %i', (format, name, sharpened, maxError) => {
  const { after } = resume(format, name, 1e4);
  expect(after.sharpened).toEqual(sharpened);
  const { velocity } = predict('ssep2d', after.params, { method: 'exact' }).measurements;
  expectAgreement(after.measurements.velocity, velocity.value, { maxError });
  expect(sum(after.measurements.density)).toBeCloseTo(4, 7);
});
