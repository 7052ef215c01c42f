import { deviation, mean } from 'd3-array';
import { expect, test } from 'vitest';
import { executeRun } from '../../src/runs/execute.js';
import { planRun } from '../../src/runs/plan.js';
import { cliJson, expectAgreement, reference } from '../helpers.js';

test('a bare run is converged, and agrees with the reference', () => {
  const { params, measurements, warnings } = cliJson('run disks --seed 1');
  const { measured } = reference('disks').manyDisks.find((system) =>
    ['length', 'width', 'particles', 'force', 'walls'].every((name) => system[name] === params[name]),
  );
  expect(warnings).toEqual([]);
  for (const name of ['velocity', 'collisionRate']) {
    const { value, se } = measured[name];
    expectAgreement(measurements[name], value, { maxError: value / 8, referenceError: se });
  }
});

// The default system, five times shorter: the same density, pile for its length, and force × length.
test("a run as short for its system as the bare one has errors that cover the seeds' scatter", async () => {
  const params = { length: 200, particles: 19, force: 1, width: 2.12 };
  const measure = ['velocity', 'collisionRate', 'overtakeRate'];
  const results = [];
  for (let seed = 1; seed <= 100; seed++)
    results.push(await executeRun(planRun({ target: 'disks', model: 'disks', params, time: 4e4, seed, measure })));
  for (const name of measure) {
    const estimates = results.map(({ measurements }) => measurements[name]);
    expect(estimates.filter(({ converged }) => converged).length, name).toBeGreaterThanOrEqual(95);
    // The scatter of 100 values is known to 7%.
    const ratio = deviation(estimates, ({ value }) => value) / Math.sqrt(mean(estimates, ({ error }) => error ** 2));
    expect(ratio, name).toBeGreaterThan(0.65);
    expect(ratio, name).toBeLessThan(1.2);
  }
});
