// The time to a given error is CPU time × error². The time is a whole process's. One run's error is itself uncertain by
// an eighth, so its square is averaged over several shorter runs, and scaled to the length of the timed one.

import { baseline, best, cost, libraryProgram, report, type Target, tracerflow } from './harness.js';

const SEEDS = 8;
const WARM_UP = 1e4;

type Name = 'velocity' | 'density' | 'diffusion' | 'wallDensity';
type Variances = Record<string, Record<'plain' | 'sharp', number>>;

interface System {
  model: string;
  params: Record<string, number>;
  /** Of the timed runs, and of those that give the errors. */
  time: number;
  shortTime: number;
}

/** Error² × measured time of both estimates of each measurement, on the same runs. A profile gives its median site's. */
function variancesOf({ model, params, shortTime }: System, names: Name[]): Variances {
  const both = names.map((name) => `'plain ${name}': ${name}(), 'sharp ${name}': ${name}({ sharpen: true })`);
  const program = libraryProgram(
    `lastValueFrom, measure, warmUp, ${model}, ${names}`,
    `const sums = {};
    for (let seed = 1; seed <= ${SEEDS}; seed++) {
      const source = ${model}(${JSON.stringify(params)}, { seed, time: ${WARM_UP + shortTime} });
      const { measurements } = await lastValueFrom(source.pipe(warmUp(${WARM_UP}), measure({ ${both} })));
      for (const [key, value] of Object.entries(measurements))
        sums[key] = [value].flat().map(({ error }, bin) => (sums[key]?.[bin] ?? 0) + error ** 2);
    }
    console.log(JSON.stringify(sums));`,
  );
  const sums: Record<string, number[]> = JSON.parse(cost(program).output);
  const median = (key: string): number => (sums[key].sort((a, b) => a - b)[sums[key].length >> 1] * shortTime) / SEEDS;
  return Object.fromEntries(
    names.map((name) => [name, { plain: median(`plain ${name}`), sharp: median(`sharp ${name}`) }]),
  );
}

/** CPU seconds for each unit of measured time, start-up and warm-up included. */
function ours({ model, params, time }: System, words: string): { pace: number; eventRate: number } {
  const flags = Object.entries(params).map(
    ([name, value]) => ` --${name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)} ${value}`,
  );
  const { cpuSeconds, output } = cost(
    tracerflow(`run ${model}${flags.join('')} --time ${time} --warm-up ${WARM_UP} --seed 1 --json ${words}`),
  );
  return { pace: cpuSeconds / (time - WARM_UP), eventRate: JSON.parse(output).events / cpuSeconds };
}

/** The C programs have no start-up to speak of and are spared a warm-up, so a shorter run will do. */
function paceOfC({ model, params, time }: System): number {
  return cost(baseline(model, `${Object.values(params).join(' ')} ${time / 5}`)).cpuSeconds / (time / 5);
}

function race(
  label: string,
  system: System,
  name: Name,
  variances: Variances,
  theirPace: number,
  target: Target,
): number {
  const { plain, sharp } = variances[name];
  const { pace, eventRate } = ours(system, `--measure ${name} --sharpen`);
  report(label, (theirPace * plain) / (pace * sharp), '×', target);
  report('  of which from the estimator', plain / sharp, '×');
  report('  events a second', eventRate / 1e6, 'million');
  return pace * sharp;
}

function againstPlain(label: string, system: System, name: Name, variances: Variances, target: Target): void {
  race(`${label}, against our plain estimate`, system, name, variances, ours(system, `--measure ${name}`).pace, target);
}

function channel(): void {
  const params = { length: 81, width: 5, particles: 150, p: 1.5, q: 0.5 };
  const system = { model: 'ssep2d', params, time: 1e6, shortTime: 2e5 };
  const variances = variancesOf(system, ['velocity', 'density', 'diffusion']);
  const pace = paceOfC(system);
  const work = race('velocity of 81 × 5, against plain C', system, 'velocity', variances, pace, {
    atLeast: 30,
    aim: 100,
  });
  report('  an error of 1e-4 takes', work / 1e-8, 's');
  report('  and takes plain C', (pace * variances.velocity.plain) / 1e-8, 's');
  race('density of 81 × 5, median site, against plain C', system, 'density', variances, pace, { atLeast: 8, aim: 20 });
  againstPlain('diffusion in 81 × 5', system, 'diffusion', variances, { atLeast: 5, aim: 30 });
}

function rings(): void {
  const params = { length: 500, particles: 99, p: 1.3, q: 0.7, epsilon: 0.1 };
  const ring = { model: 'ssep1d', params, time: 2e6, shortTime: 5e5 };
  const variances = variancesOf(ring, ['velocity', 'diffusion']);
  race("velocity on the paper's ring, against plain C", ring, 'velocity', variances, paceOfC(ring), {
    atLeast: 5e3,
    aim: 1e5,
  });
  againstPlain("diffusion on the paper's ring", ring, 'diffusion', variances, { atLeast: 5, aim: 30 });

  const file = { ...ring, params: { ...params, length: 100, particles: 20, epsilon: 0 }, time: 8e6 };
  race(
    'velocity in a single file of 100 sites, against plain C',
    file,
    'velocity',
    variancesOf(file, ['velocity']),
    paceOfC(file),
    { atLeast: 60, aim: 200 },
  );
}

/** The pressure is an integral over the pressure site's entry rate, from a run at each of a few. */
function pressure(): void {
  const program = libraryProgram(
    'from, integratePressure, lastValueFrom, measure, pressureLambdas, ssep2d, wallDensity, warmUp',
    `const params = { width: 9, particles: 365, p: 1.9, q: 0.1 };
    const both = measure({ plain: wallDensity(), sharp: wallDensity({ sharpen: true }) });
    const sums = { plain: 0, sharp: 0 };
    for (let seed = 1; seed <= ${SEEDS}; seed++) {
      const sources = pressureLambdas(params).map((lambda, node) =>
        ssep2d({ ...params, probeColumn: 1, lambda }, { seed: 100 * seed + node, time: 2e4 }));
      const runs = await Promise.all(sources.map((source) => lastValueFrom(source.pipe(warmUp(1e3), both))));
      for (const key in sums) {
        const results = runs.map((run) => ({ ...run, measurements: { wallDensity: run.measurements[key] } }));
        sums[key] += (await lastValueFrom(from(results).pipe(integratePressure()))).pressure[0].error ** 2;
      }
    }
    console.log(sums.plain / sums.sharp);`,
  );
  const gain = Number(cost(program).output);
  const words = 'pressure --width 9 --particles 365 --p 1.9 --q 0.1 --columns 1 --time 1e5 --seed 1 --workers 1';
  const [plain, sharp] = ['', ' --sharpen'].map((flag) => cost(tracerflow(words + flag)).cpuSeconds);
  report('pressure at one column of 81 × 9, against our plain estimate', (gain * plain) / sharp, '×', {
    atLeast: 4,
    aim: 10,
  });
  report('  of which from the estimator', gain, '×');
}

function setUp(): void {
  const words = 'run ssep2d --length 1001 --width 21 --particles 8000 --time 1 --measure velocity';
  const [plain, sharp] = ['', ' --sharpen'].map((flag) => best(3, () => cost(tracerflow(words + flag))).cpuSeconds);
  report('a run of time 1 on 1001 × 21, sharpened against plain', sharp / plain, '×', { atMost: 2 });
}

export function run(): void {
  channel();
  rings();
  pressure();
  setUp();
}
