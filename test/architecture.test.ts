import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { expect, test } from 'vitest';
import { inRepository } from './helpers.js';

const LAYERS = [
  ['statistics', 'files'],
  ['models'],
  ['events'],
  ['log', 'theory'],
  ['sources', 'operators', 'sinks'],
  ['store'],
  ['runs'],
  ['jobs'],
  ['studies', 'lab'],
  ['cli'],
];

const sourcesIn = (folder) =>
  readdirSync(inRepository(folder), { recursive: true }).filter((name) => name.endsWith('.ts'));
const importsOf = (path, pattern = /(?:from|import\() ?'([^']+)'/g) =>
  [...readFileSync(inRepository(path), 'utf8').matchAll(pattern)].map(([, name]) => name);

test('imports run one way', () => {
  const rankOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));
  const faults = sourcesIn('src')
    .filter((file) => file !== 'index.ts')
    .flatMap((file) =>
      importsOf(join('src', file))
        .filter((name) => name.startsWith('.'))
        .map((name) => [file, normalize(join(dirname(file), name))]),
    )
    .filter((pair) => {
      const [from, to] = pair.map((path) => (path.includes('/') ? path.split('/')[0] : 'root'));
      return (
        pair[1] === 'index.js' || (from !== to && rankOf(to) >= rankOf(from)) || (from === 'theory' && to === 'events')
      );
    });
  expect(faults).toEqual([]);
});

test('jobs know of a back end only as an interface, and back ends not of each other', () => {
  const backEndOf = (path) => /^(slurm|threads)\b/.exec(path)?.[0];
  const files = sourcesIn('src/jobs');
  expect(new Set(files.map(backEndOf))).toEqual(new Set([undefined, 'slurm', 'threads']));
  const faults = files.flatMap((file) =>
    importsOf(join('src/jobs', file))
      .map((name) => [file, join(dirname(file), name)])
      .filter(([from, to]) => to.endsWith('.js') && backEndOf(to) && backEndOf(to) !== backEndOf(from)),
  );
  expect(faults).toEqual([]);
});

const CORE =
  /^((models|events|operators|statistics|theory|lab|sinks\/(report\/figure|live\/page))\/|sources\/(lattice|disks)\b|sinks\/(to-table|tables))/;
const PORTABLE = /^(\.|#embedded$|(rxjs|zod|arquero|@noble\/hashes|@observablehq\/plot|d3-\w+)(\/|$))/;
const NODE_GLOBAL =
  /(?<![\w.])((setImmediate|clearImmediate|require)\(|(process|Buffer|global)\.\w|import\.meta|__dirname)/g;

/** All that only Node has, in some files of src and in whatever they import. */
function needsOfNode(roots) {
  const files = new Set(roots);
  const needs = [];
  for (const file of files) {
    const code = readFileSync(inRepository(join('src', file)), 'utf8').replace(
      /\/\*[\s\S]*?\*\/|\/\/ .*|^(import|export) type [^;]*;/gm,
      '',
    );
    const names = [...code.matchAll(/(?:from |import ?\(?)'([^']+)'/g)].map(([, name]) => name);
    for (const name of names.filter((name) => name.startsWith('.')))
      files.add(join(dirname(file), name).replace(/js$/, 'ts'));
    // This file alone may use what it finds of Node's.
    const globals = file === 'sources/soon.ts' ? [] : (code.match(NODE_GLOBAL) ?? []);
    needs.push(...[...names.filter((name) => !PORTABLE.test(name)), ...globals].map((need) => `${file}: ${need}`));
  }
  return needs;
}

test('the core needs nothing of Node, so that it runs in a browser', () => {
  expect(needsOfNode(sourcesIn('src').filter((file) => CORE.test(file)))).toEqual([]);
  expect(needsOfNode(['sources/replay.ts'])).toEqual(
    expect.arrayContaining([expect.stringMatching(/^log\/.*: node:fs/), expect.stringMatching(/^log\/.*: Buffer\./)]),
  );
});

test('pipelines use the public API alone', () => {
  const names = sourcesIn('pipelines').flatMap((file) =>
    importsOf(join('pipelines', file)).map((name) =>
      name.startsWith('.') ? join('pipelines', dirname(file), name) : name,
    ),
  );
  expect(names).toContain('tracerflow');
  expect(names.filter((name) => !/^(tracerflow(\/theory)?$|rxjs$|pipelines\/)/.test(name))).toEqual([]);
});

test('a plain run loads no heavy package', () => {
  const files = new Set(['dist/cli/commands/run.js']);
  const packages = new Set();
  for (const file of files) {
    for (const name of importsOf(file, /^(?:import|export) [^;]*?from '([^']+)'/gm)) {
      if (name.startsWith('.')) files.add(join(dirname(file), name));
      else if (!name.startsWith('node:')) packages.add(name);
    }
  }
  expect([...packages].sort()).toEqual([
    '#embedded',
    '@noble/hashes/sha2.js',
    '@noble/hashes/sha3.js',
    'commander',
    'd3-array',
    'msgpackr',
    'rxjs',
    'zod',
  ]);
});
