import { availableParallelism } from 'node:os';
import { best, type Cost, cost, report, tracerflow } from './harness.js';

const sweep = (words: string): Cost => cost(tracerflow(`sweep ${words} --seed 1 --json`), { allCores: true });

function scaling(): void {
  if (availableParallelism() < 2) {
    console.log('  two workers against one: needs two cores');
    return;
  }
  const [one, two] = [1, 2].map((workers) =>
    best(2, () => sweep(`ssep2d --vary p=1.2:1.8:0.2 --time 1e6 --workers ${workers}`)),
  );
  report('four long jobs: one worker, for each', one.seconds / 4, 's');
  report('four long jobs: two workers against one', one.seconds / two.seconds, '×', { atLeast: 1.8 });
  // Cores that share a cache or a host do not give twice the work, whoever runs on them.
  const job = tracerflow('run ssep2d --seed 1 --time 2e6');
  const [alone, pair] = ['"$@"', '"$@" & "$@"; wait'].map((script) =>
    best(2, () => cost(['sh', '-c', script, 'sh', ...job], { allCores: true })),
  );
  report("  two separate processes against one: this machine's own gain", (2 * alone.seconds) / pair.seconds, '×');
}

function tinyJobs(): void {
  const tiny = 'ssep1d --time 10 --measure velocity --workers 2';
  const grid = (jobs: number, more = ''): Cost => sweep(`${tiny} --vary p=1.0001:${1 + jobs / 1e4}:0.0001${more}`);
  const replicas = (jobs: number): Cost => sweep(`${tiny} --vary p=1:1.9:0.1 --replicas ${jobs / 10}`);
  const [few, many] = [replicas(2000), replicas(10_000)];
  const each = ({ seconds }: Cost): number => (1000 * seconds) / 2000;
  report('2,000 tiny jobs as replicas, for each', each(few), 'ms', { atMost: 5 });
  report('2,000 tiny jobs as points with their theory, for each', each(grid(2000)), 'ms', { atMost: 5 });
  report('the same kept in a folder, with a report', each(grid(2000, ' --out tiny')), 'ms', { atMost: 5 });
  report('peak memory, 10,000 tiny jobs against 2,000', many.megabytes / few.megabytes, '×', { atMost: 1.5 });
}

export function run(): void {
  scaling();
  tinyJobs();
}
