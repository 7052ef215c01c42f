import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cli, cliJson, scratchFolder, startCli } from '../../helpers.js';
import { gatedPipeline, measured, undisturbed, until } from '../../jobs/gated-pipeline.js';

describe('the command line', () => {
  it('gives the same bits on one worker as on two that were killed and run again', async () => {
    const scratch = scratchFolder();
    const { file, starts, open } = gatedPipeline(scratch);
    const out = join(scratch, 'out');
    const words = ['sweep', file, '--vary', 'epsilon=0.1,0.2,0.3'];
    const killed = startCli([...words, '--workers', '2', '--out', out]);
    const checkpoints = () => readdirSync(join(out, 'jobs')).filter((name) => name.endsWith('.checkpoint'));
    await until(() => starts().length === 2 && checkpoints().length === 2);
    expect(cliJson(['inspect', out]).counts).toMatchObject({ running: 2, waiting: 1 });
    killed.child.kill('SIGKILL');
    await killed.done;
    open();
    const resumed = cliJson([...words, '--workers', '2', '--out', out]);
    expect(starts().filter(({ time }) => time > 20)).toHaveLength(2);
    expect(measured(resumed.points)).toEqual(await undisturbed([0.1, 0.2, 0.3], resumed.seed));
    expect(readFileSync(join(out, 'sweep.csv'), 'utf8')).toMatch(/^length,.*,theory\n/);
  });

  it('reports a job that throws and a worker that dies, and keeps the rest', () => {
    const scratch = scratchFolder();
    const [file, out] = [join(scratch, 'faulty.ts'), join(scratch, 'out')];
    const source = `import { defineMeasurement, definePipeline, velocity } from 'tracerflow';
      const faulty = defineMeasurement({ start: ({ params }) => ({ p: params.p }), result: () => 1, step({ p }) {
        if (p === 2) throw new Error('no good');
        if (p === 3) process.exit(7);
      } });
      export default definePipeline({ model: 'ssep1d', time: 100, measurements: { velocity: velocity(), faulty } });`;
    writeFileSync(file, source);
    const { status, stdout, stderr } = cli([
      'sweep',
      file,
      '--vary',
      'p=1:4',
      '--workers',
      '1',
      '--out',
      out,
      '--json',
    ]);
    expect(stderr).toMatch(/failed at .* p 2, .*seed \d+: .*faulty.ts:3: no good/);
    expect(stderr).toMatch(/failed at .* p 3, .*its worker died/);
    expect(status).toBe(1);
    expect(JSON.parse(stdout).points.map(({ params }) => params.p)).toEqual([1, 4]);
    expect(cli(['inspect', out]).stdout).toMatch(/done 2, .*failed 2[\s\S]*failed +p 2, .*no good/);
  });
});
