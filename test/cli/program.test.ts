import { expect, test } from 'vitest';
import { cli } from '../helpers.js';

test('a flag is not taken for the value of the one before it', () => {
  expect(cli('run ssep1d --time 1 --record --json').stderr).toContain('a value is missing: --record <file>');
});
