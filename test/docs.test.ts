import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { lastValueFrom } from 'rxjs';
import { record, ssep1d, ssep2d, velocity } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { cli, collect, inRepository, scratchFolder } from './helpers.js';

const pages = [
  'README.md',
  ...readdirSync(inRepository('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(inRepository(page), 'utf8');
const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);

/** A folder like a user's, with the package installed and the samples at hand. */
function workshop() {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(inRepository(''), join(cwd, 'node_modules/tracerflow'));
  for (const name of ['rxjs', 'arquero'])
    symlinkSync(inRepository(`node_modules/${name}`), join(cwd, 'node_modules', name));
  for (const folder of ['docs/samples', 'pipelines'])
    cpSync(inRepository(folder), join(cwd, folder), { recursive: true });
  return cwd;
}

/** A command of the docs, made short. Those that need a cluster, a browser or LAMMPS' output have tests of their own. */
function shortened(line) {
  const words = line
    .replace(/\s+#.*/, '')
    .match(/'[^']*'|\S+/g)
    .slice(1)
    .map((word) => word.replace(/^'|'$/g, ''));
  if (words.includes('--slurm')) words.push('--dry-run');
  if (['run', 'sweep', 'pressure', 'calibrate'].includes(words[0]))
    words.push(...(words.includes('--times') ? ['--replicas', '40', '--workers', '1'] : ['--time', '400']));
  // Each further thread would load the pipeline's compiler again.
  if (words[0] === 'sweep' && words[1].endsWith('.ts') && !words.includes('--slurm')) words.push('--workers', '1');
  if (words.includes('--warm-up')) words.push('--warm-up', '0');
  const elsewhere =
    words.includes('--live') ||
    (words[0] === 'paper' && !words.includes('--list')) ||
    (words[0] === 'analyze' && !words[1].startsWith('docs/'));
  return elsewhere ? undefined : words;
}

describe.each(pages)('%s', (page) => {
  const programs = blocksOf(page, 'ts');
  const lines = blocksOf(page, 'sh').flatMap((block) => block.replaceAll('\\\n', ' ').split('\n'));
  const commands = lines
    .filter((line) => line.startsWith('tracerflow '))
    .map(shortened)
    .filter(Boolean);

  if (programs.length + commands.length > 0) {
    test('has examples that run', () => {
      const cwd = workshop();
      const imports = programs.map((code, number) => {
        const name = /^\/\/ (\S+\.ts)\n/.exec(code)?.[1];
        if (name) writeFileSync(join(cwd, name), code);
        writeFileSync(join(cwd, `example-${number}.mjs`), transformSync(code, { loader: 'ts' }).code);
        return `await import('./example-${number}.mjs');`;
      });
      if (programs.length > 0) {
        writeFileSync(join(cwd, 'examples.mjs'), imports.join('\n'));
        const { status, stderr } = spawnSync(process.execPath, ['examples.mjs'], {
          cwd,
          encoding: 'utf8',
        });
        expect(status, stderr).toBe(0);
      }
      for (const words of commands) {
        const { status, stderr } = cli(words, { cwd, ...(words.includes('--slurm') && { env: { PATH: '' } }) });
        expect(status, `${words.join(' ')}\n${stderr}`).toBe(0);
      }
    });
  }

  test('links to files that exist', () => {
    const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(dirname(inRepository(page)), target)))).toEqual([]);
  });
});

const python = ['/usr/bin/python3', 'python3'].find(
  (program) => spawnSync(program, ['-c', 'import msgpack, numpy']).status === 0,
);

const run = { seed: 1, time: 500 };
test.skipIf(!python).each([
  ['the ring', ssep1d({}, run)],
  ['several tracers', ssep1d({ tracers: 3 }, run)],
  ['swaps across a hole', ssep1d({ swapDistance: 2 }, run)],
  ['periodic sides', ssep2d({ length: 9, particles: 20, sides: 'periodic', sideRate: 1, epsilon: 1, tracers: 2 }, run)],
])('the Python reader reads a log of %s', async (_, source) => {
  const path = join(scratchFolder(), 'run.log');
  const { value } = await lastValueFrom(source.pipe(record(path), velocity()));
  const last = (await collect(source)).at(-2);
  const { stdout, stderr } = spawnSync(python, ['-c', blocksOf('docs/log-format.md', 'python')[0], path], {
    encoding: 'utf8',
  });
  expect(stdout.split(' ').map(Number), stderr).toEqual([last.index + 1, value, last.time]);
});
