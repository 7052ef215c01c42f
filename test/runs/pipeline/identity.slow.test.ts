import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { jobOf } from '../../../src/jobs/job.js';
import { JobStore } from '../../../src/jobs/store.js';
import { cli, cliJson, expectRefusal, inRepository, scratchFolder } from '../../helpers.js';

function write(cwd, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  return cwd;
}

const edit = (cwd, name, from, to) => write(cwd, { [name]: readFileSync(join(cwd, name), 'utf8').replace(from, to) });
const resultsIn = (folder) => readdirSync(join(folder, 'jobs')).filter((name) => name.endsWith('.result'));
const REQUIRE = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";
const pipeline = (head, value = 'level') => `import { definePipeline, timeAverage } from 'tracerflow';
  ${head}
  export default definePipeline({ model: 'ssep1d', params: { length: 8, particles: 3 }, seed: 1, time: 100,
    measurements: { level: timeAverage(() => ${value}) } });`;
const LEVEL = 'export const level = 7;';

// The commands share one process, so these also load a file again after an edit.
test.each([
  ['a .js name for a .ts file', "import { level } from './a.js';", { 'a.ts': LEVEL }],
  ['a folder', "import { level } from './lib';", { 'a.mjs': LEVEL, 'lib/index.ts': "export * from '../a.mjs';" }],
  ['a computed import', "const { level } = await import('./a' + '.ts');", { 'a.ts': LEVEL }],
  ['JSON', "import level from './a.json' with { type: 'json' };", { 'a.json': '7' }],
  ['a computed require', `${REQUIRE} const level = require('./a' + '.json');`, { 'a.json': '7' }],
  ['a late require', REQUIRE, { 'a.cjs': 'module.exports = 7;' }, "require('./a.cjs')"],
  [
    'CommonJS',
    "import level from './b.cjs';",
    { 'a.cjs': 'module.exports = 7;', 'b.cjs': "module.exports = require('./a' + '.cjs');" },
  ],
  [
    'a linked package',
    "import { level } from 'linked';",
    { 'lib/a.js': LEVEL, 'lib/package.json': '{ "type": "module", "exports": { "import": "./a.js" } }' },
  ],
  ['the first time in the file', 'const { time: level } = { time: 7 };', {}],
])('an edit is noticed in %s', (_, head, files, value) => {
  const cwd = write(scratchFolder(), { ...files, 'own.ts': pipeline(head, value) });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync('../lib', join(cwd, 'node_modules/linked'));
  expect(cliJson('run own.ts --out out', { cwd }).measurements.level.value).toBeCloseTo(7);
  edit(cwd, 'own.ts', 'time: 100', 'time: 200');
  expect(cliJson('run own.ts --out out', { cwd })).toMatchObject({ time: 200, warmUp: 10 });
  edit(cwd, Object.keys(files)[0] ?? 'own.ts', '7', '9');
  expectRefusal('run own.ts --out out', /edited since/, { cwd });
  expect(cliJson('run own.ts', { cwd }).measurements.level.value).toBeCloseTo(9);
});

test('a sweep goes further from its checkpoints in a project that has moved, and refuses an edited import', () => {
  const files = { 'a.ts': LEVEL, 'own.ts': pipeline("import { level } from './a.js'; const other = { time: 1 };") };
  const [first, cwd] = [write(scratchFolder(), files), scratchFolder()];
  const command = 'sweep own.ts --vary p=1,2 --workers 2 --out out';
  cliJson(command, { cwd: first });
  cpSync(first, cwd, { recursive: true });
  edit(cwd, 'own.ts', 'time: 100', 'time: 200');
  expect(cliJson(command, { cwd }).points[0].time).toBe(200);
  expect(new Set(resultsIn(join(cwd, 'out')).map((name) => name.split('-')[0])).size).toBe(2);
  edit(cwd, 'a.ts', '7', '9');
  expectRefusal(command, /edited since/, { cwd });
});

test('a job that starts after an edit to an import fails', () => {
  const editing = `${REQUIRE} import { level } from './a.js';`;
  const value = "(require('node:fs').writeFileSync('a.ts', 'export const level = 9;'), level)";
  const cwd = write(scratchFolder(), { 'a.ts': LEVEL, 'own.ts': pipeline(editing, value) });
  const { status, stderr } = cli('sweep own.ts --vary p=1,2 --workers 1', { cwd });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/has changed since this job was planned/)]);
});

test('a released sweep keeps its jobs, and notices edits from then on', () => {
  const cwd = scratchFolder();
  cpSync(inRepository('test/fixtures/2'), cwd, { recursive: true });
  const folder = join(cwd, 'composed-sweep');
  const command = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8')).command.replace('tracerflow ', '');
  const released = resultsIn(folder);
  for (const _ of [1, 2]) cliJson(`${command} --out composed-sweep`, { cwd });
  expect(resultsIn(folder)).toEqual(released);
  edit(cwd, 'conditions.ts', 'export', 'export const more = 1; export');
  expectRefusal(`${command} --out composed-sweep`, /edited since/, { cwd });
});

test('a figure keeps released jobs, and runs anew after an edit to an import', () => {
  const cwd = write(scratchFolder(), {
    'a.ts': LEVEL,
    'own.ts': pipeline("import { level } from './a.js';"),
    'figure.ts': `export default { title: 'Level', runs: { own: { pipeline: 'own.ts' } },
      show: ({ own }) => ({ comparisons: [{ quantity: 'level', ours: own.measurements.level, theory: 7 }] }) };`,
  });
  const level = () => cliJson('paper figure.ts --out out', { cwd }).figures[0].comparisons[0].ours.value;
  level();
  // Names the one job as release 1.1 did.
  const store = new JobStore(join(cwd, 'out'));
  const [job] = store.jobs();
  const released = jobOf({ ...job.plan, measure: { ...job.plan.measure, digest: undefined } });
  store.keep(released, { result: store.result(job) });
  rmSync(store.path(job, 'result'));
  expect(level()).toBeCloseTo(7);
  expect(resultsIn(join(cwd, 'out'))).toEqual([`${released.key}.result`]);
  edit(cwd, 'a.ts', '7', '9');
  expect(level()).toBeCloseTo(9);
});
