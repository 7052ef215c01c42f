// Whatever is listed here was released, and is kept for good. Add to these lists; never take from them.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, cliJson, inRepository } from './helpers.js';

const LIBRARY = `
  Calibration CollisionEvent Comparison CrossingEvent DiskEvent DisksParams EndEvent Estimate ExchangeEvent
  FigureRun FrameEvent FrameState HopEvent InputError LatticeEvent LatticeState LiveOptions Measurement
  OvertakeEvent Pipeline PooledResult Profile Result SourceOptions Ssep1dParams Ssep2dParams StartEvent SweepOptions
  TracerEvent TrajectoryEvent TrajectoryOptions WallEvent bathCurrent calibrate collisionRate crossings defineFigure
  defineMeasurement definePipeline density diffusion disks histogram integratePressure live measure
  overtakeIntervals overtakeRate overtakesPerCollision pressureLambdas rate record replay ssep1d ssep2d sweep
  timeAverage toTable totalCurrent tracerPath trajectory untilPrecision velocity velocityFromOvertakes wallDensity
  wallPressure warmUp writeReport
  ChangeEvent LatticeModel defineLattice
  cumulants displacementDensity ensemble snapshot
  latticeStart autocorrelation average currentField derive given msd rateProfile waitingTimes windowed gap rowShare velocities
  trapForce`;

const THEORY = 'DiskRates PredictOptions Strip TheoryOf continuumDensity diskRates predict uStar';

const FLAGS = {
  run: `
    before tracer-diameter tracer-drag tracer-mass trap-speed trap-stiffness
    initial p-swap q-swap side-rate sides swap-distance tracers times
    account bins dry-run dt epsilon force frame-interval gamma integrator json lambda length live measure out
    overwrite p particles partition port precision probe-column q record replicas sbatch seed set sharpen slurm time time-limit
    tracer-only tracer-row walls warm-up width workers`,
  sweep: `
    before tracer-diameter tracer-drag tracer-mass trap-speed trap-stiffness
    initial p-swap q-swap side-rate sides swap-distance tracers times
    account bins dry-run dt epsilon force frame-interval gamma integrator json lambda length measure out p particles
    partition precision probe-column q replicas sbatch seed set sharpen slurm time time-limit tracer-row vary walls warm-up
    width workers`,
  replay: 'bins follow from json live measure no-sharpen out pipeline port sharpen warm-up',
  inspect: 'json',
  theory: `
    tracer-diameter tracer-drag tracer-mass trap-speed trap-stiffness
    initial p-swap q-swap side-rate sides swap-distance tracers set times velocity
    bins dt epsilon force frame-interval gamma integrator json lambda length method neighbours neighbours-from out p
    particles probe-column q tracer-row walls width`,
  pressure: `
    epsilon initial side-rate sides tracers
    account columns dry-run json length method nodes out p particles partition q replicas sbatch seed sharpen slurm time
    time-limit tracer-row warm-up width workers`,
  calibrate: `
    dt force gamma integrator json length out pair-length particles precision seed time walls warm-up width`,
  analyze: `
    angle axis bath-type bins columns decimal dt json length measure no-fill-gaps out overwrite passes pipeline record ring
    scale tracer tracer-only tracer-type warm-up window`,
  paper: 'account dry-run full json list out partition sbatch seed slurm time-limit workers',
  lab: 'out',
};

const wordsOf = (text) => text.trim().split(/\s+/).sort();

/** Each exported name, types included, with the text of the file that declares it. */
function exportsOf(index) {
  const lines = readFileSync(inRepository(index), 'utf8').matchAll(/export (?:type )?\{([^}]*)\} from '(.*)\.js'/g);
  return [...lines].flatMap(([, names, from]) => {
    const source = readFileSync(inRepository(join(dirname(index), `${from}.ts`)), 'utf8');
    return names
      .replaceAll('type ', '')
      .match(/\w+/g)
      .map((name) => ({ name, source }));
  });
}

test.each([
  ['src/index.ts', LIBRARY],
  ['src/theory/index.ts', THEORY],
])('%s exports what it did, each with a doc comment', (index, pinned) => {
  const exported = exportsOf(index);
  expect(exported.map(({ name }) => name).sort()).toEqual(wordsOf(pinned));
  const documented = ({ name, source }) => new RegExp(`\\*/\\nexport (async )?\\w+ ${name}\\b`).test(source);
  expect(exported.filter((entry) => !documented(entry)).map(({ name }) => name)).toEqual([]);
});

test.each(Object.entries(FLAGS))('tracerflow %s has the flags that it had, and examples', (command, pinned) => {
  const { stdout } = cli([command, '--help']);
  expect([...new Set(stdout.match(/(?<=^ {2}--)[a-z-]+/gm))].sort()).toEqual(wordsOf(pinned));
  expect(stdout).toContain(`Examples:\n  tracerflow ${command}`);
});

const RESULT = 'model params seed time warmUp events measurements version';

test.each([
  ['run ssep1d --time 50', 'velocity diffusion density bathCurrent totalCurrent'],
  ['run ssep2d --time 50 --probe-column 1', 'velocity diffusion density wallDensity'],
  ['run disks --time 50', 'velocity density pressure collisionRate overtakeRate'],
  ['theory ssep2d', 'velocity density pressure'],
  ['pressure --columns 1 --time 50', 'pressure wallDensity'],
  ['calibrate --time 2000', 'p q epsilon'],
])('%s has the JSON keys that it had', (words, measurements) => {
  const result = cliJson(words);
  expect(Object.keys(result)).toEqual(expect.arrayContaining(wordsOf(RESULT)));
  for (const name of wordsOf(measurements)) {
    expect(Object.keys([result.measurements[name]].flat()[0]), name).toEqual(
      expect.arrayContaining(['value', 'error', 'converged']),
    );
  }
});
