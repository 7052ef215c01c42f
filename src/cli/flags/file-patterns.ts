import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../errors.js';

function matches(pattern: string): string[] {
  if (existsSync(pattern)) return [pattern];
  if (!/[*?]/.test(pattern)) return [];
  const name = basename(pattern);
  const source = name
    .replace(/[^\w*?]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  const fits = new RegExp(
    `^${name.startsWith('.') ? '' : '(?!\\.)'}${source}$`,
    process.platform === 'win32' ? 'i' : '',
  );
  return matches(dirname(pattern)).flatMap((folder) => {
    try {
      return readdirSync(folder).flatMap((entry) => (fits.test(entry) ? [join(folder, entry)] : []));
    } catch {
      // It is a file, or closed to this user.
      return [];
    }
  });
}

/** The files that a name with `*` and `?` stands for. Windows' shells leave that to the program. */
export function expandPattern(pattern: string): string[] {
  if (!/[*?]/.test(pattern)) return [pattern];
  const files = matches(pattern);
  if (files.length === 0) throw new InputError(`no file matches ${pattern}`);
  return files;
}
