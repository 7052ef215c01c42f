import fc from 'fast-check';
import { defineLattice, density, velocity } from 'tracerflow';
import { predict } from 'tracerflow/theory';
import { expect, test } from 'vitest';
import { definedModel } from '../../src/models/rules/definition.js';
import { finalResult } from '../helpers.js';
import { LATTICES, quiet, randomDefinitions } from '../sources/rules/random-rules.js';

const lattices = [
  ...LATTICES.slice(0, 2),
  LATTICES[3],
  { length: 7, width: 1, sides: 'walls', counts: { T: 1, a: 3 } },
];

test('any rules have finite time scales, and a mean field and sharpened estimates or a reason for none', async () => {
  let solved = 0;
  const check = async (definition) => {
    const source = defineLattice(definition);
    const model = definedModel(source);
    const params = model.parse({});
    for (const name of ['relaxationTime', 'memoryTime', 'ringTime', 'hopTime']) {
      expect(model[name](params), name).toBeGreaterThanOrEqual(0);
      expect(model[name](params), name).toBeLessThan(1e7);
    }
    const time = 100 + 100 * model.hopTime(params);
    const both = { v: velocity({ sharpen: true }), n: density({ sharpen: true }) };
    const { measurements, notices } = await finalResult(source({}, { ...quiet, seed: 1, time }), both, 100);
    if (notices) return void expect(notices).toEqual([expect.stringMatching(/mean field was not found/)]);
    solved++;
    const field = predict(source, {}, { method: 'mean-field' }).measurements;
    for (const { value } of [measurements.v, ...measurements.n, field.velocity, ...field.density])
      expect(Math.abs(value)).toBeLessThan(30);
  };
  await fc.assert(fc.asyncProperty(randomDefinitions(lattices), check), { seed: 2, numRuns: 100, endOnFailure: true });
  expect(solved).toBeGreaterThan(85);
});
