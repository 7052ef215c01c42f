import { type Cost, cost, inRepository, isInstalled, report, tracerflow } from './harness.js';

const TRIES = 3;
/** Raw times that each take several seconds, so that starting the process counts for little on either side. */
const TIME = { disks: 1e6, lammps: 2e4 };

const cheapest = (costs: Cost[]): Cost =>
  costs.reduce((one, other) => (other.cpuSeconds < one.cpuSeconds ? other : one));

function disks(count: number, time: number): Cost {
  const system = `--length ${10 * count} --width 2.05 --particles ${count - 1} --dt 0.1`;
  return cost(tracerflow(`run disks ${system} --time ${time} --seed 1 --json`));
}

function lammps(): Cost {
  const script = inRepository('bench/baselines/channel.lammps');
  return cost(['lmp', '-in', script, '-log', 'none', '-var', 'pair', 'wca', '-var', 'time', String(TIME.lammps)]);
}

export function run(): void {
  const hasLammps = isInstalled('lmp');
  // Taking turns exposes both programs to the same load on the machine.
  const rounds = Array.from({ length: TRIES }, () => ({
    base: disks(100, TIME.disks),
    peer: hasLammps ? lammps() : undefined,
    large: disks(1000, TIME.disks / 10),
  }));
  const base = cheapest(rounds.map((round) => round.base));
  const large = cheapest(rounds.map((round) => round.large));
  const pace = TIME.disks / base.cpuSeconds;
  report('99 + 1 disks in 1000 × 2.05, dt 0.1, default measurements', pace, 'time/s');
  if (hasLammps) {
    const peerPace = TIME.lammps / cheapest(rounds.flatMap((round) => round.peer ?? [])).cpuSeconds;
    report('LAMMPS: soft (WCA) disks, at the smaller step they need, dt 0.02', peerPace, 'time/s');
    report('simulated time per CPU second, against LAMMPS', pace / peerPace, '×', { atLeast: 20, aim: 50 });
  } else {
    console.log('  skipped: the comparison with LAMMPS, as lmp is not installed');
  }
  report('cost per disk-step with ten times the disks', large.cpuSeconds / base.cpuSeconds, '×', {
    atMost: 1.3,
    aim: 1,
  });
  report('peak memory with 100 disks', base.megabytes, 'MB', { atMost: 200 });
  report('peak memory with 10,000 disks', disks(10_000, TIME.disks / 300).megabytes, 'MB', { atMost: 200 });
}
