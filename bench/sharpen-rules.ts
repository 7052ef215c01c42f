// As bench/sharpen.ts, for the estimator that samples configurations. Both estimates' errors come from the same runs.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { baseline, cost, libraryProgram, report, scratch, type Target, tracerflow } from './harness.js';

const [SEEDS, WARM_UP] = [16, 1e4];

interface System extends Target {
  label: string;
  /** The argument of `defineLattice` without its name, or else the parameters of `ssep2d`. */
  definition?: string;
  params?: string;
  /** Of the timed run. Those that give the errors are 40 times shorter. */
  time: number;
}

const DRIVEN = "'T. -> .T': { right: 1.5, left: 0.5 }";

/** By their names in baselines/variants.c. */
const SYSTEMS: Record<string, System> = {
  active: {
    label: 'run and tumble, 31 × 5',
    definition: `params: { length: 31, width: 5 }, counts: { R: 1, o: 45 },
      rules: { 'o. -> .o': 1, 'R. -> .R': { right: 3 }, 'L. -> .L': { left: 2 }, 'R -> L': 0.1, 'L -> R': 0.3 }`,
    ...{ time: 3e6, atLeast: 20, aim: 100 },
  },
  side: {
    label: 'ssep2d with side hops, 31 × 3',
    params: 'length: 31, width: 3, particles: 35, sideRate: 1',
    ...{ time: 5e6, atLeast: 10, aim: 40 },
  },
  adsorption: {
    label: 'adsorption, ring of 60',
    definition: `params: { length: 60 }, counts: { T: 1 },
      rules: { 'o. -> .o': 1, ${DRIVEN}, '. -> o': 0.04, 'o -> .': 0.06 }`,
    ...{ time: 8e6, atLeast: 4, aim: 20 },
  },
  sticky: {
    label: 'a sticky ring of 60',
    definition: `params: { length: 60 }, counts: { T: 1, o: 20 },
      rules: { 'o. -> .o': (at) => Math.exp(((at(2) === 'o') - (at(-1) === 'o')) / 2), ${DRIVEN},
        'To -> oT': { right: 0.3, left: 0.1 } }`,
    ...{ time: 8e6, atLeast: 1000, aim: 10_000 },
  },
};

/** Error² × measured time, of the plain estimate and the sharpened one. */
function variancesOf(source: string, { params = '', time }: System): [plain: number, sharp: number] {
  const program = libraryProgram(
    'defineLattice, lastValueFrom, measure, ssep2d, velocity, warmUp',
    `const [model, sums] = [${source}, [0, 0]];
    for (let seed = 1; seed <= ${SEEDS}; seed++) {
      const both = measure({ plain: velocity(), sharp: velocity({ sharpen: true }) });
      const run = model({ ${params} }, { seed, time: ${WARM_UP + time / 40} }).pipe(warmUp(${WARM_UP}), both);
      for (const [at, { error }] of Object.values((await lastValueFrom(run)).measurements).entries())
        sums[at] += (error ** 2 * ${time / 40}) / ${SEEDS};
    }
    console.log(JSON.stringify(sums));`,
  );
  return JSON.parse(cost(program).output);
}

function race(name: string, system: System): void {
  const { label, definition, params = '', time } = system;
  const model = definition && `defineLattice({ name: '${name}', ${definition} })`;
  const [plain, sharp] = variancesOf(model ?? 'ssep2d', system);
  writeFileSync(
    join(scratch, `${name}.ts`),
    `import { defineLattice, definePipeline, velocity } from 'tracerflow';
    export default definePipeline({ model: ${model ?? "'ssep2d'"}, params: { ${params} }, measurements: { velocity: velocity() } });`,
  );
  const ours = cost(tracerflow(`run ${name}.ts --time ${time} --warm-up ${WARM_UP} --seed 1 --sharpen --json`));
  const theirs = cost(baseline('variants', `${name} ${time / 2}`));
  const { value } = JSON.parse(ours.output).measurements.velocity;
  if (!(Math.abs(Number(/velocity (\S+)/.exec(theirs.output)?.[1]) - value) < 5 * Math.sqrt((2 * plain) / time)))
    throw new Error(`${label}: C gives ${theirs.output}, not ${value}`);
  const speed = theirs.cpuSeconds / (time / 2) / (ours.cpuSeconds / (time - WARM_UP));
  report(`velocity of ${label}, against plain C`, (speed * plain) / sharp, '×', system);
  report('  of which from the estimator', plain / sharp, '×');
}

export function run(): void {
  for (const [name, system] of Object.entries(SYSTEMS)) race(name, system);
}
