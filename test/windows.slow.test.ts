// The installed package on Windows' own Node, under Wine, against the same commands here. .ci/wine.sh sets it up.

import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cliJson, inRepository, scratchFolder } from './helpers.js';

const { WINDOWS_FOLDER = '' } = process.env;
const main = `Z:${WINDOWS_FOLDER}/node_modules/tracerflow/dist/cli/main.js`.replaceAll('/', '\\');

function windowsNode(words, cwd) {
  const { status, stdout, stderr } = spawnSync(join(WINDOWS_FOLDER, 'node'), words, { cwd, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** `words` is split at spaces, and `more` is not. */
const onWindows = (cwd, words, ...more) => JSON.parse(windowsNode([main, ...words.split(' '), ...more, '--json'], cwd));

/** A folder with a pipeline file, and with a space in its name, as a user's has. */
function userFolder() {
  const folder = join(scratchFolder(), 'My Documents');
  mkdirSync(folder);
  cpSync(inRepository('pipelines/blocked.ts'), join(folder, 'blocked.ts'));
  return folder;
}

describe.skipIf(!WINDOWS_FOLDER)('on Windows', () => {
  test('a pipeline is run and recorded, and its log replays on either system', () => {
    const cwd = userFolder();
    expect(windowsNode(['-p', 'process.platform'], cwd).trim()).toBe('win32');
    const run = 'run blocked.ts --time 2e4 --seed 1';
    const { measurements } = cliJson(run, { cwd });
    expect(onWindows(cwd, `${run} --record run.log --out results\\first`).measurements).toEqual(measurements);
    expect(existsSync(join(cwd, 'results/first/report.html'))).toBe(true);
    const replay = 'replay run.log --pipeline blocked.ts';
    for (const replayed of [onWindows(cwd, replay), cliJson(replay, { cwd })])
      expect(replayed.measurements).toEqual(measurements);
  });

  test('a run that is killed resumes from its checkpoint, with the same numbers', () => {
    const cwd = userFolder();
    const run = 'run ssep1d --length 12 --particles 3 --measure velocity --warm-up 10 --seed 1';
    const stored = `${run} --record run.log --tracer-only --out out`;
    onWindows(cwd, `${stored} --time 1e4`);
    const sizeOfLog = readFileSync(join(cwd, 'run.log')).length;
    // Windows has no signals, so the run ends without warning, and leaves its lock and a log past its checkpoint.
    const killer = `
      const child = child_process.spawn(process.execPath, process.argv.slice(1), { stdio: 'ignore' });
      setInterval(() => fs.statSync('run.log').size > ${sizeOfLog + 1000} && child.kill(), 5).unref();
      child.on('exit', (code, signal) => console.log(signal));`;
    expect(windowsNode(['-e', killer, main, ...`${stored} --time 1e7`.split(' ')], cwd).trim()).toBe('SIGTERM');
    expect(onWindows(cwd, 'inspect out').time).toBeLessThan(1e7);
    const { measurements } = cliJson(`${run} --time 1e7`);
    expect(onWindows(cwd, `${stored} --time 1e7`).measurements).toEqual(measurements);
    expect(cliJson('replay run.log --measure velocity', { cwd }).measurements).toEqual(measurements);
  });

  test('a sweep on threads takes a list and JSON as PowerShell passes them', () => {
    const cwd = userFolder();
    const sweep = 'sweep blocked.ts --time 2e3 --seed 1 --workers 2';
    const there = onWindows(cwd, `${sweep} --out ring`, '--vary', 'epsilon=0.01 0.1 1', '--tracers', '[{p: 2}]');
    const here = cliJson(`${sweep} --vary epsilon=0.01,0.1,1 --tracers [{"p":2}]`, { cwd });
    expect(there.points).toHaveLength(3);
    expect(there.points.map(({ measurements }) => measurements)).toEqual(
      here.points.map((point) => point.measurements),
    );
  });

  test('analyze finds its files by a pattern', () => {
    const cwd = inRepository('test/sources/trajectory/cases');
    const { command, expect: expected } = JSON.parse(readFileSync(join(cwd, 'one-file-per-step/case.json'), 'utf8'));
    const words = command.replace(/(dump\.\S+ )+/, 'one-file-*\\DUMP.*.txt ');
    expect(words).toContain('*');
    expect(onWindows(cwd, words).measurements.velocity.value).toBeCloseTo(expected.velocity, 4);
  });
});
