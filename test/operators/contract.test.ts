// What holds for every measurement, on every source on which it has a meaning.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { lastValueFrom, map } from 'rxjs';
import * as library from 'tracerflow';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { poolResults } from '../../src/jobs/pooling/pool-results.js';
import { executeRun } from '../../src/runs/execute.js';
import { planRun } from '../../src/runs/plan.js';
import { readCheckpoint } from '../../src/store/checkpoint.js';
import { inRepository } from '../helpers.js';

const tracerflow = { ...library };
const { defineMeasurement, density, derive, given, measure, record, replay, trajectory, velocity, warmUp, windowed } =
  tracerflow;

const near = (state) =>
  'ids' in state ? state.ids.some((_, row) => state.offset(row) > 0 && state.offset(row) < 2) : state.occupied(1);
const odd = (event) => event.kind === 'frame' || event.particle % 2 === 1;
const own = () =>
  defineMeasurement({
    start: () => ({ counts: new Float64Array(3) }),
    step: ({ counts }, event) => void counts[event.index % 3]++,
    totals: (sums) => sums,
    result: (_, statistics) => statistics.rate('counts'),
  });
const bins = { min: 0.01, max: 100, bins: 4, scale: 'log' };

const ALL = 'ring channel disks file';
const LATTICES = 'ring channel';

/** Each export that makes a measurement: where it has a meaning, and how it is called with some `options`. */
const MAKERS = {
  velocity: [ALL],
  diffusion: [ALL],
  density: [ALL],
  msd: [ALL],
  tracerPath: [ALL, (make, options) => make({ points: 20, ...options })],
  velocities: ['channel disks'],
  gap: ['channel disks'],
  rowShare: ['channel'],
  bathCurrent: [LATTICES],
  totalCurrent: [LATTICES],
  currentField: [LATTICES],
  wallDensity: ['probed'],
  wallPressure: ['disks'],
  collisionRate: ['disks'],
  crossings: ['disks'],
  overtakeIntervals: ['disks'],
  overtakesPerCollision: ['disks'],
  velocityFromOvertakes: ['disks'],
  trapForce: ['disks'],
  overtakeRate: ['disks file'],
  rate: [ALL, (make, options) => make(odd, options)],
  rateProfile: ['ring channel probed disks', (make, options) => make(odd, options)],
  timeAverage: [ALL, (make, options) => make(near, options)],
  autocorrelation: [ALL, (make, options) => make(near, options)],
  histogram: [ALL, (make, options) => make((event) => event.index % 50, { ...bins, ...options })],
  waitingTimes: [ALL, (make, options) => make(odd, { ...bins, ...options })],
  defineMeasurement: [ALL, (make, options) => (options ? make(options) : own())],
  derive: [ALL, (make, options) => make({ v: velocity(), own: own() }, ({ v, own }) => v / own[0].value, options)],
  given: [ALL, (make, options) => make(near, density(), options)],
  windowed: [ALL, (make, options) => make({ span: 30, rows: 8, ...options }, velocity())],
};
const call = (name, options) => (MAKERS[name][1] ?? ((make) => make(options)))(tracerflow[name], options);

/** These average over the replicas of an ensemble, and have tests of their own. */
const AT_ONE_TIME = ['cumulants', 'displacementDensity', 'snapshot'];

const CASES = {
  ...Object.fromEntries(Object.entries(MAKERS).map(([name, [sources]]) => [name, [sources, () => call(name)]])),
  bathParticle: ['ring probed disks', () => tracerflow.msd({ particle: 2 })],
  map: ['disks file', () => density({ bins: 6, rows: 3, across: [-2, 2] })],
  givenOwn: [ALL, () => given(near, own())],
  givenDerived: [
    ALL,
    () =>
      given(
        near,
        derive({ v: velocity() }, ({ v }) => 2 * v),
      ),
  ],
  derivedGiven: [
    ALL,
    () =>
      derive({ n: given(near, density()), all: density() }, ({ n, all }) =>
        n.slice(0, 2).map((row) => ({ ...row, value: row.value - all[0].value })),
      ),
  ],
  derivedLags: [
    ALL,
    () => derive({ rows: tracerflow.msd() }, ({ rows }) => rows.map(({ lag, value }) => ({ lag, value: value / lag }))),
  ],
  windowedGiven: [ALL, () => windowed({ span: 45, rows: 4 }, given(near, call('rate')))],
  windowedDerived: [ALL, () => windowed({ span: 45, rows: 4 }, call('derive'))],
  sharpened: [
    'ring probed',
    () => derive({ v: velocity({ sharpen: true }), n: density({ sharpen: true }) }, ({ v, n }) => v * n[0].value),
  ],
};
const measurementsFor = (source) =>
  Object.fromEntries(
    Object.entries(CASES).flatMap(([name, [sources, make]]) => (sources.includes(source) ? [[name, make()]] : [])),
  );

