import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, cliJson, expectAgreement, expectRefusal, scratchFolder } from '../../helpers.js';
import { referenceCases } from '../../theory/rule-models.js';

/** A folder that holds the pipeline NAME.ts. */
function folderWith(name, definition, measurements = '{ velocity: velocity() }') {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, `${name}.ts`),
    `import { defineLattice, definePipeline, density, velocity } from 'tracerflow';
    export default definePipeline({ model: defineLattice({ name: '${name}', ${definition} }), measurements: ${measurements} });`,
  );
  return cwd;
}

const species = referenceCases.find(({ name }) => name === 'two species');
const withSpecies = () =>
  folderWith(
    'species',
    `params: { length: 8, unit: 1 }, layout: ${JSON.stringify(species.layout)},
  rules: ({ unit }) => Object.fromEntries(Object.entries(${JSON.stringify(species.rules)}).map(([rule, rate]) =>
    [rule, rate.right ? { right: unit * rate.right, left: unit * rate.left } : unit * rate]))`,
    "{ velocity: velocity(), b: density({ of: 'b' }) }",
  );

test('theory takes a pipeline file, with its parameters as flags', () => {
  const cwd = withSpecies();
  const { method, measurements } = cliJson('theory species.ts --unit 2', { cwd });
  expect(method).toBe('exact');
  expect(measurements.velocity.value).toBeCloseTo(2 * species.expected.velocity, 9);
  expect(cli('theory species.ts --times 1,2', { cwd }).stdout).toMatch(/κ₂/);
  expectRefusal('theory species.ts --method pushing', /one of exact, mean-field/, { cwd });
});

test.each([1e-6, 1e5])(
  'a run to a precision has its theory, and stops after as many events, at rates of %d',
  (unit) => {
    const cwd = withSpecies();
    const { measurements, theory, events } = cliJson(
      `run species.ts --unit ${unit} --precision velocity=20% --seed 1`,
      { cwd },
    );
    expectAgreement(measurements.velocity, unit * species.expected.velocity, { maxError: 0.006 * unit });
    expect(theory.measurements.b.find(({ x }) => x === 1).value).toBeCloseTo(species.expected.at[1].b, 9);
    expect(events).toBeLessThan(2e5);
  },
);

test('a run that jams says so', () => {
  const cwd = folderWith(
    'jam',
    "params: { length: 9 }, layout: ['T.o..o..x'], rules: { 'T. -> .T': { right: 1 }, 'o. -> .o': { right: 1 } }",
  );
  for (const time of [100, 1e5]) {
    const warnings = cliJson(`run jam.ts --seed 1 --time ${time}`, { cwd }).warnings.join();
    expect(warnings).toMatch(/the run froze/);
    expect(warnings).not.toMatch(/Run longer/);
  }
});
