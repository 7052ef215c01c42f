import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { filter, lastValueFrom, of, tap } from 'rxjs';
import * as flow from 'tracerflow';
import { expect, test, vi } from 'vitest';
import { precisionAdvice } from '../../../src/cli/running/precision-advice.js';
import { planRun } from '../../../src/runs/plan.js';
import { jsonPieces, toJson } from '../../../src/sinks/json.js';
import { cli, cliJson, expectAgreement, expectRefusal, scratchFolder } from '../../helpers.js';
import { allOf, RING, run, sharpen } from './helpers.js';

const { ssep2d, velocity } = flow;
const probed = { length: 12, width: 3, particles: 15, probeColumn: 1, lambda: 0.4 };

test.each([
  [{ ...probed, tracers: 2 }, /pressure site/],
  [{ length: 200, width: 30, particles: 4, sideRate: 1 }, /too large/],
  [{ length: 100, width: 500, particles: 4 }, /too large/],
])('where it cannot apply, the plain estimate comes with a notice: %j', async (params, reason) => {
  const { notices, ...result } = await run(params, 50, { v: velocity({ sharpen }), d: flow.density({ sharpen }) });
  expect(result).toEqual(await run(params, 50, { v: velocity(), d: flow.density() }));
  expect(notices).toEqual([expect.stringMatching(/^v, d: not sharpened/)]);
  expect(notices[0]).toMatch(reason);
});

test('what a sharpened estimate would get wrong is refused, or left plain', async () => {
  expect(() => velocity({ sharpen: 'yes' })).toThrow(/sharpen must be true or false/);
  expect(() => flow.bathCurrent({ sharp: true })).toThrow(/sharp/);
  const gappy = ssep2d(probed, { seed: 1, time: 50 }).pipe(filter(({ index }) => index !== 99));
  await expect(lastValueFrom(gappy.pipe(velocity({ sharpen })))).rejects.toThrow(/filtered away/);
  const { notices } = await run(probed, 50, { other: velocity({ particle: 3, sharpen }) });
  expect(notices).toEqual(['other: not sharpened, as particle 3 is not the tracer']);
});

test('the sharpened velocity of disks is the one from the balance of forces', () => {
  const words = 'run disks --length 30 --width 2.4 --particles 5 --time 2000 --seed 1 --sharpen';
  const { measurements, sharpened, warnings } = cliJson(`${words} --measure velocity,velocityFromOvertakes,density`);
  expect(measurements.velocity).toEqual(measurements.velocityFromOvertakes);
  expect(sharpened).toEqual(['velocity']);
  expect(warnings).toContainEqual(expect.stringMatching(/^density: not sharpened/));
  expect(cliJson(`${words} --measure velocity --walls speedmap`).notices[0]).toMatch(/speedmap/);
});

test('--sharpen belongs to a run folder, its command and its log', () => {
  const cwd = scratchFolder();
  const sharp = cliJson(`run ${RING} --sharpen --record all.log --out out`, { cwd });
  expect(sharp.sharpened).toEqual(Object.keys(sharp.measurements));
  expect(sharp.command).toMatch(/ --sharpen$/);
  expectRefusal(`run ${RING} --record all.log --out out`, /sharpen was set, not left out/, { cwd });
  expect(cliJson('replay all.log', { cwd }).measurements).toEqual(sharp.measurements);

  const plain = cliJson(`run ${RING} --record tracer.log --tracer-only`, { cwd });
  expect(plain).not.toHaveProperty('sharpened');
  expect(cliJson('replay all.log --no-sharpen', { cwd }).measurements).toEqual(plain.measurements);
  const alone = cliJson('replay tracer.log --sharpen', { cwd });
  expect(alone.measurements.velocity).toEqual(plain.measurements.velocity);
  expect(alone.warnings).toContainEqual(expect.stringMatching(/only the tracer's events/));
});

test("--sharpen reaches a pipeline's measurements, unless they say otherwise", () => {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, 'mine.ts'),
    `import { definePipeline, rate, velocity } from 'tracerflow';
    export default definePipeline({ model: 'ssep1d', time: 100,
      measurements: { v: velocity(), plain: velocity({ sharpen: false }), events: rate(() => 1) } });`,
  );
  const { stdout } = cli('run mine.ts --sharpen', { cwd });
  expect(stdout).toMatch(/^sharpened: v$/m);
  expect(stdout).toMatch(/^ {2}v .* theory/m);
});

test.each([
  [1, {}, 0.01],
  [0, {}, 0.002],
  [0, { sharpen }, 0.01],
  [0, { params: { tracers: 2 } }, 0.01],
])(
  'a plain run mentions --sharpen once if that would save minutes: %i times for %j, error %d',
  (times, more, error) => {
    const plan = planRun({ target: 'ssep1d', model: 'ssep1d', precision: { velocity: 0.001 }, ...more });
    const said = vi.spyOn(console, 'error').mockImplementation(() => undefined);
    let clock = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => clock);
    const results = [1e4, 2e4, 4e4].map((time) => ({
      time,
      warmUp: 0,
      measurements: { velocity: { value: 1, error, converged: true } },
    }));
    of(...results)
      .pipe(
        tap(({ time }) => {
          clock = time / 4;
        }),
        precisionAdvice(plan, { velocity: velocity() }),
      )
      .subscribe();
    const lines = said.mock.calls.flat();
    vi.restoreAllMocks();
    expect(lines).toEqual(new Array(times).fill(expect.stringContaining('--sharpen')));
  },
);

test('sharpened estimates can be derived from, and refuse a condition', async () => {
  const params = { length: 8, particles: 3, epsilon: 0.25 };
  const { velocity: v, diffusion: d, density: n } = allOf(params);
  const ratio = flow.derive({ v, d }, ({ v, d }) => v / d);
  // Equation (28) holds between the sharpened estimates, block by block.
  const gap = flow.derive({ v, n }, ({ v, n }) => v - 0.6 + 0.75 * (1.3 * n[3].value - 0.7 * n[2].value));
  const { measurements, sharpened } = await run(params, 5e4, { ratio, gap, windows: flow.windowed({ span: 2e4 }, v) });
  expect(sharpened).toEqual(expect.arrayContaining(['ratio', 'gap']));
  expectAgreement(measurements.ratio, 0.290324970784 / 0.494945685561, { maxError: 0.01 });
  expect(Math.abs(measurements.gap.value) + measurements.gap.error).toBeLessThan(1e-12);
  expectAgreement(measurements.windows[1], 0.290324970784, { maxError: 1e-3 });
  const blocked = flow.given((state) => state.occupied(1), n);
  await expect(run(params, 10, { blocked })).rejects.toThrow(/sharpened estimate .* given/);
});

test('JSON that is printed in pieces is the same text', () => {
  const rows = Array.from({ length: 4001 }, (_, x) => ({ x, value: x || NaN }));
  const check = (value, gone) => {
    const document = {
      gone,
      value,
      measurements: { rows, empty: {}, at: new Date(0), seen: new Set([1n]) },
      last: gone,
    };
    expect([...jsonPieces(document)].join('')).toBe(toJson(document));
  };
  fc.assert(fc.property(fc.anything(), fc.constantFrom(undefined, Math.abs), check), { seed: 1, numRuns: 30 });
});
