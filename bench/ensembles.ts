import { baseline, type Cost, cost, report, tracerflow } from './harness.js';

const FILE = 'ssep1d --length 401 --particles 200 --p 1.6 --q 0.4 --epsilon 0 --seed 1 --json';
const RING = 'ssep1d --length 10 --particles 5 --p 1.6 --q 0.4 --epsilon 0 --seed 1 --json --times 10';

const eventRate = ({ output, seconds }: Cost): number => JSON.parse(output).events / seconds;

export function run(): void {
  const file = cost(tracerflow(`run ${FILE} --times 100,400,1000 --replicas 4000 --workers 1`));
  const steady = cost(tracerflow(`run ${FILE} --time 4e6 --measure velocity,density`));
  const exact = cost(baseline('ensemble', 'exact 401 200 1.6 0.4 4000 100 400 1000'));
  const fixedQuarter = cost(baseline('ensemble', 'fixed 401 200 1.6 0.4 1000 100 400 1000'));
  const theirs = Number(/time 1000 mean (\S+)/.exec(exact.output)?.[1]);
  const ours = JSON.parse(file.output).measurements.cumulants.at(-4);
  if (!(Math.abs(theirs - ours.value) < 6 * ours.error)) throw new Error(`C gives ${theirs}, not ${ours.value}`);
  report('4000 replicas of 401 sites to time 1000, against C', exact.seconds / file.seconds, '×', { atLeast: 2 });
  report("  against C's fixed clock, which gets fluctuations wrong", (4 * fixedQuarter.seconds) / file.seconds, '×');
  report("  events a second, against a steady run's", eventRate(file) / eventRate(steady), '×', { atLeast: 0.8 });

  const [few, many] = [1e5, 1e6].map((replicas) => cost(tracerflow(`run ${RING} --replicas ${replicas} --workers 1`)));
  report('replicas a second on a ring of 10 to time 10', 1e6 / many.seconds, '', { atLeast: 50_000 });
  report('  memory with a million replicas, against 100,000', many.megabytes / few.megabytes, '×', { atMost: 1.3 });
}
