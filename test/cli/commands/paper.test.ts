import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cli, cliJson, expectAgreement, expectRefusal, scratchFolder, svgsIn } from '../../helpers.js';

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files))
    writeFileSync(join(cwd, name), `import { defineFigure, definePipeline, rate } from 'tracerflow';\n${text}`);
  return cwd;
}

const swaps = `export default definePipeline({
  model: 'ssep1d',
  params: { length: 11, particles: 5, p: 1.5, q: 0.5, epsilon: 1 },
  measurements: { swaps: rate((event) => event.kind === 'exchange') },
});`;

const figure = (title, time = 2e4) => `export default defineFigure({
  title: ${JSON.stringify(title)},
  runs: { ring: { pipeline: 'swaps.ts', time: ${time}, fullTime: 6e4, warmUp: 10, replicas: 2 } },
  show: ({ ring }) => ({
    plot: { x: { label: 'x' }, panels: [{ y: { label: 'y' }, series: [{ role: 'simulation', points: [{ x: 1, ...ring.measurements.swaps }] }] }] },
    comparisons: [{ quantity: '=1+1', ours: ring.measurements.swaps, theory: 1 }],
  }),
});`;

describe('tracerflow paper', () => {
  it("makes a user's figure, and redraws it without running again", () => {
    const cwd = folderWith({ 'swaps.ts': swaps, 'mine.ts': figure('First') });
    const full = cliJson('paper mine.ts --full --seed 1 --workers 1 --out out', { cwd });
    const [{ comparisons, runs }] = full.figures;
    // With free exchanges, the tracer's p + q = 2 tries meet a particle half of the time.
    expectAgreement(comparisons[0].ours, 1, { maxError: 0.006 });
    expect(runs).toMatchObject([{ model: 'ssep1d', time: 6e4 }]);
    const jobs = join(cwd, 'out/jobs');
    const stamps = () =>
      readdirSync(jobs)
        .filter((name) => name.endsWith('.result'))
        .map((name) => statSync(join(jobs, name)).mtimeMs);
    const before = stamps();

    writeFileSync(join(cwd, 'mine.ts'), `import { defineFigure } from 'tracerflow';${figure('<script>x</script>')}`);
    const again = cliJson('paper mine.ts --full --out out', { cwd });
    expect(again.figures[0].comparisons).toEqual(comparisons);
    expect(again.command).toMatch(/--seed 1$/);
    expect(stamps()).toEqual(before);
    for (const file of ['report.html', 'figures/mine.svg']) {
      const text = readFileSync(join(cwd, 'out', file), 'utf8');
      expect(text).toContain('&lt;script&gt;');
      expect(text).not.toContain('<script');
    }
    expect(readFileSync(join(cwd, 'out/comparisons.csv'), 'utf8')).toContain("mine,'=1+1,");
    expect(cliJson('paper mine.ts --workers 1 --out out', { cwd }).figures[0].runs[0].time).toBe(2e4);
  });

  it('keeps the other figures when one fails, and says where', () => {
    const cwd = folderWith({
      'throws.ts': `export default defineFigure({ title: 'A', show() { throw new Error('oops'); } });`,
      'blank.ts': `export default defineFigure({ title: 'B', show: () => ({ plot: { x: {}, panels: [null] } }) });`,
    });
    const { status, stdout, stderr } = cli('paper throws.ts blank.ts 2 --out out', { cwd });
    expect(status).toBe(1);
    expect(stderr).toMatch(/error: throws: throws\.ts:2: oops/);
    expect(stderr).toMatch(/error: blank: its plot cannot be drawn/);
    expect(stdout).toMatch(/0\.36788 +0\.36788 +0%: agrees/);
    expect(svgsIn(join(cwd, 'out'))).toEqual(['figure-2.svg']);
  });

  it.each([
    ['15', /there is no figure "15": give figure-2, /],
    ['7', /figure-7 of the paper is a sketch/],
    ['swaps.ts', /swaps\.ts must end with: export default defineFigure/],
    ['crowded.ts', /crowded\.ts, run ring: particles must be/],
  ])('refuses %s, and leaves no folder', (word, message) => {
    const runs = `{ ring: { model: 'ssep1d', params: { length: 5, particles: 9 } } }`;
    const crowded = `export default defineFigure({ title: 'A', runs: ${runs}, show: () => ({}) });`;
    const cwd = folderWith({ 'swaps.ts': swaps, 'crowded.ts': crowded });
    expectRefusal(`paper ${word} --out out`, message, { cwd });
    expect(existsSync(join(cwd, 'out'))).toBe(false);
  });
});
