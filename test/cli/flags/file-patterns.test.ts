import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { expandPattern } from '../../../src/cli/flags/file-patterns.js';
import { cliJson, inRepository, scratchFolder } from '../../helpers.js';

test('a pattern gives the files that a POSIX shell would', () => {
  const folder = scratchFolder();
  for (const name of ['a/d.1', 'a/d.10', 'a/dx1', 'a/.d.2', 'b (2)/d.3', 'b (2)/[é]+.csv', 'c']) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), '');
  }
  const found = (pattern) => expandPattern(join(folder, pattern)).map((path) => relative(folder, path));
  expect(found('a/d.*')).toEqual(['a/d.1', 'a/d.10']);
  expect(found('*/*d.?')).toEqual(['a/d.1', 'b (2)/d.3']);
  expect(found('b (2)/[é]+*')).toEqual(['b (2)/[é]+.csv']);
  expect(() => found('a/*.csv')).toThrow(/no file matches .*a\/\*\.csv/);
});

test('analyze expands its patterns', () => {
  const cwd = inRepository('test/sources/trajectory/cases/movies-several-files');
  const { pieces } = cliJson('analyze *.csv --tracer 0 --measure velocity', { cwd });
  expect(pieces.map(({ recording }) => recording)).toEqual(['a.csv', 'b.csv']);
});
