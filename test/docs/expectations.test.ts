import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliJson, scratchFolder } from '../helpers.js';
import { expectClaim, expectEstimates, expectReadable, expectResultFolder, expectShown } from './expectations.js';

const good = { value: 1, error: 0.1, converged: true };

test.each([
  ['silence', () => expectReadable('\n', 'it')],
  ['NaN', () => expectReadable('velocity NaN ± 0.1', 'it')],
  ['undefined', () => expectReadable('0.3 undefined', 'it')],
  ['no measurements', () => expectEstimates({}, 'it')],
  ['an empty profile', () => expectEstimates({ velocity: good, density: [] }, 'it')],
  ['no error bar', () => expectEstimates({ velocity: { ...good, error: null } }, 'it')],
  ['a converged bin without a value', () => expectEstimates({ density: [good, { ...good, value: null }] }, 'it')],
  ['another line', () => expectShown('velocity 0.2 ± 0.1', ['speed 0.2 ± 0.1'])],
  ['lines in another order', () => expectShown('a 1\nb 2', ['b 2\na 1'])],
  ['an output without a command', () => expectShown('a 1', [])],
  ['a missing key', () => expectClaim('{ value, error }', '{ value: 1 }')],
  ['another value', () => expectClaim('about 2/3', '{ value: 0.5 }')],
  ['a comment that nothing reads', () => expectClaim('quite fast', '1')],
])('the checks of the examples fail on %s', (_, check) => {
  expect(check).toThrow(expect.objectContaining({ name: 'AssertionError' }));
});

test('the checks of the examples fail on a folder that lacks a table', () => {
  const folder = scratchFolder();
  cliJson(`theory ssep1d --length 6 --particles 2 --out ${folder}`);
  expect(expectResultFolder(folder, 'it')).toContain('density');
  rmSync(join(folder, 'density.csv'));
  expect(() => expectResultFolder(folder, 'it')).toThrow(/density\.csv/);
});
