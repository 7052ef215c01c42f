import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filter, lastValueFrom, map } from 'rxjs';
import { describe, expect, test } from 'vitest';
import * as flow from '../../../src/index.js';
import { cliJson, expectAgreement, expectRefusal, gaussians, svgsIn } from '../../helpers.js';
import {
  analysed,
  dumpOf,
  near,
  range,
  savedAll,
  table,
  tableOf,
  truthOf,
  walk,
} from '../../sources/trajectory/helpers.js';

const { defineMeasurement, density, derive, diffusion, given, msd, overtakeRate, rate, velocity, warmUp } = flow;
const tracer = 1;
const runs = [
  walk({ frames: 41 }),
  walk({ seed: 2, frames: 81, drift: 0.4, particles: 6 }),
  walk({ seed: 3, frames: 21, drift: 0.6 }),
];
const files = Object.fromEntries(runs.map((frames, at) => [`${at}.csv`, tableOf(frames)]));
const durationsOf = (some) => some.map(({ length }) => length - 1);
const weighted = (lists, weights) =>
  lists[0].map(
    (_, at) =>
      lists.reduce((sum, list, run) => sum + list[at] * weights[run], 0) /
      weights.reduce((sum, weight) => sum + weight),
  );
const pooledTruth = (some) =>
  near(
    weighted(
      some.map((frames) => truthOf(frames)),
      durationsOf(some),
    ),
  );

describe('pieces are pooled by their time in view', () => {
  const ownVelocity = defineMeasurement({
    start: ({ configuration, tracers: [id] }) => ({
      id,
      from: configuration.x[configuration.ids.indexOf(id)],
      gone: 0,
    }),
    step(state, event) {
      if (event.kind === 'frame') state.gone = event.x[event.ids.indexOf(state.id)] - state.from;
    },
    totals: ({ gone }) => ({ gone }),
    result: (_, statistics) => statistics.rate('gone'),
  });

  test('for built-in measurements, composed ones and defined ones', async () => {
    const options = { tracer, length: 40 };
    const measurements = {
      v: velocity(),
      own: ownVelocity,
      bath: velocity({ particle: 3 }),
      passes: overtakeRate(),
      frames: rate((event) => event.kind === 'frame'),
      density: density({ bins: 3 }),
      map: density({ bins: 2, rows: 2, across: [-2, 2] }),
      ahead: flow.timeAverage((state) => state.offset(1) > 0),
      sum: derive({ v: velocity(), j: overtakeRate() }, ({ v, j }) => v - 40 * j),
    };
    const each = await Promise.all(Object.values(files).map((text) => analysed(text, options, measurements)));
    const { values, warnings } = await analysed(files, options, measurements);
    expect([values, warnings]).toEqual([
      near(
        weighted(
          each.map((result) => result.values),
          durationsOf(runs),
        ),
      ),
      [],
    ]);
  });

  test('a condition, over the time in which it holds', async () => {
    const steps = runs.flatMap((frames) =>
      frames.slice(1).flatMap(([{ x }], at) => (frames[at][0].y > 0 ? [x - frames[at][0].x] : [])),
    );
    const { values } = await analysed(
      files,
      { tracer },
      { v: given((state) => state.y[state.tracer] > 0, velocity()) },
    );
    expect(values).toEqual(near([steps.reduce((sum, step) => sum + step) / steps.length]));
  });

  test('each movie is divided by what its own window shows', async () => {
    const movie = (from, width) =>
      table(
        range(41).flatMap((frame) => [
          [frame, 1, from + (width * frame) / 40],
          ...range(2 * width + 1).map((at) => [frame, at + 2, from + at / 2]),
        ]),
      );
    const { measurements } = await analysed(
      { a: movie(0, 20), b: movie(500, 10) },
      { tracer },
      { density: density({ bins: 8 }) },
    );
    expect(measurements.density.slice(2, 6).map(({ x, value }) => [x, value])).toEqual(
      [-7.5, -2.5, 2.5, 7.5].map((x) => [x, expect.closeTo(2.05, 0.5)]),
    );
  });

  test('no lag reaches from one piece into the next', async () => {
    const normal = gaussians(1);
    // Each piece diffuses with D = 1/2 from a place of its own, and has a constant y of its own.
    const rows = range(200).flatMap((movie) => {
      const path = [50 * normal()];
      while (path.length < 65) path.push(path.at(-1) + normal());
      return path.map((x, frame) => [movie, frame, 1, x, movie % 2]);
    });
    const measurements = { d: diffusion(), msd: msd(), c: flow.autocorrelation((state) => state.y[0]) };
    const {
      d,
      msd: spread,
      c,
    } = (await analysed(table(rows, 'movie,frame,id,x,y'), { tracer }, measurements)).measurements;
    // The lag is half a piece, so there are 200 pairs. The leaps between pieces would add some 40.
    expectAgreement(d, 0.5, { maxError: 0.15, sigmas: 3 });
    for (const row of spread) expectAgreement(row, row.lag, { maxError: 0.15 * row.lag });
    expect([spread.at(-1).lag, c.map(({ value }) => value)]).toEqual([64, near(c.map(() => 0.25))]);
  });

  test('what has no mean is kept for each piece, and what cannot be pooled is refused by name', async () => {
    const measurements = { path: flow.tracerPath(), speeds: flow.windowed({ span: 20 }, velocity()) };
    const { path, speeds } = (await analysed(files, { tracer }, measurements)).measurements;
    expect(path.map(({ piece, x }) => [piece, x])).toEqual(
      runs.flatMap((frames, at) => frames.map(([{ x }]) => [at + 1, x])),
    );
    expect([speeds.map(({ piece }) => piece), speeds[2].value]).toEqual([
      [1, 1, 2, 2, 2, 2, 3],
      ...near([truthOf(runs[1].slice(0, 21))[0]]),
    ]);
    const counter = defineMeasurement({
      start: () => ({ count: 0 }),
      step: (state) => void state.count++,
      totals: (state) => state,
      result: ({ count }, statistics) => ({ count, rate: statistics.rate('count') }),
    });
    await expect(analysed(files, { tracer }, { counter })).rejects.toThrow(
      /counter cannot be pooled .* reads its state/,
    );
    const some = filter((event) => event.kind !== 'frame');
    await expect(analysed(files, { tracer }, { all: rate(() => 1) }, some)).rejects.toThrow(/filtered away/);
  });

  test('the warm-up comes off each', async () => {
    const { values, pieces, notices } = await analysed(files, { tracer }, undefined, warmUp(30));
    expect(values).toEqual(pooledTruth(runs.slice(0, 2).map((frames) => frames.slice(30))));
    expect(pieces.map(({ from, duration }) => [from, duration])).toEqual([
      [30, 10],
      [30, 50],
    ]);
    expect(notices).toEqual([expect.stringMatching(/1 of the 3 pieces .* warm-up/)]);
    await expect(analysed(files, { tracer }, undefined, warmUp(80))).rejects.toThrow(/each piece.* longest, 80/);
  });

  test('however the events are cut into batches', async () => {
    const source = flow.trajectory(savedAll(files), { tracer });
    const measured = flow.measure({ v: velocity(), density: density(), d: diffusion() });
    expect(
      await lastValueFrom(
        source.pipe(
          map((event) => event),
          measured,
        ),
      ),
    ).toEqual(await lastValueFrom(source.pipe(measured)));
  });
});

