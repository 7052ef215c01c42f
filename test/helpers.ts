import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lastValueFrom, toArray } from 'rxjs';
import { expect, onTestFinished } from 'vitest';
import { resultsOf } from '../src/runs/path.js';
import { callCommand } from './resident.js';

export const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const reference = (name) => JSON.parse(readFileSync(inRepository(`test/reference/${name}.json`), 'utf8'));

/** An empty folder that goes when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tracerflow-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const wordsOf = (words) => (Array.isArray(words) ? words : words.split(' '));
const commandOf = (words) => [inRepository('dist/cli/main.js'), ...wordsOf(words)];

/** Runs the built command line as a process of its own. `words` is an array, or a string to split at spaces. */
export function spawnCli(words, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, commandOf(words), {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Calls a command in a process that is kept for that. Any option but `cwd` is about the process, and starts a new one. */
export function cli(words, { cwd = process.cwd(), ...options } = {}) {
  return Object.keys(options).length > 0 ? spawnCli(words, { cwd, ...options }) : callCommand(wordsOf(words), cwd);
}

/** The JSON printed by a command that must succeed. */
export function cliJson(words, options = {}) {
  const { status, stdout, stderr } = cli([...wordsOf(words), '--json'], options);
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

/** A seeded stream of unit normals, independent of the package's own generator. */
export function gaussians(seed) {
  let counter = 0;
  return () => {
    const bits = createHash('md5').update(`${seed} ${counter++}`).digest();
    const [radius, angle] = [0, 6].map((at) => (bits.readUIntLE(at, 6) + 0.5) / 2 ** 48);
    return Math.sqrt(-2 * Math.log(radius)) * Math.cos(2 * Math.PI * angle);
  };
}

/** What `measure` gives last after a warm-up. It spares the running estimates, which are most of a short run's work. */
export const finalResult = (source, measurements, warmUp) =>
  lastValueFrom(resultsOf(source, measurements, { warmUp, running: 'none' }));

/** Everything that an observable emits. */
export const collect = (source) => lastValueFrom(source.pipe(toArray()));

export const svgsIn = (folder) => readdirSync(join(folder, 'figures')).filter((name) => name.endsWith('.svg'));
