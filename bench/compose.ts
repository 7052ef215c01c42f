import { best, cost, libraryProgram, report } from './harness.js';

const NAMES = 'defineMeasurement, density, derive, given, lastValueFrom, msd, rateProfile, ssep1d, ssep2d, warmUp';

const OPERATORS: [name: string, code: string, atLeast: number][] = [
  [
    'derive of a profile',
    'derive({ n: density() }, ({ n }) => n.map((row) => ({ ...row, value: row.value - 0.2 })))',
    0.8,
  ],
  ['given of the density', 'given((state) => state.occupied(1), density())', 0.2],
  ['rateProfile', "rateProfile((event) => (event.kind === 'hop' ? event.dx : 0))", 0.3],
  ['msd', 'msd()', 0.8],
];

function seconds(source: string, operator: string): number {
  return best(2, () => cost(libraryProgram(NAMES, `await lastValueFrom(${source}.pipe(warmUp(1e3), ${operator}));`)))
    .cpuSeconds;
}

/** A user's array of totals, with a jackknife error on each entry. */
function binned(bins: number): string {
  return `defineMeasurement({
    start: () => ({ counts: new Float64Array(${bins}) }),
    step: ({ counts }, event) => void counts[event.index % ${bins}]++,
    totals: (sums) => sums,
    result: (_, statistics) => statistics.estimate(({ counts }) => counts.map((rate) => rate * rate)),
  })`;
}

export function run(): void {
  for (const [system, source] of [
    ['ring', 'ssep1d({}, { seed: 1, time: 1e6 })'],
    ['channel', 'ssep2d({}, { seed: 1, time: 5e5 })'],
  ]) {
    const plain = seconds(source, 'density()');
    for (const [name, code, atLeast] of OPERATORS)
      report(`${name} on the ${system}, against density()`, plain / seconds(source, code), '×', { atLeast });
  }
  const short = 'ssep1d({}, { seed: 1, time: 1e4 })';
  const growth = (name: string, small: number, large: number): void =>
    report(`cost of ten times the bins: ${name}`, large / small, '×', { atMost: 12 });
  growth("a user's totals, 2000 to 20,000", seconds(short, binned(2000)), seconds(short, binned(20_000)));
  const ring = (length: number): string =>
    `ssep1d({ length: ${length}, particles: ${length / 5} }, { seed: 1, time: 2e4 })`;
  for (const [name, code] of OPERATORS.slice(0, 3))
    growth(`${name}, 500 to 5000 sites`, seconds(ring(500), code), seconds(ring(5000), code));
}
