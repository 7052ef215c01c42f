import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { expect, test } from 'vitest';
import { inRepository } from './helpers.js';

const LAYERS = [
  ['statistics'],
  ['models'],
  ['events'],
  ['log', 'theory'],
  ['sources', 'operators', 'sinks'],
  ['store'],
  ['runs'],
  ['jobs'],
  ['studies'],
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

test('pipelines use the public API alone', () => {
  const names = sourcesIn('pipelines').flatMap((file) => importsOf(join('pipelines', file)));
  expect(names).toContain('tracerflow');
  expect(names.filter((name) => !/^(tracerflow(\/theory)?$|rxjs$|\.\/)/.test(name))).toEqual([]);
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
  expect([...packages].sort()).toEqual(['commander', 'msgpackr', 'rxjs', 'zod']);
});
