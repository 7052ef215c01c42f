import { expect, test } from 'vitest';
import { expectAgreement, gaussians } from '../../../helpers.js';
import { analysed, near, range, table, truthOf, walk } from '../helpers.js';

const tracer = 1;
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

test.each([
  ['out of view for long', 30, 0.5],
  ['at once', 0, 0.5],
  ['at once, against the axis', 0, -0.5],
])('passes end where the tracer is taken back, %s, and not at a lost spot', async (_, pause, drift) => {
  const passes = [30, 12, 45].map((frames, seed) => walk({ seed, frames, drift, particles: 1 }));
  const rows = passes.flatMap((frames, pass) => {
    const from = passes.slice(0, pass).reduce((sum, { length }) => sum + length + pause, 0);
    return frames.flatMap(([{ x }], frame) => [
      [from + frame, 2, 300],
      [from + frame, 3, -300],
      ...(frame === 5 ? [] : [[from + frame, 1, x]]),
    ]);
  });
  const { values, pieces } = await analysed(table(rows), { tracer, passes: true });
  expect([values, pieces.map(({ duration }) => duration)]).toEqual([pooledTruth(passes), [29, 11, 44]]);
  expect((await analysed(table(rows), { tracer })).warnings.join()).toMatch(/give --passes/);
});

test('many passes of a tracer that dithers at the edges are slow by what the warning says', async () => {
  const normal = gaussians(1);
  const rows = range(200).flatMap((movie) => {
    const path = [-8 - Math.abs(normal())];
    while (path.at(-1) < 18) path.push(path.at(-1) + 0.5 + normal());
    return path.flatMap((x, frame) => (x >= 0 && x <= 10 ? [[movie, frame, 1, x]] : []));
  });
  const { measurements, warnings } = await analysed(table(rows, 'movie,frame,id,x'), { tracer, window: [0, 10] });
  const share = /about (\d+)% too small/.exec(warnings.join())[1] / 100;
  expect(measurements.v.value).toBeLessThan(0.5 - 4 * measurements.v.error);
  expectAgreement(measurements.v, 0.5 / (1 + share), { maxError: 0.02, sigmas: 3 });
});
