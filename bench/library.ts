import { baseline, best, cost, libraryProgram, report } from './harness.js';

const NAMES = 'count, density, filter, lastValueFrom, measure, rate, ssep2d, timeAverage, velocity, warmUp';

function seconds(operators: string): number {
  const code = `await lastValueFrom(ssep2d({}, { seed: 1, time: 1e6 }).pipe(${operators}));`;
  return best(2, () => cost(libraryProgram(NAMES, code))).seconds;
}

export function run(): void {
  const c = best(2, () => cost(baseline('ssep2d', '81 5 150 1.5 0.5 1e6'))).seconds;
  const plain = seconds("filter((event) => event.kind === 'hop' && event.particle === 0), count()");
  report('plain RxJS filter and count over single events, against C', c / plain, '×', { atLeast: 0.7, aim: 1.2 });

  const measured = (own: string): number =>
    seconds(`warmUp(1e5), measure({ velocity: velocity(), density: density(), ${own} })`);
  const own =
    "hops: rate((event) => event.kind === 'hop' && event.dx > 0), blocked: timeAverage((state) => (state.occupied(1) ? 1 : 0))";
  report("a user's rate and timeAverage added, against the built-ins alone", measured('') / measured(own), '×', {
    atLeast: 0.4,
    aim: 0.7,
  });
}
