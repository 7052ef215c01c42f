import { spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { cli } from '../helpers.js';
import { examplesOf, flagIn, hasResult } from './examples.js';
import { expectClaim, expectReadable, expectReport, expectResultFolder, expectShown } from './expectations.js';
import { pages } from './pages.js';
import { userFolder } from './user-folder.js';

/** Stands in for `console.log`, and also notes in a file which line of the program printed what. */
const LOG_FROM_LINE = `
  import { appendFileSync } from 'node:fs';
  import { format } from 'node:util';
  const logFromLine = (line) => (...values) => {
    console.log(...values);
    appendFileSync('printed.jsonl', JSON.stringify({ line, text: format(...values) }) + '\\n');
  };`;

function expectProgram(code, cwd) {
  const lines = code.split('\n');
  const traced = lines.map((text, line) => text.replace('console.log', `logFromLine(${line})`)).join('\n');
  writeFileSync(join(cwd, 'example.mjs'), LOG_FROM_LINE + transformSync(traced, { loader: 'ts' }).code);
  writeFileSync(join(cwd, 'printed.jsonl'), '');
  const { status, stdout, stderr } = spawnSync(process.execPath, ['example.mjs'], { cwd, encoding: 'utf8' });
  expect(status, `${code}\n${stderr}`).toBe(0);
  expectReadable(stdout, code);
  if (code.includes('writeReport(')) expectReport(resolve(cwd, stdout.trim(), '..'));
  else expect(stdout, code).toMatch(/\d\.\d/);
  for (const [, log] of code.matchAll(/\brecord\('(.*?)'/g)) expectLog(log, cwd);

  const notes = readFileSync(join(cwd, 'printed.jsonl'), 'utf8').split('\n').filter(Boolean).map(JSON.parse);
  for (const [line, source] of lines.entries()) {
    if (!source.includes('console.log')) continue;
    const last = notes.findLast((note) => note.line === line);
    expect(last, `${source} is never reached`).toBeDefined();
    expect(last.text, source).not.toMatch(/^(\{\s+value: \S+\s+error: )?null\b/);
    const comment = /; \/\/ (.*)/.exec(source)?.[1];
    if (comment) expectClaim(comment, last.text);
  }
}

function expectLog(name, cwd) {
  expect(JSON.parse(cli(['inspect', name, '--json'], { cwd }).stdout)).toMatchObject({
    complete: true,
    events: expect.toSatisfy((events) => events > 0),
  });
}

/** What the commands without a result print. */
const PRINTS = {
  inspect: /^events +[1-9]/m,
  lab: /^Lab: file:/,
  paper: /^\S+ +\S.*\n\S+ +\S/,
  sweep: /^#SBATCH --array=/m,
};

/** Returns what the command prints. */
async function expectCommand(words, cwd) {
  const label = `tracerflow ${words.join(' ')}`;
  const { status, stdout, stderr } = cli(words, { cwd, ...(words.includes('--slurm') && { env: { PATH: '' } }) });
  expect(status, `${label}\n${stderr}`).toBe(0);
  expectReadable(stdout, label);
  expectReadable(stdout + stderr, label);
  const out = join(cwd, flagIn(words, '--out') ?? '');
  if (words.includes('--record')) expectLog(flagIn(words, '--record'), cwd);
  if (hasResult(words)) {
    const measured = expectResultFolder(out, label);
    expect(stderr.trim().split('\n').at(-1), label).toContain('report.html');
    const file = words.find((word) => word.endsWith('.ts'));
    const pipeline = file && (await import(join(cwd, file))).default;
    const asked = flagIn(words, '--measure')?.split(',') ?? Object.keys(pipeline?.measurements ?? {});
    if (pipeline) expect(asked, label).not.toEqual([]);
    expect(measured, label).toEqual(expect.arrayContaining(asked));
  } else if (words[0] === 'paper' && !words.includes('--list')) {
    expectReport(out);
    expect(stdout, label).toMatch(/\d ± \d/);
  } else {
    expect(stdout, label).toMatch(PRINTS[words[0]] ?? expect.unreachable(`nothing checks what ${label} prints`));
    if (words[0] === 'lab') expect(statSync(out).size).toBeGreaterThan(1e5);
  }
  return stdout;
}

// The numbers are about four fifths of those in the docs, so that a change of layout cannot hide the examples.
test('the examples are found', () => {
  const all = (kind) => pages.flatMap((page) => examplesOf(page)[kind]);
  for (const [kind, least] of Object.entries({ programs: 15, modules: 13, commands: 44, outputs: 1 }))
    expect(all(kind).length, kind).toBeGreaterThanOrEqual(least);
});

const hasExamples = (page) => Object.values(examplesOf(page)).flat().length > 0;

describe.each(pages.filter(hasExamples))('%s', (page) => {
  test('has examples that run', async () => {
    const { programs, commands, outputs } = examplesOf(page);
    const cwd = userFolder(page);
    for (const code of programs) expectProgram(code, cwd);
    const printed = [];
    for (const words of commands) printed.push(await expectCommand(words, cwd));
    for (const shown of outputs) expectShown(shown, printed);
  });
});
