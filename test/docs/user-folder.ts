import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { inRepository, scratchFolder } from '../helpers.js';
import { examplesOf } from './examples.js';

/** A folder like a user's, with the package installed, the samples at hand, and the page's pipeline files saved. */
export function userFolder(page) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(inRepository(''), join(cwd, 'node_modules/tracerflow'));
  for (const name of ['rxjs', 'arquero'])
    symlinkSync(inRepository(`node_modules/${name}`), join(cwd, 'node_modules', name));
  for (const folder of ['docs/samples', 'pipelines'])
    cpSync(inRepository(folder), join(cwd, folder), { recursive: true });
  writeFileSync(join(cwd, 'channel.dump'), gunzipSync(readFileSync(inRepository('docs/samples/channel.dump.gz'))));
  for (const { name, code } of examplesOf(page).modules) writeFileSync(join(cwd, name), code);
  return cwd;
}
