import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { baseline, cost, report, scratch, tracerflow } from './harness.js';

/** With its defaults, the paper's channel. Rules whose rate is 0, and neighbours that make no difference, are dropped. */
const PIPELINE = `
import { defineLattice, definePipeline, density, velocity } from 'tracerflow';

const model = defineLattice({
  name: 'channel',
  params: { length: 81, width: 5, particles: 150, bath: 1, on: 0, off: 0, J: 0 },
  counts: ({ particles }) => ({ T: 1, o: particles }),
  rules: ({ bath, on, off, J }) => ({
    'o. -> .o': (at) => {
      const count = (...sites) => sites.filter((letter) => letter === 'o').length;
      return bath * Math.exp((J / 2) * (count(at(2), at(1, 1), at(1, -1)) - count(at(-1), at(0, 1), at(0, -1))));
    },
    'T. -> .T': { right: 1.5, left: 0.5 },
    '. -> o': on,
    'o -> .': off,
  }),
});

export default definePipeline({ model, measurements: { velocity: velocity(), density: density() } });
`;

interface Timed {
  /** Of the processor, for the whole process. */
  seconds: number;
  events: number;
  output: string;
}

function timed(command: string[]): Timed {
  const { cpuSeconds, output } = cost(command);
  return { seconds: cpuSeconds, events: Number(/events"?:? ?(\d+)/.exec(output)?.[1]), output };
}

const ours = (words: string): Timed => timed(tracerflow(`run channel.ts ${words} --seed 1 --json`));
const perEvent = ({ seconds, events }: Timed): number => seconds / events;

/** Both programs run for the same simulated time, and must agree on the velocity and the number of events. */
function race(name: string, words: string, program: string, numbers: string): Timed {
  const [run, theirs] = [ours(words), timed(baseline(program, numbers))];
  const { value, error } = JSON.parse(run.output).measurements.velocity;
  const velocity = Number(/velocity (\S+)/.exec(theirs.output)?.[1]);
  if (!(Math.abs(velocity - value) < 8 * error && Math.abs(theirs.events / run.events - 1) < 0.01))
    throw new Error(`${name}: C gives ${theirs.output}, not ${run.events} events and ${value}`);
  report(`${name}, against C`, perEvent(theirs) / perEvent(run), '×', { atLeast: 1, aim: 2 });
  report('  events a second', 1e-6 / perEvent(run), 'million');
  return run;
}

export function run(): void {
  writeFileSync(join(scratch, 'channel.ts'), PIPELINE);
  const channel = race("the paper's channel as rules, time 1e6", '--time 1e6', 'ssep2d', '81 5 150 1.5 0.5 1e6');
  const adsorbing = '--on 0.06 --off 0.1';
  const adsorption = race(
    'with adsorption at 0.06 and desorption at 0.1',
    `${adsorbing} --time 1e6`,
    'adsorption',
    '81 5 150 1.5 0.5 1e6 0.06 0.1',
  );
  const sticky = race(
    'a bath that sticks by six neighbours, J = 1, time 2e5',
    '--J 1 --time 2e5',
    'sticky',
    '81 5 150 1.5 0.5 2e5 1',
  );

  const compare = (name: string, words: string, usual: Timed, atMost: number): void =>
    report(`cost per event ${name}`, perEvent(ours(words)) / perEvent(usual), '×', { atMost });
  compare('with a bath 100 times slower', '--bath 0.01 --time 2e7', channel, 10);
  compare('with desorption 1000 times rarer, and so a full lattice', '--on 0.06 --off 1e-4 --time 2e6', adsorption, 50);
  const longer = '--length 810 --particles 1500';
  compare('at ten times the sites', `${longer} --time 1e5`, channel, 2);
  compare('  with adsorption', `${longer} ${adsorbing} --time 1e5`, adsorption, 2);
  compare('  with the sticky bath', `${longer} --J 1 --time 2e4`, sticky, 2);
  report('a tiny run of the sticky bath', ours('--J 1 --time 10').seconds, 's', { atMost: 1 });
}
