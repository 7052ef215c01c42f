import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { from, lastValueFrom, of } from 'rxjs';
import {
  bathCurrent,
  density,
  diffusion,
  latticeStart,
  measure,
  record,
  velocity,
  warmUp,
  writeReport,
} from 'tracerflow';
import { expect, test } from 'vitest';
import { cliJson, expectAgreement, scratchFolder } from '../../helpers.js';
import { randomFrom } from '../../sources/trajectory/helpers.js';

/** Four particles that hop only forwards round ten sites: every configuration is equally likely. */
function* tasep(until) {
  const [x, random] = [[0, 2, 4, 6], randomFrom(1)];
  // The name `p` is the user's here, and must not be taken for the tracer's rate.
  yield latticeStart({ model: 'tasep', params: { length: 10, p: 0 }, x });
  for (let time = 0, index = 0; ; ) {
    time -= Math.log(random()) / 4;
    if (time > until) return yield { kind: 'end', time: until, index };
    const particle = Math.floor(4 * random());
    if (x.includes((x[particle] + 1) % 10)) continue;
    yield { kind: 'hop', time, index: index++, particle, x: x[particle], y: 1, dx: 1, dy: 0 };
    x[particle] = (x[particle] + 1) % 10;
  }
}

test("a user's own lattice gets the measurements, a log, a replay and a report, and no theory", async () => {
  const cwd = scratchFolder();
  const measurements = { velocity: velocity(), diffusion: diffusion(), density: density(), bathCurrent: bathCurrent() };
  const result = await lastValueFrom(
    from(tasep(5e4)).pipe(record(join(cwd, 'tasep.log')), warmUp(100), measure(measurements)),
  );
  expectAgreement(result.measurements.velocity, 6 / 9, { maxError: 0.006 });
  expectAgreement(result.measurements.bathCurrent, (3 * 6) / 9 / 10, { maxError: 0.002 });
  for (const bin of result.measurements.density) expectAgreement(bin, 3 / 9, { maxError: 0.004 });
  expect(result.measurements.velocity.converged).toBe(true);

  const replayed = cliJson(
    `replay tasep.log --warm-up 100 --measure ${Object.keys(measurements)} --sharpen --out again`,
    { cwd },
  );
  expect(replayed).toMatchObject({ model: 'tasep', params: { length: 10, p: 0 }, measurements: result.measurements });
  expect(replayed.theory).toBeUndefined();
  expect(cliJson('inspect tasep.log', { cwd }).model).toBe('tasep');
  const page = readFileSync(await writeReport(join(cwd, 'report'), result), 'utf8');
  expect(page).toContain('<h1>tasep</h1>');
  expect(page).not.toMatch(/theory/i);
});

const start = { model: 'mine', params: { length: 5 }, x: [0, 1, 3] };
const hop = { kind: 'hop', time: 1, index: 0, particle: 1, x: 1, y: 1, dx: 1, dy: 0 };

test.each([
  [{ model: 'ssep1d' }, /name of its own/],
  [{ params: {} }, /length must be a whole number/],
  [{ x: [0, 0] }, /particle 1 cannot start at \(0, 1\)/],
  [{ x: [0, 5] }, /particle 1 cannot start/],
  [{ x: [0.5] }, /x must be a list of whole numbers/],
])('a start with %j is refused', (change, message) => {
  expect(() => latticeStart({ ...start, ...change })).toThrow(message);
});

test.each([
  [{ x: 2 }, /its particle is not at x, y/],
  [{ dx: -1 }, /that site is taken/],
  [{ dx: 0, dy: 1 }, /off the lattice/],
  [{ index: undefined }, /index must count/],
])('a hop with %j is refused', async (change, message) => {
  await expect(lastValueFrom(of(latticeStart(start), { ...hop, ...change }).pipe(density()))).rejects.toThrow(message);
});

test('a start that names other tracers than the first particles is refused, not ignored', async () => {
  await expect(lastValueFrom(of({ ...latticeStart(start), tracers: [2] }, hop).pipe(velocity()))).rejects.toThrow(
    /tracers/,
  );
});
