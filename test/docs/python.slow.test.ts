import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { record, ssep1d, ssep2d, velocity } from 'tracerflow';
import { expect, test } from 'vitest';
import { cliJson, collect, inRepository, scratchFolder } from '../helpers.js';
import { EVERY_MOVE, sourceOf } from '../sources/rules/random-rules.js';
import { examplesOf } from './examples.js';
import { blocksOf } from './pages.js';

const pythonWith = (modules) =>
  ['/usr/bin/python3', 'python3'].find((program) => spawnSync(program, ['-c', `import ${modules}`]).status === 0);

const withMsgpack = pythonWith('msgpack, numpy');
const withPandas = pythonWith('pandas, matplotlib, IPython');

const run = { seed: 1, time: 500 };
test.skipIf(!withMsgpack).each([
  ['the ring', ssep1d({}, run)],
  ['several tracers', ssep1d({ tracers: 3 }, run)],
  ['swaps across a hole', ssep1d({ swapDistance: 2 }, run)],
  ['periodic sides', ssep2d({ length: 9, particles: 20, sides: 'periodic', sideRate: 1, epsilon: 1, tracers: 2 }, run)],
  ['rules of its own', sourceOf(EVERY_MOVE, run)],
])('the Python reader reads a log of %s', async (_, source) => {
  const path = join(scratchFolder(), 'run.log');
  const { value } = await lastValueFrom(source.pipe(record(path), velocity()));
  const last = (await collect(source)).at(-2);
  const { code } = blocksOf('docs/log-format.md').find(({ language }) => language === 'python');
  const { stdout, stderr } = spawnSync(withMsgpack, ['-c', code, path], {
    encoding: 'utf8',
  });
  expect(stdout.split(' ').map(Number), stderr).toEqual([last.index + 1, value, last.time]);
});

/** Runs the cells on standard input as a notebook's kernel does, and writes what they leave behind to seen.json. */
const NOTEBOOK = `
import json, sys
from IPython.core.interactiveshell import InteractiveShell
shell = InteractiveShell.instance()
for cell in json.load(sys.stdin):
    outcome = shell.run_cell(cell)
    outcome.raise_error()
globals().update(shell.user_ns)
json.dump({
    "velocity": [velocity["value"], velocity["error"], bool(velocity["converged"] == True)],
    "map": [*density_map.shape, density_map.loc[0, 1], int(density_map.isna().sum().sum())],
    "curve": curve[["epsilon", "value", "theory"]].values.tolist(),
    "result": result,
    "lines": [list(line.get_ydata()) for line in axes.lines],
    "picture": outcome.result.data,
}, open("seen.json", "w"))`;

test.skipIf(!withPandas)('pandas and a notebook show the numbers of the results', () => {
  const page = 'docs/results.md';
  const cwd = scratchFolder();
  const [channel, ring] = examplesOf(page).commands.map((words) => cliJson(words, { cwd }));
  const command = `#!/bin/sh\nexec "${process.execPath}" "${inRepository('dist/cli/main.js')}" "$@"\n`;
  writeFileSync(join(cwd, 'tracerflow'), command, { mode: 0o755 });
  const cells = blocksOf(page).flatMap(({ language, code }) => (language === 'python' ? [code] : []));
  const { status, stdout, stderr } = spawnSync(withPandas, ['-c', NOTEBOOK], {
    cwd,
    input: JSON.stringify(cells),
    encoding: 'utf8',
    env: { ...process.env, PATH: cwd + delimiter + process.env.PATH, MPLBACKEND: 'Agg', IPYTHONDIR: cwd },
  });
  expect(status, stdout + stderr).toBe(0);

  const seen = JSON.parse(readFileSync(join(cwd, 'seen.json'), 'utf8'));
  const near = (value) => expect.closeTo(value, 12);
  const { velocity, density } = channel.measurements;
  expect(seen.velocity).toEqual([near(velocity.value), near(velocity.error), velocity.converged]);
  expect(seen.map).toEqual([5, 81, near(density.find(({ x, y }) => x === 1 && y === 0).value), 1]);
  expect(seen.curve).toEqual(
    ring.points.map((point) => [
      point.params.epsilon,
      ...[point, point.theory].map(({ measurements }) => near(measurements.velocity.value)),
    ]),
  );
  expect(seen.lines).toEqual(
    [seen.result, seen.result.theory].map(({ measurements }) => measurements.density.map(({ value }) => value)),
  );
  expect(seen.picture).toMatch(/^<svg/);
});