describe('tracers in one recording', () => {
  test("are not each other's bath", async () => {
    const frames = walk({ frames: 100 });
    const without = (gone, first) =>
      frames.map((spots) => [spots[first], ...spots.filter((_, at) => at !== gone && at !== first)]);
    const measurements = { v: velocity(), passes: overtakeRate(), density: density({ bins: 1 }) };
    const { values, pieces } = await analysed(dumpOf(frames), { tracer: [3, 1] }, measurements);
    expect(values).toEqual(
      near([...weighted([truthOf(without(2, 0), 40), truthOf(without(0, 2), 40)], [1, 1]), 2 / 40]),
    );
    expect(pieces.map((piece) => [piece.tracer, piece.from])).toEqual([
      [1, 0],
      [3, 0],
    ]);
  });

  test('that move as one are worth no more than one', async () => {
    const train = walk({ frames: 400, particles: 1 }).map(([spot]) =>
      range(9).map((at) => ({ ...spot, id: at + 1, x: spot.x + at })),
    );
    const errorOf = async (ids) => (await analysed(tableOf(train), { tracer: ids })).measurements.v.error;
    const [one, nine] = [await errorOf(1), await errorOf(range(9).map((at) => at + 1))];
    expect(nine / one).toBeGreaterThan(0.8);
    expect(nine / one).toBeLessThan(1.25);
  });
});

test("a bath particle that has another movie's tracer id is noticed", () => {
  const swapped = walk({ seed: 2, frames: 200 }).map((spots) => spots.map((spot) => ({ ...spot, id: 5 - spot.id })));
  const paths = savedAll({ a: tableOf(walk({ frames: 200 })), b: tableOf(swapped) });
  expect(cliJson(['analyze', ...paths, '--tracer', '1,4']).warnings.join()).toMatch(/piece 2 hardly moves/);
});

test('a log of pooled pieces replays to the same numbers, and the report shows each piece', () => {
  const paths = savedAll({ ...files, '<b>.csv': tableOf(walk({ seed: 4, drift: -0.5 })) });
  const cwd = dirname(paths[0]);
  const analyze = (flags) => cliJson(['analyze', ...paths, ...`--tracer 1 --warm-up 5 ${flags}`.split(' ')], { cwd });
  const result = analyze('--record all.log --out pooled');
  const { measurements, pieces } = result;
  expect(cliJson('replay all.log', { cwd })).toMatchObject({ measurements, pieces });
  analyze('--record tracer.log --tracer-only');
  expect(measurements).toMatchObject(cliJson('replay tracer.log', { cwd }).measurements);
  const later = cliJson('replay all.log --from 61', { cwd }).pieces;
  expect(later.map(({ piece }) => piece)).toEqual(pieces.slice(later[0].piece - 1).map(({ piece }) => piece));
  expect(later.length).toBeLessThan(4);

  expect(result.warnings.join()).toMatch(/opposite directions/);
  expect(svgsIn(join(cwd, 'pooled')).join()).toMatch(/piece-velocities.*tracks/);
  expect(readFileSync(join(cwd, 'pooled/report.html'), 'utf8')).toMatch(/&lt;b&gt;\.csv/);
  expect(readFileSync(join(cwd, 'pooled/pieces.csv'), 'utf8').trim().split('\n')).toHaveLength(5);
  expectRefusal(
    ['analyze', ...paths, '--tracer', '1', '--record', paths[2], '--overwrite'],
    /overwrite the trajectory/,
  );
});
