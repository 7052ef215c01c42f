import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cliJson, inRepository } from '../helpers.js';

const pathOf = (name) => inRepository(`pipelines/models/${name}.ts`);
const NAMES = readdirSync(inRepository('pipelines/models')).map((file) => file.replace('.ts', ''));

test.each(NAMES)('%s runs at its defaults, and has a picture in the docs', async (name) => {
  const { measurements } = cliJson(['run', pathOf(name), '--time', '200', '--seed', '1']);
  expect(Object.keys(measurements)).toEqual(Object.keys((await import(pathOf(name))).default.measurements));
  expect(Object.values(measurements)[0].value).toBeGreaterThan(0);
  expect(readFileSync(inRepository('docs/rule-models.md'), 'utf8')).toContain(`(figures/rule-models/${name}.svg)`);
});
