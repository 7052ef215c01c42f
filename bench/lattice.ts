import { baseline, best, type Cost, cost, report, type Target, tracerflow } from './harness.js';

const TRIES = 2;

function ours(words: string): Cost & { events: number; velocity: { value: number; error: number } } {
  const measured = best(TRIES, () => cost(tracerflow(`run ${words} --measure velocity,density --seed 1 --json`)));
  const { events, measurements } = JSON.parse(measured.output);
  return { ...measured, events, velocity: measurements.velocity };
}

/** Both programs run for the same simulated time, and must agree on the velocity. */
function race(name: string, words: string, program: string, numbers: string, target: Target): ReturnType<typeof ours> {
  const run = ours(words);
  const [exact, fixed] = ['', ' fixed'].map((mode) => best(TRIES, () => cost(baseline(program, numbers + mode))));
  const theirs = Number(/velocity (\S+)/.exec(exact.output)?.[1]);
  if (!(Math.abs(theirs - run.velocity.value) < 8 * run.velocity.error))
    throw new Error(`${name}: C gives ${theirs}, not ${run.velocity.value}`);
  report(`${name}, against C`, exact.seconds / run.seconds, '×', target);
  report("  against C's fixed clock, which gets fluctuations wrong", fixed.seconds / run.seconds, '×');
  report('  events a second', run.events / run.seconds / 1e6, 'million');
  return run;
}

export function run(): void {
  const channel = race(
    'ssep2d 81 × 5, 150 particles, time 1e6',
    'ssep2d --time 1e6',
    'ssep2d',
    '81 5 150 1.5 0.5 1e6',
    { atLeast: 2, aim: 4 },
  );
  race('the same at density 0.99, time 2e6', 'ssep2d --particles 400 --time 2e6', 'ssep2d', '81 5 400 1.5 0.5 2e6', {
    atLeast: 10,
    aim: 40,
  });
  race('ssep1d 500, 99 particles, ε = 0.1, time 2e6', 'ssep1d --time 2e6', 'ssep1d', '500 99 1.3 0.7 0.1 2e6', {
    atLeast: 2,
    aim: 4,
  });

  const perEvent = ({ seconds, events }: ReturnType<typeof ours>): number => seconds / events;
  report(
    'cost per event at ten times the length',
    perEvent(ours('ssep2d --length 810 --particles 1500 --time 1e5')) / perEvent(channel),
    '×',
    { atMost: 1.3, aim: 1 },
  );
  const million = ours('ssep2d --length 100000 --width 10 --particles 370000 --time 400');
  report('cost per event with a million sites, JSON included', perEvent(million) / perEvent(channel), '×');
  report('  memory', million.megabytes, 'MB', { atMost: 600 });

  report('memory of 81 × 5, time 1e6', channel.megabytes, 'MB', { atMost: 200 });
  const long = cost(tracerflow('run ssep2d --time 1.3e7 --measure velocity,density'));
  report('memory of 81 × 5, time 1.3e7 (past 2^32 events)', long.megabytes, 'MB', { atMost: 200 });

  report('tracerflow --help', best(5, () => cost(tracerflow('--help'))).seconds, 's', { atMost: 0.3 });
  report('a tiny run', best(5, () => cost(tracerflow('run ssep2d --time 100'))).seconds, 's', { atMost: 0.6 });
}
