import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { PAPER_FIGURES } from '../../../src/studies/figures/load-figures.js';
import { inRepository, scratchFolder, startCli } from '../../helpers.js';

describe('tracerflow paper', () => {
  it('lists the figures from a copy installed under node_modules', () => {
    const cwd = scratchFolder();
    const installed = join(cwd, 'node_modules', 'tracerflow');
    mkdirSync(installed, { recursive: true });
    for (const part of ['dist', 'pipelines', 'package.json'])
      cpSync(inRepository(part), join(installed, part), { recursive: true });
    symlinkSync(inRepository('node_modules'), join(installed, 'node_modules'));
    const words = [join(installed, 'dist/cli/main.js'), 'paper', '--list', '--json'];
    const { figures } = JSON.parse(execFileSync(process.execPath, words, { cwd, encoding: 'utf8' }));
    expect(figures.map(({ name }) => name)).toEqual(PAPER_FIGURES);
    expect(figures[0].file).toContain(join('node_modules', 'tracerflow', 'pipelines'));
  });

  it('stops at Ctrl-C with a checkpoint, and writes no partial report', async () => {
    const cwd = scratchFolder();
    const { child, done } = startCli('paper table-1 --full --workers 1 --out out', { cwd });
    const has = (kind) => readdirSync(join(cwd, 'out/jobs')).some((name) => name.endsWith(kind));
    await vi.waitFor(() => expect(has('.running')).toBe(true), { timeout: 120_000 });
    child.kill('SIGINT');
    const { stderr } = await done;
    expect(stderr).toMatch(/the same command carries on/);
    expect(has('.checkpoint')).toBe(true);
    expect(existsSync(join(cwd, 'out/report.html'))).toBe(false);
  });
});
