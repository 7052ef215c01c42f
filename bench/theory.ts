import { best, cost, report, tracerflow } from './harness.js';

const secondsFor = (words: string): number => best(3, () => cost(tracerflow(`theory ${words}`))).cpuSeconds;

/** The time of one first call in a new process, so with the compiler's warm-up and without Node's start. */
function callSeconds(call: string): number {
  const script = `
    const { predict, quickPrediction } = await import(${JSON.stringify(new URL('../dist/theory/predict.js', import.meta.url))});
    const before = process.cpuUsage();
    ${call};
    const { user, system } = process.cpuUsage(before);
    console.log((user + system) / 1e6);`;
  return Math.min(...[1, 2].map(() => Number(cost([process.execPath, '--input-type=module', '-e', script]).output)));
}

const CASES: [name: string, model: string, params: object, method: string, atMost: number][] = [
  ['self-consistent 81 × 9', 'ssep2d', { width: 9, particles: 365, p: 1.9, q: 0.1 }, 'mean-field', 0.1],
  ['self-consistent 1001 × 21', 'ssep2d', { length: 1001, width: 21, particles: 10_500 }, 'mean-field', 2],
  [
    'zero-range profile, length 5000, half full',
    'ssep1d',
    { length: 5000, particles: 2500, epsilon: 0 },
    'zero-range',
    2,
  ],
  ['exact, 50,388 configurations: 7 on a ring of 20', 'ssep1d', { length: 20, particles: 7 }, 'exact', 10],
  ['exact, 50,086 configurations: 2 on a ring of 318', 'ssep1d', { length: 318, particles: 2 }, 'exact', 10],
  ['exact, 50,388 configurations: 7 in 5 × 4', 'ssep2d', { length: 5, width: 4, particles: 7 }, 'exact', 10],
  [
    'exact with the pressure, 48,620: 9 in 6 × 3',
    'ssep2d',
    { length: 6, width: 3, particles: 9, probeColumn: 1 },
    'exact',
    10,
  ],
];

export function run(): void {
  for (const [name, model, params, method, atMost] of CASES)
    report(name, callSeconds(`predict('${model}', ${JSON.stringify(params)}, { method: '${method}' })`), 'CPU s', {
      atMost,
    });
  report('the quick prediction beside the default channel run', callSeconds("quickPrediction('ssep2d')"), 'CPU s', {
    atMost: 0.05,
  });
  const pair = "predict('ssep1d', { length: 15, particles: 6, tracers: 2 }, { method: 'exact' })";
  report('exact, 24,024 configurations: two tracers and 6 on a ring of 15', callSeconds(pair), 'CPU s', { atMost: 10 });
  const transient = "predict('ssep1d', { length: 16, particles: 7, epsilon: 0 }, { times: [1, 10, 100] })";
  report('exact to time 100, 6435 configurations: 7 on a ring of 16', callSeconds(transient), 'CPU s', { atMost: 5 });
  const sweep =
    "for (let n = 0; n < 1000; n++) quickPrediction('ssep1d', { length: 10, particles: 4, epsilon: n / 1000 })";
  report('1000 quick predictions of a tiny ring', callSeconds(sweep), 'CPU s', { aim: 1 });
  report('tracerflow theory ssep2d, the whole command', secondsFor('ssep2d'), 'CPU s', { atMost: 1 });
}