const SYSTEMS = {
  ring: ['ssep1d', { length: 8, particles: 3, epsilon: 0.5 }],
  channel: ['ssep2d', { length: 6, width: 3, particles: 5, tracers: 2, sideRate: 0.5, epsilon: 0.2 }],
  probed: ['ssep2d', { length: 6, width: 2, particles: 4, probeColumn: 1 }],
  disks: [
    'disks',
    { length: 12, width: 2.6, particles: 4, tracers: [{}, { trapStiffness: 1, trapSpeed: 0.2 }], force: 1 },
  ],
};

const folder = mkdtempSync(join(tmpdir(), 'tracerflow-'));
afterAll(() => rmSync(folder, { recursive: true }));
const last = async (source, measurements, warm) =>
  (await lastValueFrom(source.pipe(warmUp(warm), measure(measurements)))).measurements;
const asObjects = map((event) => event);

test('the suite knows every measurement', () => {
  const makesOne = (name) =>
    [[], [near], [near, bins]].some((given) => {
      try {
        return Symbol.for('tracerflow.fold') in tracerflow[name](...given);
      } catch {
        return false;
      }
    });
  const operators = Object.keys(tracerflow).filter(
    (name) => !['calibrate', 'writeReport'].includes(name) && makesOne(name),
  );
  expect(operators.length).toBeGreaterThan(20);
  expect(operators.filter((name) => !(name in MAKERS))).toEqual(AT_ONE_TIME);
});

test.each(AT_ONE_TIME)('%s is refused in a single run, and refuses an option that it does not know', async (name) => {
  const before = name === 'snapshot' ? [near] : [];
  await expect(last(tracerflow.ssep1d({}, { time: 5 }), { it: tracerflow[name](...before) }, 0)).rejects.toThrow(
    /--times/,
  );
  expect(() => tracerflow[name](...before, { partcle: 3 })).toThrow(/has no parameter "partcle"/);
});

test.each(Object.keys(MAKERS))('%s refuses an option that it does not know', (name) => {
  expect(() => call(name, { partcle: 3 })).toThrow(/has no parameter "partcle"/);
});

describe.each(Object.entries(SYSTEMS))('on the %s', (system, [model, params]) => {
  const measurements = measurementsFor(system);
  const found = {};
  beforeAll(async () => {
    const [log, checkpoint] = ['log', 'checkpoint'].map((kind) => join(folder, `${system}.${kind}`));
    const run = (time, { seed = 1, record, ...options } = {}) =>
      executeRun(planRun({ target: model, model, params, seed, time, warmUp: 10, record }), {
        measurements,
        running: 'none',
        ...options,
      });
    const sizes = () =>
      Object.entries(readCheckpoint(checkpoint).meter.ledgers).map(([name, ledger]) => [
        name,
        serialize(ledger).length,
      ]);
    const whole = await run(410, { record: { path: log, tracerOnly: false } });
    found.whole = whole.measurements;
    found.live = await last(tracerflow[model](params, { seed: 1, time: 410 }).pipe(asObjects), measurements, 10);
    found.replayed = await last(replay(log), measurements, 10);
    for (const time of [11.5, 77.7, 250]) await run(time, { checkpoint });
    found.resumed = (await run(410, { checkpoint })).measurements;
    found.size = Object.fromEntries(sizes());
    await run(10 + 8 * 400, { checkpoint });
    found.laterSize = Object.fromEntries(sizes());
    found.pooled = poolResults(
      new Map([
        [0, whole],
        [1, await run(410, { seed: 2 })],
      ]),
      1,
    );
  });

  test.each(Object.keys(measurements))(
    '%s is the same event by event, replayed and resumed, and is bounded',
    (name) => {
      expect(JSON.stringify(found.whole[name])).toMatch(/"(value|x)":-?\d/);
      for (const way of ['live', 'replayed', 'resumed']) expect(found[way][name], way).toEqual(found.whole[name]);
      expect(found.laterSize[name]).toBeLessThan(1.2 * found.size[name] + 300);
    },
  );

  test('replicas pool all but paths and plain counts', () => {
    const unpooled = /: (.*)\. Only/.exec(found.pooled.warnings ?? '')?.[1].split(', ') ?? [];
    expect(unpooled.filter((name) => !/^tracerPath$|\.(forward|backward|o|N)$/.test(name))).toEqual([]);
  });
});

describe('on an imported file', () => {
  const measurements = measurementsFor('file');
  const found = {};
  beforeAll(async () => {
    const log = join(folder, 'file.log');
    const source = trajectory(inRepository('docs/samples/channel.dump.gz'), { tracer: 1 });
    found.whole = await last(source.pipe(record(log)), measurements, 1);
    found.live = await last(source.pipe(asObjects), measurements, 1);
    found.replayed = await last(replay(log), measurements, 1);
  });

  test.each(Object.keys(measurements))('%s is the same event by event and replayed', (name) => {
    expect(JSON.stringify(found.whole[name])).toMatch(/"(value|x)":-?\d/);
    for (const way of ['live', 'replayed']) expect(found[way][name], way).toEqual(found.whole[name]);
  });
});
