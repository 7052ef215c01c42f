// Redraws the cookbook's pictures by running its recipes: node docs/figures/cookbook.js [FOLDER-NAME…]
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const page = readFileSync(here('../cookbook.md'), 'utf8');
const chosen = process.argv.slice(2);
const cwd = mkdtempSync(join(tmpdir(), 'tracerflow-cookbook-'));

mkdirSync(here('cookbook'), { recursive: true });
for (const [, code, name] of page.matchAll(/^```ts\n(\/\/ (\S+\.ts)\n.*?)^```/gms))
  writeFileSync(join(cwd, name), code);
for (const [, words, out] of page.matchAll(/^tracerflow (.* --out (\w+))$/gm)) {
  if (chosen.length > 0 && !chosen.includes(out)) continue;
  const command = [here('../../dist/cli/main.js'), ...words.split(' '), '--seed', '1'];
  execFileSync(process.execPath, command, { cwd, stdio: 'inherit' });
  for (const [picture, figure] of page.matchAll(new RegExp(`cookbook/${out}-([\\w.-]+\\.svg)`, 'g')))
    copyFileSync(join(cwd, out, 'figures', figure), here(picture));
}
rmSync(cwd, { recursive: true });
