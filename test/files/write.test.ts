import fs, { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeAtomically } from '../../src/files/write.js';
import { scratchFolder } from '../helpers.js';
import { replaceBuiltIn } from '../store/helpers.js';

test('a file that a virus scanner holds for a moment is replaced all the same', () => {
  const path = join(scratchFolder(), 'file');
  const [rename, faults] = [fs.renameSync, ['EPERM', 'EBUSY', 'EACCES', undefined, 'ENOSPC']];
  replaceBuiltIn(fs, 'renameSync', (from, to) => {
    const code = faults.shift();
    if (code) throw Object.assign(new Error(code), { code });
    rename(from, to);
  });
  writeAtomically(path, 'first');
  expect(() => writeAtomically(path, 'second')).toThrow(/the disk is full/);
  expect(readFileSync(path, 'utf8')).toBe('first');
});
