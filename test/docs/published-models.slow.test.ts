import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { defineLattice, rate } from 'tracerflow';
import { expect, test } from 'vitest';
import { cliJson, inRepository, scratchFolder } from '../helpers.js';
import { shortened } from './examples.js';
import { expectEstimates } from './expectations.js';
import { textOf } from './pages.js';

const [, , ...rows] = textOf('docs/published-models.md').match(/^\|.*/gm);
const kinds = rows.map((row) =>
  row
    .split('|')
    .map((cell) => cell.trim().replaceAll('`', ''))
    .slice(1, 3),
);
const isCommand = ([, how]) => how.startsWith('run ');

test.each(kinds.filter(isCommand))('%s runs as a command', (_, how) => {
  const inPlace = (word) => (word.endsWith('.ts') ? join(inRepository('pipelines/models'), word) : word);
  const words = shortened(how.split(' ').map(inPlace), 0);
  expectEstimates(cliJson(words, { cwd: scratchFolder() }).measurements, how);
});

test.each(kinds.filter((kind) => !isCommand(kind)))('%s runs as rules', async (_, how) => {
  const rules = new Function(`return { ${how} }`)();
  const bath = Object.keys(rules).join('').match(/[a-z]/g) ?? ['o'];
  const counts = { T: 1, ...Object.fromEntries(bath.map((letter) => [letter, 20])) };
  const model = defineLattice({ name: 'published', params: { length: 30, width: 3 }, counts, rules });
  const moves = await lastValueFrom(
    model({}, { seed: 1, time: 200, onWarning() {} }).pipe(rate(({ kind }) => kind === 'hop')),
  );
  expect(moves.value).toBeGreaterThan(0.1);
});
