// What an example of the docs must print and write.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { svgsIn } from '../helpers.js';

const NUMBER = /[-−]?\d+(\.\d+)?(e[-+]?\d+)?/g;

export function expectReadable(text, label) {
  expect(text.trim(), `${label} gives nothing`).not.toBe('');
  expect(text, label).not.toMatch(/\b(NaN|undefined|Infinity)\b|\[object /);
}

function estimatesIn(measured) {
  if (typeof measured !== 'object' || measured === null) return [];
  return 'value' in measured ? [measured] : Object.values(measured).flatMap(estimatesIn);
}

/** JSON stores NaN as null, so a value that is no number must come with the doubt that explains it. */
export function expectEstimates(measurements, label) {
  expect(Object.keys(measurements), `${label} measures nothing`).not.toEqual([]);
  for (const [name, measured] of Object.entries(measurements)) {
    const estimates = estimatesIn(measured);
    const hasNumbers = ({ value, error }) => Number.isFinite(value) && Number.isFinite(error);
    expect(estimates.some(hasNumbers), `${label}: ${name} has no finite estimate`).toBe(true);
    const unexplained = estimates.filter(({ value, converged }) => !Number.isFinite(value) && converged !== false);
    expect(unexplained, `${label}: ${name}`).toEqual([]);
  }
}

export function expectReport(folder) {
  const report = readFileSync(join(folder, 'report.html'), 'utf8');
  expect(report).toMatch(/<table|<svg/);
  expect(report, `the report in ${folder}`).not.toMatch(/\bNaN\b|\[object |>undefined</);
}

/** The files that docs/results.md promises with `--out`. Returns the names of the measurements. */
export function expectResultFolder(folder, label) {
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const result = JSON.parse(read('result.json'));
  const points = result.points ?? [result];
  expect(points, label).not.toEqual([]);
  for (const { measurements } of points) expectEstimates(measurements, label);
  const entries = Object.entries(points[0].measurements);
  const profiles = entries.filter(([, measured]) => Array.isArray(measured)).map(([name]) => name);
  const hasSingle = entries.some(([, measured]) => 'value' in measured);
  for (const table of result.points ? ['sweep'] : [...profiles, ...(hasSingle ? ['estimates'] : [])]) {
    expect(read(`${table}.csv`), `${label}: ${table}.csv`).toMatch(/\bvalue\b.*\n.*\d/);
    expect(read(`${table}.arrow`), `${label}: ${table}.arrow`).toMatch(/^ARROW1/);
  }
  for (const name of ['result.msgpack', 'run.json']) expect(read(name), `${label}: ${name}`).not.toBe('');
  expectReport(folder);
  if (entries.some(([name]) => name === 'density')) expect(svgsIn(folder), label).not.toEqual([]);
  return entries.map(([name]) => name);
}

/** A text's lines without what differs from run to run: numbers, the bars of a picture, and padding. */
const formOf = (text) =>
  text
    .replace(NUMBER, '#')
    .replace(/[▁-█ ]+/g, ' ')
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

/** The lines that a page shows are printed, in that order, by one of its commands. A line may go on with a remark. */
export function expectShown(shown, printed) {
  const missingFrom = (output) => {
    const missing = formOf(shown);
    for (const line of formOf(output)) if (line.startsWith(missing[0])) missing.shift();
    return missing;
  };
  const [fewest] = printed.map(missingFrom).sort((one, other) => one.length - other.length);
  expect(fewest, 'lines that the page shows and no command prints').toEqual([]);
}

const numbersAfter = (key, text) => [...text.matchAll(RegExp(`${key}: ([-\\d.e]+)`, 'g'))].map(([, each]) => +each);

/** The forms in which a comment after `console.log` says what is printed, each with its check. */
const CLAIMS = [
  [
    /^\{ (.*) \}$/,
    (text, fields) => {
      const keys = fields.split(', ').flatMap((field) => /^\w+/.exec(field) ?? []);
      expect(text).toMatch(RegExp(keys.map((key) => `\\b${key}: `).join('.*'), 's'));
    },
  ],
  [
    /(?:^about|=) ([\d.]+)(?:\/(\d+))?/,
    (text, numerator, denominator = 1) =>
      expect(Math.abs(numbersAfter('value', text)[0] / (numerator / denominator) - 1), text).toBeLessThan(0.1),
  ],
  [
    /^errors near (\S+) and (\S+);/,
    (text, ...errors) => {
      const printed = numbersAfter('error', text);
      for (const [at, error] of errors.entries())
        expect(Math.abs(Math.log10(printed[at] / error)), text).toBeLessThan(1);
    },
  ],
  [/^(.*)…$/, (text, start) => expect(text.slice(0, start.length)).toBe(start)],
  [/^(\d+) /, (text, count) => expect(text).toBe(count)],
];

export function expectClaim(comment, text) {
  const claim = CLAIMS.find(([form]) => form.test(comment));
  expect(claim, `no check reads the comment "${comment}"`).toBeDefined();
  const [form, check] = claim;
  check(text, ...form.exec(comment).slice(1));
}
