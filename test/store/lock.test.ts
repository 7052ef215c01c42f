import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { writeAtomically } from '../../src/files/write.js';
import { replicate, runPoints } from '../../src/jobs/points.js';
import { planRun } from '../../src/runs/plan.js';
import { withFolder } from '../../src/store/folder.js';
import { holderOf, withLock } from '../../src/store/lock.js';
import { backEndFor } from '../../src/studies/choose-back-end.js';
import { inRepository, scratchFolder } from '../helpers.js';

const locksIn = (folder) => readdirSync(folder).flatMap((name) => (name.startsWith('.lock') ? join(folder, name) : []));
const age = (path) => utimesSync(path, Date.now() / 1000 - 100, Date.now() / 1000 - 100);
const enter = (folder) => withLock(folder, async () => 'entered');

/** A process that holds a folder until it is given input, and then writes a result there. */
async function startHolder(folder, ...launcher) {
  const module = (path) => JSON.stringify(pathToFileURL(inRepository(`dist/${path}.js`)).href);
  const program = `
    const [{ withLock }, { writeAtomically }] = [await import(${module('store/lock')}), await import(${module('files/write')})];
    await withLock('.', async () => {
      console.log('held');
      await new Promise((resolve) => process.stdin.once('data', resolve));
      writeAtomically('result', 'stale');
    }).catch((error) => console.log(error.message));`;
  const [command, ...words] = [...launcher, process.execPath, '--input-type=module', '-e', program];
  const child = spawn(command, words, { cwd: folder });
  onTestFinished(() => child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  return child;
}

test('a holder that can be asked keeps its lock however long it is silent, and loses it at once by dying', async () => {
  const folder = scratchFolder();
  const child = await startHolder(folder);
  if (process.platform === 'linux') age(locksIn(folder)[0]);
  await expect(enter(folder)).rejects.toThrow(`in use by process ${child.pid}`);
  child.kill('SIGKILL');
  await once(child, 'close');
  expect(await enter(folder)).toBe('entered');
  expect(readdirSync(folder)).toEqual([]);
});

const CONTAINER = ['unshare', '--pid', '--kill-child'];
// Where namespaces are not allowed, the test of a lock's name below still holds the rule.
const launchers = [[...CONTAINER, '--mount-proc'], CONTAINER].filter(
  ([command, ...words]) => spawnSync(command, [...words, 'true']).status === 0,
);

test('a holder in a container keeps its lock by its heartbeat, and once overtaken writes nothing', async () => {
  for (const launcher of [[], ...launchers]) {
    const folder = scratchFolder();
    const child = await startHolder(folder, ...launcher);
    await expect(enter(folder)).rejects.toThrow(/in use by process/);
    (launcher.length > 0 ? age : rmSync)(locksIn(folder)[0]);
    await withLock(folder, async () => writeAtomically(join(folder, 'result'), 'finished'));
    child.stdin.end('wake');
    expect(String(await once(child.stdout, 'data'))).toMatch(/no longer holds/);
    expect(readdirSync(folder)).toEqual(['result']);
    expect(readFileSync(join(folder, 'result'), 'utf8')).toBe('finished');
  }
});

test.each([
  ['another namespace, by an id that nobody has here', '+other@4194305@1@0'],
  ['a system without /proc, by an id that was reused', `+@${process.pid}@@0`],
  ['the first release without /proc, by an id that was reused', `@${process.pid}@@0`],
])('a lock from %s lasts as long as its heartbeat', async (_, name) => {
  const folder = scratchFolder();
  const lock = join(folder, `.lock@${encodeURIComponent(hostname())}${name}`);
  writeFileSync(lock, '');
  await expect(enter(folder)).rejects.toThrow(/lapses in \d+ s/);
  age(lock);
  expect(holderOf(folder)).toBeUndefined();
  expect(await enter(folder)).toBe('entered');
});

test('a sweep that has lost its lock stops, and its threads keep nothing', async () => {
  const folder = scratchFolder();
  const points = [replicate(planRun({ model: 'ssep1d', time: 10, seed: 1 }), 50)];
  const { run } = backEndFor();
  const working = withFolder(folder, 'sweep', async ({ store, forget }) => {
    store({});
    const overtaken = (jobs, options) => {
      rmSync(locksIn(folder)[0]);
      expect(forget).toThrow(/no longer holds/);
      return run(jobs, options);
    };
    await runPoints(points, { folder, workers: 1, backEnd: { run: overtaken } }).next();
  });
  await expect(working).rejects.toThrow(/no longer holds/);
  expect(readdirSync(folder, { recursive: true }).sort()).toEqual(['jobs', join('jobs', 'list'), 'run.json']);
});
