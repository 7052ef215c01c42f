import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { cliJson, inRepository, reference, scratchFolder } from '../helpers.js';

export function fixtures(format) {
  const cwd = scratchFolder();
  cpSync(inRepository(`test/fixtures/${format}`), cwd, { recursive: true });
  return cwd;
}

/** Carries a folder on by `extra` time. */
export function resume(format, name, extra, flags = '') {
  const cwd = fixtures(format);
  const before = JSON.parse(readFileSync(join(cwd, `${name}.json`), 'utf8'));
  const time = before.time + extra;
  const command = before.command.replace('tracerflow ', '');
  const after = cliJson(`${command} --time ${time} --out ${name}${flags}`, { cwd });
  expect(after.time).toBe(time);
  return { before, after, cwd };
}

export const sum = (profile) => profile.reduce((total, { value }) => total + value, 0);
export const exact = (kind, length) =>
  reference('lattice').cases.find((each) => each.kind === kind && each.params.length === length).expected;

export const sweep =
  'sweep ssep1d --length 7 --particles 2 --p 1.5 --q 0.5 --vary epsilon=0.5,1 --measure velocity --time 4e6 --out unfinished-sweep --json';
export const paper = 'paper figure.ts --out unfinished-paper --json';
