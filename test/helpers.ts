import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const reference = (name) => JSON.parse(readFileSync(inRepository(`test/reference/${name}.json`), 'utf8'));

/** An empty folder that goes when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tracerflow-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const commandOf = (words) => [inRepository('dist/cli/main.js'), ...(Array.isArray(words) ? words : words.split(' '))];

/** Runs the built command line. `words` is an array, or a string to split at spaces. */
export function cli(words, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, commandOf(words), {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** The JSON printed by a command that must succeed. */
export function cliJson(words, options = {}) {
  const { status, stdout, stderr } = cli([...commandOf(words).slice(1), '--json'], options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Starts the command line, to be signalled. `done` gives its exit and output. */
export function startCli(words, options = {}) {
  const child = spawn(process.execPath, commandOf(words), options);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].on('data', (text) => {
      output[name] += text;
    });
  }
  onTestFinished(() => child.kill('SIGKILL'));
  const done = new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, ...output })));
  return { child, output, done };
}

export function expectRefusal(words, message, options = {}) {
  const { status, stderr } = cli(words, options);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(status).toBe(2);
}

/** Agreement within `sigmas` standard errors, which must themselves be under `maxError`, or a wrong value could pass. */
export function expectAgreement(estimate, expected, { maxError, sigmas = 4, referenceError = 0, label = '' }) {
  const message = `${label} ${estimate.value} ± ${estimate.error} against ${expected}`;
  expect(estimate.error, message).toBeLessThanOrEqual(maxError);
  expect(Math.abs(estimate.value - expected), message).toBeLessThanOrEqual(
    sigmas * Math.hypot(estimate.error, referenceError) + 1e-9,
  );
}
