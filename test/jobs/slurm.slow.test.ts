import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { cli, cliJson, expectRefusal, scratchFolder, startCli } from '../helpers.js';
import { gatedPipeline, measured, undisturbed, until } from './gated-pipeline.js';

// Only the cluster that .ci/slurm.sh starts is ever used: that script leaves this mark.
const { SLURM_CONF } = process.env;
const testCluster = SLURM_CONF !== undefined && existsSync(join(dirname(SLURM_CONF), '.one-node'));
const slurm = (command, ...words) => execFileSync(command, words, { encoding: 'utf8' });
const submissions = (stderr) =>
  [...stderr.matchAll(/Submitted Slurm array (\d+), with (\d+)/g)].map(([, id, size]) => ({ id, size: Number(size) }));

describe.skipIf(!testCluster)('on the test cluster', () => {
  it('survives a split, an interruption, a cancelled task, a time-limit signal and a requeue', async () => {
    const scratch = scratchFolder();
    const { file, starts, open } = gatedPipeline(scratch);
    const out = join(scratch, `a b 'c' "d" $HOME %j #e`);
    const local = ['sweep', file, '--vary', 'epsilon=0.1:0.6:0.1', '--seed', '5'];
    const words = [
      ...local,
      '--out',
      out,
      '--json',
      '--slurm',
      '--workers',
      '6',
      '--partition',
      'debug',
      '--time-limit',
      '30',
      '--sbatch',
      `comment=it's "$x" #1`,
    ];

    const first = startCli(words);
    await until(() => submissions(first.output.stderr).length === 2 || first.child.exitCode !== null);
    const arrays = submissions(first.output.stderr);
    onTestFinished(() => arrays.length > 0 && slurm('scancel', '--quiet', ...arrays.map(({ id }) => id)));
    expect(
      arrays.map(({ size }) => size),
      first.output.stderr,
    ).toEqual([5, 1]);
    await until(() => starts().length === 2);
    first.child.kill('SIGINT');
    expect((await first.done).status).toBe(130);

    const { counts, jobs } = cliJson(['inspect', out]);
    expect(counts).toMatchObject({ running: 2, waiting: 4 });
    expect(slurm('squeue', '-h', '-j', arrays[1].id, '-o', '%P|%l|%k')).toBe(`debug|30:00|it's "$x" #1\n`);
    expectRefusal([...local, '--out', out], /Slurm still has 6 of the jobs/);
    expectRefusal([...words, '--time', '2e5'], /another time/);

    const second = startCli(words);
    await until(() => second.output.stderr.includes('on Slurm already: 6'));
    const [timedOut, requeued] = jobs.filter(({ status }) => status === 'running');
    const cancelled = jobs.find(({ status }) => status === 'waiting');
    slurm('scancel', cancelled.task);
    // Slurm's shortest time limit is a minute, so its warning is sent here.
    process.kill(starts().find(({ seed }) => seed === timedOut.seed).pid, 'SIGUSR2');
    slurm('scontrol', 'requeue', requeued.task);
    await until(() => starts().length >= 4);
    open();
    const { status, stdout, stderr } = await second.done;
    expect(submissions(stderr)).toEqual([]);
    expect(stderr).toMatch(new RegExp(`epsilon ${cancelled.params.epsilon}, .*Slurm task ${cancelled.task}`));
    expect(status).toBe(1);
    expect(JSON.parse(stdout).points).toHaveLength(5);
    expect(cliJson(['inspect', out]).counts).toMatchObject({ done: 5, failed: 1 });
    for (const { seed } of [timedOut, requeued]) {
      const [before, after] = starts().filter((start) => start.seed === seed);
      expect(after.time).toBeGreaterThan(before.time + 1);
    }
    const logs = readdirSync(join(out, 'slurm')).filter((name) => name.endsWith('.log'));
    expect(logs.map((name) => readFileSync(join(out, 'slurm', name), 'utf8')).join()).toMatch(/near the time limit/);

    const third = cli(words);
    expect(submissions(third.stderr).map(({ size }) => size)).toEqual([1]);
    expect(measured(JSON.parse(third.stdout).points)).toEqual(await undisturbed([0.1, 0.2, 0.3, 0.4, 0.5, 0.6], 5));
  });

  it.each([
    'pressure --length 4 --width 3 --particles 3 --columns=1 --nodes 2',
    'run disks --length 20 --particles 3 --replicas 2',
  ])('gives the same bits as this machine for %s', (command) => {
    const words = `${command} --time 1000 --seed 2`.split(' ');
    expect(cliJson([...words, '--slurm', '--out', scratchFolder()]).measurements).toEqual(cliJson(words).measurements);
  });

  it('refuses a partition that gives whole nodes', () => {
    slurm('scontrol', 'create', 'PartitionName=whole', 'Nodes=ALL', 'OverSubscribe=EXCLUSIVE');
    onTestFinished(() => void slurm('scontrol', 'delete', 'PartitionName=whole'));
    const words = ['run', 'ssep1d', '--replicas', '2', '--slurm', '--partition', 'whole', '--out', scratchFolder()];
    expectRefusal(words, /whole nodes/);
  });

  it('says why its tasks wait', async () => {
    const words = ['run', 'ssep1d', '--time', '100', '--replicas', '2', '--slurm', '--sbatch=--hold'];
    const { output, done } = startCli([...words, '--out', scratchFolder()]);
    await until(() => output.stderr.includes('holding jobs back: JobHeldUser'));
    slurm('scontrol', 'release', submissions(output.stderr)[0].id);
    expect((await done).status).toBe(0);
  });

  it("passes on sbatch's refusal", () => {
    const words = ['run', 'ssep1d', '--replicas', '2', '--slurm', '--partition', 'absent', '--out', scratchFolder()];
    expectRefusal(words, /sbatch failed.*invalid partition/is);
  });
});
