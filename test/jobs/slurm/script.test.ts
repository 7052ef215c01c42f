import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { submissionOf } from '../../../src/jobs/slurm/script.js';
import { cli, expectRefusal, scratchFolder } from '../../helpers.js';

describe('without a cluster', () => {
  const bare = { env: { ...process.env, PATH: '' } };
  const words = (out, ...more) => [
    'sweep',
    'ssep1d',
    '--vary',
    'epsilon=0,1',
    '--replicas',
    '1001',
    '--time',
    '1e8',
    '--slurm',
    '--out',
    out,
    ...more,
  ];

  it('says that sbatch is missing, and leaves no folder', () => {
    const out = join(scratchFolder(), 'out');
    expectRefusal(words(out), /sbatch was not found/, bare);
    expect(existsSync(out)).toBe(false);
  });

  it('prints a script for each array in a dry run', () => {
    const out = join(scratchFolder(), 'out');
    const options = ['--partition', 'long', '--account', 'lab', '--time-limit', '2:00:00', '--sbatch=--mem=1G'];
    const { stdout, status } = cli(words(out, '--dry-run', ...options), bare);
    expect(status).toBe(0);
    expect(stdout.match(/--array=.*/g)).toEqual(['--array=0-1000', '--array=0-1000']);
    for (const line of ['partition=long', 'account=lab', 'time=2:00:00', 'mem=1G'])
      expect(stdout).toContain(`#SBATCH --${line}\n`);
    expect(existsSync(out)).toBe(false);
  });

  it('hands any folder name to the task as it is', () => {
    const names = fc.string({ unit: fc.constantFrom(...' \'"$`;&#*%(){}!~aé'), minLength: 1 });
    const property = fc.property(names, (name) => {
      const { script } = submissionOf(`/${name}`, { name: 'array', tasks: [[]] }, {}, {});
      const words = execFileSync('sh', { input: script.replace('\nexec ', "\nprintf '%s\\n' "), encoding: 'utf8' });
      expect(words.split('\n').slice(2)).toEqual([`/${name}`, 'array', '']);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });
});
